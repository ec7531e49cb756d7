// What the unseen callers of a root do.
import { Frame, Task } from "./generators.js";
import { append, choice, escape, kindOf, lengthOf, pause, sleep, spawn } from "./intrinsics.js";
import { resume } from "./promises.js";

/** Waits for a function's result and takes it. A channel that the function itself ends is only read. */
export function takeResult(returned, endsItsChannel) {
  const result = kindOf(returned) === "object" && returned.$isPromise ? resume(returned) : returned;
  if (kindOf(result) === "object" && result.$isGenerator) return drive(result);
  if (kindOf(result) === "object" && endsItsChannel) result.$isOnlyRead = true;
  escape(result);
}

function drive(generator) {
  if (!generator.$isAsync) {
    const task = new Task((frame) => escape(generator.$run(frame)), { failureIsFatal: true });
    resume(task.$result);
    return;
  }
  const frame = new Frame(undefined, (value) => {
    escape(value);
    pause();
    if (choice()) frame.interrupt();
  });
  escape(generator.$run(frame));
}

/**
 * Other callers can reach the values that `read` lists. They read the streams among them and emit on the emitters. The
 * rest is held by a task that never ends, so that nothing which waits for it counts as stuck.
 */
export function share(read, mayChange) {
  const held = offer(read());
  if (mayChange || lengthOf(held) > 0) spawn(keep, held, mayChange && read);
}

function keep(values, read) {
  for (let held = values; ; held = offer(read ? read() : held)) sleep();
}

function offer(values) {
  const held = [];
  for (const [value, isKeptPrivate] of values) {
    const isObject = kindOf(value) === "object";
    if (isObject && value.$events && !value.$events.$isForeign) value.$events.startSource();
    if (isObject && (value.$isReadable || value.$isPromise) && !isKeptPrivate) escape(value);
    else if (kindOf(value) !== "constant" && kindOf(value) !== "unknown") append(held, [value, isKeptPrivate]);
  }
  return held;
}

export function later() {
  sleep();
}

/** A channel that came from the caller, who may be using it too. */
export function foreign(ch) {
  escape(ch);
  return ch;
}
