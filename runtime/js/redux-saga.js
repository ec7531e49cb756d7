import { Described } from "row:redux-saga";
import { close, isChannel, isExactly, next, receive, send } from "./channels.js";
import { cancel as cancelTask, fork as forkTask, perform, Step, Task, waitFor } from "./generators.js";
import { append, apply, escape, kindOf, sleep, unknown } from "./intrinsics.js";
import { awaitOutside, lose, unseen, whileCancelling } from "./outside.js";
import { Promise, resume } from "./promises.js";

export { delay, join } from "./generators.js";

export const END = "(end)";

function ofSagas() {
  return { failureIsFatal: true, joinsChildren: true };
}

class EventChannel extends Described {
  constructor(subscribe) {
    super();
    this.$hooks = subscribe((value) => {
      // After its close an event channel is deaf, which is how a source is meant to be let go.
      if (isExactly(value, END)) close(this);
      else send(this, undefined, value, true);
    });
  }

  $ended() {
    if (this.$hooks) whileCancelling(() => apply(this.$hooks, undefined, []));
  }
}

export function eventChannel(subscribe) {
  return new EventChannel(subscribe);
}

/** The store's actions are out of sight. */
function fromStore(...operands) {
  return new Step(() => {
    sleep();
    return unseen(operands);
  });
}

export function take(source) {
  return isChannel(source) ? new Step((frame) => takeFrom(source, frame)) : fromStore(source);
}

function takeFrom(ch, frame) {
  const value = receive(ch, frame);
  if (isExactly(value, END)) frame.interrupt();
  return value;
}

export function takeMaybe(source) {
  if (!isChannel(source)) return fromStore(source);
  return new Step((frame) => {
    const { done, value } = next(source, frame);
    return done ? END : value;
  });
}

export function put(target, value) {
  return new Step((frame) => (isChannel(target) ? send(target, frame, value) : unseen(target, value)));
}

export function flush(source) {
  return new Step(() => lose(source));
}

export function select(...operands) {
  return new Step(() => unseen(operands));
}

export function cancelled() {
  return new Step(() => unknown());
}

/** Calls a function, and waits for it if it is a saga or gives a promise. */
function invoke(frame, callee, args) {
  if (kindOf(callee) !== "function") {
    escape([callee, args]);
    return awaitOutside();
  }
  const result = apply(callee, undefined, args);
  return kindOf(result) === "object" && result.$isGenerator ? perform(frame, result, false) : resume(result);
}

export function call(callee, ...args) {
  return new Step((frame) => invoke(frame, callee, args));
}

export function fork(callee, ...args) {
  return new Step((frame) => forkTask(frame, (own) => invoke(own, callee, args), ofSagas()));
}

export function spawn(callee, ...args) {
  return new Step(() => runSaga(undefined, callee, ...args));
}

export function runSaga(options, callee, ...args) {
  escape(options);
  return new Task((frame) => invoke(frame, callee, args), ofSagas());
}

export function cancel(task) {
  return task === undefined ? new Step((frame) => frame.interrupt()) : cancelTask(task);
}

export function all(effects) {
  if (kindOf(effects) !== "list") return fromStore(effects);
  return new Step((frame) => {
    const results = [];
    for (const effect of effects) append(results, forkTask(frame, (own) => perform(own, effect, false), {}).$result);
    return waitFor(frame, Promise.all(results));
  });
}
