import { Described } from "row:@prelude/channel";
import { send } from "./channels.js";
import { isClosed } from "./intrinsics.js";

export class Channel extends Described {
  get doneWriting() {
    return isClosed(this.$channel);
  }

  async maybeWrite(value) {
    if (isClosed(this.$channel)) return false;
    send(this, undefined, value);
    return true;
  }
}

export function of(capacity) {
  return new Channel(capacity);
}
