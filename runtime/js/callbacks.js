// What unseen code does with a function that works on a stream. It can do only what the function's body does.
import {
  append,
  choice,
  escape,
  faultOf,
  halt,
  kindOf,
  lengthOf,
  present,
  sleep,
  spawn,
  unknown,
} from "./intrinsics.js";
import { currentSources, excuseWaiting, hasConsumer, isCancelRun } from "./outside.js";
import { resume } from "./promises.js";

const handed = {};

/**
 * Unseen code keeps the function, and may call it after the consumer has cancelled. In the runs without a cancel, `plain`,
 * which is the same function, escapes with all that it captures.
 */
export function keep(callback, plain) {
  if (handed.$isLending || handed.$isLosing || !isCancelRun()) return escape(plain);
  for (const known of handed.$callbacks || []) if (known.callback === callback) return;
  const isFirst = !handed.$callbacks;
  append((handed.$callbacks ||= []), { callback, sources: currentSources() });
  if (!isFirst) return;
  spawn(excuseWaiting);
  spawn(openStream);
}

/** A listener that has been removed is not called again, however else unseen code came by it. */
export function forgetCallback(callback) {
  if (kindOf(callback) !== "function") return;
  for (const known of handed.$callbacks || []) if (known.callback === callback) known.sources = { $areHushed: true };
}

/** A stream that nobody reads yet may be made or handed out by one of the functions. */
function openStream() {
  sleep();
  if (hasConsumer()) return;
  try {
    callOne();
  } catch {
    halt();
  }
}

/** While `start` is at work, what a callback throws may come out there, and be swallowed. */
export function noteCancel(flow) {
  if (!handed.$callbacks || (flow.$ending !== "cancel" && !flow.$isCancelled)) return;
  if (flow.$isStarting || flow.$source?.$flow?.$isStarting) return;
  sleep();
  try {
    callOne();
  } catch (error) {
    if (faultOf(error)) throw error;
  }
}

function callOne() {
  const candidates = [];
  for (const { callback, sources } of handed.$callbacks) if (!sources.$areHushed) append(candidates, callback);
  let left = lengthOf(candidates);
  for (const callback of candidates)
    if (--left === 0 || !choice()) return escape(resume(callback(present(), unknown(), unknown())));
}

/**
 * Unseen code has the function only until a call that is awaited ends, and the function only sends. So it is no reason
 * to think that the stream will be closed. `others` captures all that the function does but for the `controllers`.
 */
export function lend(controllers, others) {
  for (const controller of controllers) {
    const flow = kindOf(controller) === "object" && controller.$isController && controller.$flow;
    // A reader that can be seen may be waiting for just those chunks.
    if (flow && !flow.$isReadHere && !flow.$isPulled) flow.$hasUnseenSender = true;
    else escape(controller);
  }
  const wasLending = handed.$isLending;
  handed.$isLending = true;
  escape(others);
  handed.$isLending = wasLending;
}

/** Whether a function is escaping because one that calls it has been lent. */
export function isLending() {
  return handed.$isLending;
}

/** Lets a function escape that is not handed out to be called: the model has only lost track of what will call it. */
export function loseCallback(callback) {
  const wasLosing = handed.$isLosing;
  handed.$isLosing = true;
  escape(callback);
  handed.$isLosing = wasLosing;
}
