import { loseCallback } from "./callbacks.js";
import { append, apply, escape, kindOf, lengthOf, pause, remove, sleep, spawn } from "./intrinsics.js";
import { interrupt } from "./outside.js";
import { isPending, outlast } from "./promises.js";

const loop = {};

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
    loseCallback(this.$callback);
    this.$callback = 0;
  }
}

function fire(timer, delay, args) {
  sleep(delay);
  const callback = timer.$callback;
  if (!callback) return undefined;
  const ticks = (loop.$ticks = []);
  try {
    return interrupt(() => apply(callback, timer, args));
  } finally {
    while (lengthOf(ticks) > 0) spawn(remove(ticks, 0));
    loop.$ticks = 0;
  }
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

/** Ticks go before the microtasks of a timer's callback, and after those of any other code. */
export function nextTick(callback, ...args) {
  const tick = () => apply(callback, undefined, args);
  if (loop.$ticks) return append(loop.$ticks, tick);
  spawn(() => {
    sleep(-1);
    tick();
  });
}
