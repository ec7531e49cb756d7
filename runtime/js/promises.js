import { first, gather } from "./combinators.js";
import {
  append,
  apply,
  choice,
  close,
  escape,
  faultOf,
  internalChannel,
  kindOf,
  pause,
  present,
  receive,
  sleep,
  spawn,
  spawnInBackground,
  unknown,
} from "./intrinsics.js";
import { awaitOutside, excuseWaiting, unseen } from "./outside.js";

const calls = {};

export class Promise {
  constructor(executor) {
    this.$isPromise = true;
    if (!executor) return;
    const { resolve, reject } = resolversOf(this);
    try {
      executor(resolve, reject);
    } catch (error) {
      settle(this, "rejected", error);
    }
  }

  then(onFulfilled, onRejected) {
    return startAsync(() => {
      waitUntilSettled(this);
      const handler = this.$state === "fulfilled" ? onFulfilled : onRejected;
      return kindOf(handler) === "constant" ? outcomeOf(this) : handler(this.$value);
    });
  }

  catch(onRejected) {
    return this.then(undefined, onRejected);
  }

  finally(callback) {
    return startAsync(() => {
      waitUntilSettled(this);
      resume(callback());
      return outcomeOf(this);
    });
  }

  $waiter() {
    return () => resume(this);
  }

  onEscape() {
    react(this, () => escape(this.$value));
  }

  static resolve(value) {
    return promiseOf(value);
  }

  static reject(error) {
    return startAsync(() => {
      throw error;
    });
  }

  static withResolvers() {
    const promise = new Promise();
    const { resolve, reject } = resolversOf(promise);
    return { promise, resolve, reject };
  }

  static all(items) {
    return gather(items, (all, each) => {
      if (each.$state === "rejected") settle(all, "rejected", each.$value);
      return each.$value;
    });
  }

  static allSettled(items) {
    return gather(items, (all, { $state: status, $value: value }) =>
      status === "fulfilled" ? { status, value } : { status, reason: value },
    );
  }

  static race(items) {
    return first(items, () => true);
  }

  static any(items) {
    return first(items, (each, left) => each.$state === "fulfilled" || left === 0);
  }
}

/** Each function has an object of its own, so that the escape of one says nothing about the other. */
function resolversOf(promise) {
  const [fulfilment, rejection] = [new Resolver(promise, true), new Resolver(promise, false)];
  return { resolve: (value) => fulfilment.use(value), reject: (error) => rejection.use(error) };
}

class Resolver {
  constructor(promise, fulfils) {
    this.$promise = promise;
    this.$fulfils = fulfils;
  }

  use(value) {
    if (this.$promise.$isResolved) return;
    this.$promise.$isResolved = true;
    if (this.$fulfils) resolve(this.$promise, value);
    else settle(this.$promise, "rejected", value);
  }

  /** When unseen code calls it makes no difference until something waits. */
  onEscape() {
    if (this.$promise.$isAwaited) this.useLater();
    else append((this.$promise.$lostResolvers ||= []), this);
  }

  useLater() {
    if (this.$promise.$isResolved || (!this.$fulfils && !choice())) return;
    sleep();
    this.use(this.$fulfils ? unknown() : present());
  }
}

function isPromise(value) {
  return kindOf(value) === "object" && value.$isPromise;
}

/** A promise for an object that has a `then` of its own. Any other value is given as it is. */
function adopt(value) {
  if (kindOf(value) !== "object" || value.$isPromise || kindOf(value.then) !== "function") return value;
  return new Promise((resolve, reject) => value.then(resolve, reject));
}

function resolve(promise, given) {
  const value = adopt(given);
  if (!isPromise(value)) return settle(promise, "fulfilled", value);
  // A loop written as recursion makes an endless chain of promises. Nothing looks at its later links, so they are cut out.
  const follower = promise.$follower && promise.$follower.$follower ? promise.$follower : promise;
  value.$follower = follower;
  whenSettled(value, () => settle(follower, value.$state, value.$value));
}

export function settle(promise, state, value) {
  if (promise.$state) return;
  promise.$state = state;
  promise.$value = value;
  promise.$operand = 0;
  if (promise.$gate) close(promise.$gate);
  const reactions = promise.$reactions || [];
  promise.$reactions = 0;
  for (const reaction of reactions) reaction();
  if (state === "rejected" && faultOf(value) && !promise.$isHandled) spawn(reportIfUnhandled, promise);
}

