import { cursorOf, finished, forEachItem } from "./cursors.js";
import { EventEmitter } from "./events.js";
import { escape, kindOf, pause, spawn } from "./intrinsics.js";
import { isWritable } from "./node-readable.js";
import { unseen } from "./outside.js";

/** `pipe` ends its destination when the source ends, and leaves it open when the source fails. */
function feed(cursor, destination, options = {}) {
  pause();
  forEachItem(cursor, (chunk) => destination.$isEnded || destination.write(chunk));
  if (options.end !== false) destination.end();
}

/** A stream that reads from an iterable. It has no queue of its own, so its events are simple enough to follow. */
export class Adapter extends EventEmitter {
  constructor(source) {
    super();
    this.$source = source;
  }

  on(name, listener) {
    if (name === "data" && !this.$own) spawn(() => forEachItem(this.$cursor(), (chunk) => this.emit("data", chunk)));
    return super.on(name, listener);
  }

  $cursor() {
    this.$own ||= cursorOf(this.$source);
    return { take: () => this.$take(), leave: () => this.destroy() };
  }

  $take() {
    let step;
    try {
      pause();
      step = this.$own.take();
    } catch (error) {
      this.$events.emit("error", [error]);
      this.emit("close");
      throw error;
    }
    if (this.$isDestroyed) return finished();
    if (step.done) for (const name of ["end", "close"]) this.emit(name);
    return step;
  }

  destroy() {
    this.$isDestroyed = true;
    if (this.$own) this.$own.leave();
    escape(this.$events);
  }

  pipe(destination, options) {
    if (!isWritable(destination)) return unseen(this, destination);
    spawn(feed, this.$cursor(), destination, options);
    return destination;
  }

  onEscape() {
    escape(this.$events);
    if (this.$own) return;
    if (kindOf(this.$source) === "object" && this.$source.$traits) this.$source.$isOnlyRead = true;
    escape(this.$source);
  }
}
