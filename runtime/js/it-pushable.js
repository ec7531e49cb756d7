import { Described } from "row:it-pushable";
import { finished } from "./cursors.js";
import { kindOf } from "./intrinsics.js";
import { awaitOutside } from "./outside.js";

class Pushable extends Described {
  constructor(options = {}) {
    super();
    this.$hooks = options;
  }

  push(value) {
    super.push(value);
    return this;
  }

  async onEmpty() {
    return awaitOutside();
  }

  async return() {
    this.$cursor().leave();
    return finished();
  }

  $ended() {
    if (kindOf(this.$hooks) === "object") this.$hooks.onEnd?.(this.$hasFailed ? this.$error : undefined);
  }
}

export function pushable(options) {
  return new Pushable(options);
}

export { pushable as pushableV } from "./it-pushable.js";
