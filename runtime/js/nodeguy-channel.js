import { Described } from "row:@nodeguy/channel";
import { iterate } from "./channels.js";
import { append } from "./intrinsics.js";

class Queue extends Described {
  async values() {
    const values = [];
    iterate(this, undefined, (value) => append(values, value));
    return values;
  }
}

export function Channel(capacity) {
  return new Queue(capacity);
}