/** A fault is reported when it leaves a task. */
function reportIfUnhandled(promise) {
  sleep(0);
  if (!promise.$isHandled) throw promise.$value;
}

function noteWaiter(promise) {
  const lost = promise.$lostResolvers || [];
  promise.$lostResolvers = 0;
  promise.$isAwaited = true;
  for (const resolver of lost) spawn(() => resolver.useLater());
}

export function whenSettled(promise, reaction) {
  noteWaiter(promise);
  react(promise, reaction);
}

function react(promise, reaction) {
  promise.$isHandled = true;
  if (promise.$state) reaction();
  else append((promise.$reactions ||= []), reaction);
}

/** A channel that closes when the promise settles. */
export function gateOf(promise) {
  promise.$isHandled = true;
  noteWaiter(promise);
  if (!promise.$gate) {
    promise.$gate = internalChannel();
    if (promise.$state) close(promise.$gate);
  }
  return promise.$gate;
}

function waitUntilSettled(promise) {
  promise.$isHandled = true;
  if (promise.$state) pause();
  else receive(gateOf(promise));
}

export function outcomeOf(promise) {
  if (promise.$state === "rejected") throw promise.$value;
  return promise.$value;
}

export function isPending(value) {
  return isPromise(value) && !value.$state;
}

/** Waits for a pending promise without handling its rejection. */
export function outlast(promise) {
  noteWaiter(promise);
  receive((promise.$gate ||= internalChannel()));
}

/** `new Promise(() => {})`, which parks whoever awaits it on purpose. */
export function endless() {
  spawn(excuseWaiting);
  return new Promise();
}

/** Calls a function whose work nobody has asked for yet. If it is async, its task may stay blocked with no harm done. */
export function callAhead(work) {
  calls.$isAhead = true;
  try {
    return work();
  } finally {
    calls.$isAhead = 0;
  }
}

/** A call of an async function. */
export function startAsync(body, self, args = []) {
  const promise = new Promise();
  promise.$operand = channelOf(self) || channelOf(args[0]);
  const run = () => {
    let result;
    try {
      result = apply(body, self, args);
    } catch (error) {
      settle(promise, "rejected", error);
      return;
    }
    resolve(promise, result);
  };
  const isAhead = calls.$isAhead;
  calls.$isAhead = 0;
  if (isAhead) spawnInBackground(run);
  else spawn(run);
  return promise;
}

function channelOf(value) {
  return kindOf(value) === "object" && value.$channel;
}

/** Goes on after an `await` of what a function that can be seen returned. */
export function resume(given) {
  const result = adopt(given);
  if (!isPromise(result)) {
    pause();
    return result;
  }
  waitUntilSettled(result);
  return outcomeOf(result);
}

/**
 * Functions have no fields in the model, so one that is also a promise gives that promise when called with this. No
 * other function is ever awaited.
 */
const GIVE_PROMISE = "(give your promise)";

export function isAskedForPromise(argument) {
  return kindOf(argument) === "constant" && argument === GIVE_PROMISE;
}

export function awaitValue(value) {
  if (kindOf(value) === "function") return resume(value(GIVE_PROMISE));
  if (kindOf(value) !== "unknown") {
    const wait = value.$waiter?.();
    return wait ? wait() : resume(value);
  }
  if (value.$promise) return resume(value.$promise);
  if (value.$isAwaited) return resume(unknown());
  const result = awaitOutside();
  value.$isAwaited = true;
  return result;
}

/** An `await` of something like `sleep(100)`, which does not fail. */
export function awaitPause(value) {
  if (kindOf(value) !== "unknown") return awaitValue(value);
  sleep();
  return unknown();
}

export function promiseOf(value) {
  if (isPromise(value)) return value;
  if (kindOf(value) !== "unknown") return startAsync(() => awaitValue(value));
  return (value.$promise ||= startAsync(awaitOutside));
}

function mayBeThenable(value) {
  return kindOf(value) === "unknown" || kindOf(value) === "function" || value.$waiter?.();
}

export const fallbacks = {
  then(onFulfilled, onRejected) {
    return mayBeThenable(this) ? promiseOf(this).then(onFulfilled, onRejected) : unseen(this, onFulfilled, onRejected);
  },
  catch(onRejected) {
    return mayBeThenable(this) ? promiseOf(this).catch(onRejected) : unseen(this, onRejected);
  },
  finally(callback) {
    return mayBeThenable(this) ? promiseOf(this).finally(callback) : unseen(this, callback);
  },
};
