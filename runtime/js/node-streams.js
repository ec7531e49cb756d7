import { eventsOf } from "./events.js";
import { escape, kindOf, present } from "./intrinsics.js";
import { isWritable } from "./node-readable.js";

export { pipeline } from "./node-pipeline.js";
export { Readable } from "./node-readable.js";
export { Duplex, PassThrough, Transform, Writable } from "./node-writable.js";
export { promises } from "./stream-promises.js";

export const fallbacks = {
  /** From a source that cannot be seen. */
  pipe(destination, options = {}, ...others) {
    if (kindOf(this) !== "unknown" || !isWritable(destination)) {
      escape([this, destination, options, others]);
      return kindOf(destination) === "unknown" ? destination : present();
    }
    const events = eventsOf(this);
    destination.$isPiped = true;
    events.add("data", (chunk) => destination.$isEnded || destination.write(chunk), false);
    events.add("end", () => options.end === false || destination.end(), false);
    // Not every source is one of Node's. A program that listens on the destination expects to hear there of a failure.
    const own = destination.$events;
    events.add("error", () => own.isDeafTo("close") || destination.$lose(), false);
    return destination;
  },
};
