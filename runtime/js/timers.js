import { apply, escape, kindOf, pause, sleep, spawn } from "./intrinsics.js";
import { interrupt } from "./outside.js";
import { isPending, outlast } from "./promises.js";

class Timer {
  constructor(callback) {
    this.$callback = callback;
  }

  ref() {
    return this;
  }

  unref() {
    return this;
  }

  /** Whoever has it may clear it, so it neither surely fires nor surely does not. */
  onEscape() {
    escape(this.$callback);
    this.$callback = 0;
  }
}

function fire(timer, delay, args) {
  sleep(delay);
  const callback = timer.$callback;
  return callback && interrupt(() => apply(callback, timer, args));
}

/** An interval waits for its async callback. Overlapping calls would pile up without end. */
function fireRepeatedly(timer, delay, args) {
  while (timer.$callback) {
    const result = fire(timer, delay, args);
    if (isPending(result)) outlast(result);
  }
}

function schedule(callback, delay, args, run) {
  const isSeen = kindOf(callback) === "function";
  const timer = new Timer(isSeen && callback);
  if (isSeen) spawn(run, timer, delay, args);
  else escape(args);
  return timer;
}

export function setTimeout(callback, delay = 0, ...args) {
  return schedule(callback, delay, args, fire);
}

export function setInterval(callback, delay = 0, ...args) {
  return schedule(callback, delay, args, fireRepeatedly);
}

export function setImmediate(callback, ...args) {
  return schedule(callback, 0, args, fire);
}

export function clearTimeout(timer) {
  if (kindOf(timer) === "object") timer.$callback = 0;
}

export function clearInterval(timer) {
  clearTimeout(timer);
}

export function clearImmediate(timer) {
  clearTimeout(timer);
}

export function queueMicrotask(callback, ...args) {
  spawn(() => {
    pause();
    apply(callback, undefined, args);
  });
}
