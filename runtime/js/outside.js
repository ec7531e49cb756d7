// What is assumed of code that cannot be seen.
import {
  channel,
  choice,
  escape,
  faultOf,
  halt,
  kindOf,
  untracked,
  present,
  sleep,
  spawn,
  unknown,
} from "./intrinsics.js";

const world = {};

export function noteTest() {
  world.$isTest = true;
}

/** In a test, unseen code does one thing, which the test's author knows and we do not. */
export function isTest() {
  return world.$isTest;
}

/** Gives up on a value: anything may happen to it, and nothing is known of what comes from it. */
export function lose(value) {
  escape(value);
  return kindOf(value) === "unknown" ? unknown() : untracked();
}

/** What a field holds once unseen code can use and change it. */
export function expose(value) {
  escape(value);
  return kindOf(value) === "constant" ? untracked() : value;
}

/** Stands for a call of unseen code. */
export function unseen(...values) {
  escape(values);
  return unknown();
}

/** From here on, a task that is left waiting may be waiting for something that the model does not follow. */
export function excuseWaiting() {
  if (world.$isExcused) return;
  world.$isExcused = true;
  sleep();
  halt();
}

/** One cancel in a run is enough to show what a cancel does. */
export function consumerWillCancel() {
  world.$hasConsumer = true;
  if (world.$hasCanceller || world.$cancels === "no" || (!world.$cancels && !choice())) return false;
  world.$hasCanceller = true;
  world.$cancels = "yes";
  return true;
}

export function hasConsumer() {
  return world.$hasConsumer;
}

/** Whether a consumer cancels in this run. It is settled now, if it was not before. */
export function isCancelRun() {
  world.$cancels ||= !world.$isTest && !world.$hasConsumer && choice() ? "yes" : "no";
  return world.$cancels === "yes";
}

/** A `catch` that reports what it caught has taken the consumer's cancel for a failure. */
export function noteReported(error) {
  if (faultOf(error)) world.$reportedFault = error;
}

/** Whether this fault comes of handling an earlier one as a failure. */
export function wasCancelMistaken(error) {
  return world.$reportedFault && world.$reportedFault !== error;
}

export function abortError() {
  return { name: "AbortError", message: present(), $isAbortError: true };
}

export function isAbortError(error) {
  return kindOf(error) === "object" && error.$isAbortError === true;
}

/** Waits for unseen work, which may fail. Work that was told to stop does not go on to succeed. */
export function awaitOutside() {
  const work = (world.$work ||= {});
  sleep();
  if (world.$isAborted || world.$isStopped || work.$isStopped) throw abortError();
  // One failure in a run is enough to show what a failure does, and one before there is a channel shows nothing.
  if (work.$hasFailed || (world.$hasChannel && !isTest() && !world.$hasFailed && choice())) throw failure();
  return unknown();
}

/** Stands for the awaits of code that is stepped over, and gives the place to go on from. */
export function skipWait(mayFail, end) {
  if (mayFail) awaitOutside();
  else sleep();
  return end;
}

export function newChannel(capacity) {
  world.$hasChannel = true;
  return channel(capacity);
}

export function failure() {
  world.$hasFailed = true;
  const error = present();
  error.name = "Error";
  return error;
}

export function hasFailed() {
  return world.$hasFailed;
}

/** The outside sources that have listeners now. Which of them a clean-up concerns cannot be seen, so all fall silent. */
export function currentSources() {
  return (world.$sources ||= {});
}

export function hushSources() {
  if (world.$sources) world.$sources.$areHushed = true;
  world.$sources = 0;
}

function stopOutside() {
  hushSources();
  if (world.$work) world.$work.$isStopped = true;
  world.$work = 0;
  if (world.$isCancelling) world.$isStopped = true;
}

/** An outside source has reported an error, so whatever waits for the same work will fail too. */
export function failOutside() {
  hushSources();
  if (world.$work) world.$work.$hasFailed = true;
  world.$work = 0;
}

/** Called with the receiver or callee of a call that looks like clean-up, and with the kind that its name suggests. */
export function noteStop(target, kind) {
  if (kindOf(target) !== "unknown") return target;
  if (kind === "shutdown" && target.$events) target.$events.$isShutDown = true;
  // A destination that has been destroyed no longer waits for what is piped into it.
  if (kind === "shutdown" && target.$feeder) target.$feeder.$lose();
  if (kind || world.$isCancelling || world.$isInterrupting) stopOutside();
  else hushSources();
  return target;
}

export function noteSignalShared() {
  world.$isSignalShared = true;
}

export function noteAbort() {
  if (!world.$isSignalShared) return;
  hushSources();
  world.$isAborted = true;
}

/** A producer that ends its stream believes its sources to be finished, unless a timer or an abort made it do so. */
export function noteEnding() {
  if (!world.$isInterrupting) hushSources();
}

export function interrupt(work) {
  world.$isInterrupting = true;
  try {
    return work();
  } finally {
    world.$isInterrupting = 0;
  }
}

/** Clean-up in a `cancel` hook is meant for all the work that feeds the stream, whether it has begun or not. */
export function whileCancelling(work) {
  world.$isCancelling = true;
  try {
    return work();
  } finally {
    world.$isCancelling = 0;
  }
}

/** An error-first callback. One that ends nothing may be called again and again, as a watcher's is. */
export function callBack(otherArguments, callback, endsSomething) {
  escape(otherArguments);
  if (isTest()) return unseen(callback);
  const work = (world.$work ||= {});
  spawn(() => {
    sleep();
    if (work.$isStopped || work.$hasFailed || world.$isAborted) return excuseWaiting();
    const fails = choice();
    if (fails) callback(failure());
    else callback(null, present(), unknown());
    if (!fails || !endsSomething) excuseWaiting();
  });
  return present();
}
