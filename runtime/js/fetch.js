import { drain } from "./cursors.js";
import { escape, kindOf, present } from "./intrinsics.js";
import { AbortSignal } from "./signals.js";

/** Unknown, but for its signal. */
export function Request(input, options = {}) {
  const request = present();
  request.signal = options.signal ?? (kindOf(input) === "constant" ? new AbortSignal() : input.signal);
  escape(options.body);
  return request;
}

export class Response {
  constructor(body, options) {
    this.body = body;
    escape(options);
  }

  async text() {
    return drain(this.body);
  }

  async json() {
    return drain(this.body);
  }

  async arrayBuffer() {
    return drain(this.body);
  }

  async blob() {
    return drain(this.body);
  }

  onEscape() {
    if (kindOf(this.body) === "object") this.body.$isOnlyRead = true;
    escape(this.body);
  }
}
