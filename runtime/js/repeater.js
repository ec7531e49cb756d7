import { Described } from "row:@repeaterjs/repeater";
import { close, cursor, fail, send } from "./channels.js";
import { finished } from "./cursors.js";
import { choice, escape, faultOf, kindOf, pause, sleep, spawn } from "./intrinsics.js";
import { isTest } from "./outside.js";
import { isAskedForPromise, Promise, resume } from "./promises.js";

class Queue extends Described {
  $ended() {
    this.$stopped.resolve();
  }
}

export class Repeater {
  constructor(executor, buffer) {
    this.$queue = new Queue(kindOf(buffer) === "constant" ? 0 : Infinity);
    this.$queue.$stopped = Promise.withResolvers();
    this.$channel = this.$queue.$channel;
    this.$executor = executor;
  }

  /** The executor starts at the first read. Its returning ends nothing, but its failing does. */
  $cursor() {
    const [queue, executor] = [this.$queue, this.$executor];
    this.$executor = 0;
    if (executor) spawn(execute, queue, executor);
    return cursor(queue);
  }

  async next() {
    return this.$cursor().take(true);
  }

  async return() {
    cursor(this.$queue).leave();
    return finished();
  }

  onEscape() {
    if (isTest()) return escape([this.$executor, this.$channel]);
    pause();
    const reader = this.$cursor();
    if (choice()) {
      spawn(() => {
        sleep();
        reader.leave();
      });
    }
    try {
      for (let step = reader.take(); !step.done; step = reader.take()) {
        escape(step.value);
        sleep();
      }
    } catch {
      return;
    }
  }
}

function execute(queue, executor) {
  const push = async (value) => send(queue, undefined, value);
  const stop = (error) => {
    // `stop` is a promise as well as a function.
    if (isAskedForPromise(error)) return queue.$stopped.promise;
    if (kindOf(error) === "constant") close(queue);
    else fail(queue, undefined, error);
  };
  try {
    resume(executor(push, stop));
  } catch (error) {
    fail(queue, undefined, error);
    if (faultOf(error)) throw error;
  }
}
