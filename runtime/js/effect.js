import { cursor, isChannel } from "./channels.js";
import { forEachItem } from "./cursors.js";
import { fork as forkTask, cancel, delay, join, perform, Step, Task, waitFor } from "./generators.js";
import { append, apply, escape, kindOf, lengthOf, present, unknown } from "./intrinsics.js";
import { lose, unseen } from "./outside.js";
import { awaitValue, Promise, resume } from "./promises.js";
import { itemsOf } from "./collections.js";

export { pipe } from "./generators.js";

/** Most functions of the library take their subject first, or else give a function that takes it. */
function dual(args, arity, make) {
  return lengthOf(args) >= arity ? make(...args) : (subject) => make(subject, ...args);
}

function run(effect) {
  return new Task((frame) => perform(frame, effect), {});
}

function fork(effect) {
  return new Step((frame) => forkTask(frame, (own) => perform(own, effect), {}));
}

function detach(effect) {
  return new Step(() => run(effect));
}

function nothing() {
  return new Step(() => undefined);
}

function isConcurrent(options) {
  return kindOf(options) !== "constant" && (kindOf(options.concurrency) !== "constant" || options.concurrency);
}

function all(effects, options) {
  if (kindOf(effects) !== "list") return unseen(effects);
  return new Step((frame) => {
    const results = [];
    for (const effect of effects) {
      if (frame.isStopped) return undefined;
      append(results, isConcurrent(options) ? perform(frame, fork(effect)).$result : perform(frame, effect));
    }
    return isConcurrent(options) ? waitFor(frame, Promise.all(results)) : results;
  });
}

function race(...effects) {
  return new Step((frame) => {
    const [tasks, results] = [[], []];
    for (const effect of effects) append(tasks, perform(frame, fork(effect)));
    for (const task of tasks) append(results, task.$result);
    try {
      return waitFor(frame, Promise.race(results));
    } finally {
      for (const task of tasks) task.cancel();
    }
  });
}

function ensuring(effect, finalizer) {
  return new Step((frame) => {
    try {
      return perform(frame, effect);
    } finally {
      resume(run(finalizer).$result);
    }
  });
}

export const Effect = {
  gen: (...args) => new Step((frame) => perform(frame, apply(args[lengthOf(args) - 1], args[0], []))),
  runPromise: (effect) => run(effect).$result,
  runFork: run,
  fork,
  forkChild: fork,
  forkDaemon: detach,
  forkDetach: detach,
  sleep: (duration) => delay(kindOf(duration + 0) === "constant" ? duration : unknown()),
  succeed: (value) => new Step(() => value),
  sync: (work) => new Step(() => work()),
  promise: (work) => new Step(() => resume(work(unknown()))),
  log: nothing,
  logInfo: nothing,
  logError: nothing,
  fail: (error) =>
    new Step(() => {
      throw error;
    }),
  tryPromise: (work) => new Step(() => awaitValue(kindOf(work) === "function" ? work(unknown()) : work.try(unknown()))),
  all,
  race: (...args) => dual(args, 2, race),
  ensuring: (...args) => dual(args, 2, ensuring),
  forEach(items, work, options) {
    if (kindOf(work) !== "function") return unseen(items, work);
    const effects = [];
    for (const item of itemsOf(items)) append(effects, new Step((frame) => perform(frame, work(item))));
    return all(effects, options);
  },
  forever: (effect) =>
    new Step((frame) => {
      while (!frame.isStopped) perform(frame, effect);
    }),
};

export const Fiber = { join, interrupt: cancel };

export const Queue = { poll: (queue) => new Step(() => lose(queue)) };

class QueueStream extends Step {
  constructor(queue) {
    super(() => lose(queue));
    this.$queue = queue;
  }
}

function runForEach(stream, work) {
  if (kindOf(stream) !== "object" || !isChannel(stream.$queue)) return unseen(stream, work);
  return new Step((frame) => {
    forEachItem(cursor(stream.$queue, frame), (value) => perform(frame, work(value)));
    return present();
  });
}

function runDrain(stream) {
  return runForEach(stream, (value) => new Step(() => escape(value)));
}

export const Stream = {
  fromQueue: (queue) => new QueueStream(queue),
  runForEach: (...args) => dual(args, 2, runForEach),
  runCollect: runDrain,
  runDrain,
};
