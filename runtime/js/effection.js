import { Described } from "row:effection";
import { close, cursor, next, send } from "./channels.js";
import { fork, perform, Step, Task } from "./generators.js";
import { escape, kindOf } from "./intrinsics.js";
import { unseen } from "./outside.js";
import { awaitValue, resume } from "./promises.js";

export { delay as sleep } from "./generators.js";

class Queue extends Described {
  add(value) {
    send(this, undefined, value);
  }

  close() {
    close(this);
  }
}

/** Values and a close that come before the subscription are dropped. A second subscriber is not followed. */
class Signal extends Described {
  send(value) {
    if (this.$isSubscribed) send(this, undefined, value);
  }

  close() {
    if (this.$isSubscribed) close(this);
  }

  $step() {
    return new Step(() => {
      if (this.$isSubscribed) return unseen(this);
      this.$isSubscribed = true;
      return { next: () => new Step((frame) => next(this, frame)), $source: this };
    });
  }

  onEscape() {
    this.$isSubscribed = true;
    escape(this.$channel);
  }
}

class Channel extends Signal {
  send(value) {
    return new Step(() => super.send(value));
  }

  close() {
    return new Step(() => super.close());
  }
}

export function createQueue() {
  return new Queue();
}

export function createSignal() {
  return new Signal();
}

export function createChannel() {
  return new Channel();
}

export const types = { Queue: createQueue, Signal: createSignal, Channel: createChannel };

export function each(stream) {
  return new Step((frame) => {
    const subscription = perform(frame, stream);
    const isSeen = kindOf(subscription) === "object" && subscription.$source;
    return isSeen ? { $cursor: () => cursor(subscription.$source, frame) } : unseen(subscription);
  });
}

export function spawn(operation) {
  return new Step((frame) => fork(frame, (own) => performLater(own, operation), { failureIsFatal: true }));
}

/** A child starts once its parent waits. */
function performLater(frame, operation) {
  resume();
  return perform(frame, operation());
}

export function run(operation) {
  return new Task((frame) => perform(frame, operation()), { failureIsFatal: true });
}

export { run as main } from "./effection.js";

export function until(promise) {
  return new Step(() => awaitValue(promise));
}
