// A channel that a row of the library table describes. The row's spellings call the functions here with the channel,
// the caller that may be interrupted, the operand, and whether the caller tests the result.
import { drainOutside, finished, forEachItem } from "./cursors.js";
import { Step } from "./generators.js";
import {
  close as closeChannel,
  escape,
  halt,
  internalChannel,
  isClosed,
  kindOf,
  lengthOf,
  present,
  receive as receiveFrom,
  select,
  sleep,
} from "./intrinsics.js";
import { abortError, newChannel, noteEnding, unseen } from "./outside.js";
import { resume } from "./promises.js";
import { abortGateOf } from "./signals.js";

export const CLOSED = "(closed)";

export class Channel {
  /**
   * A capacity that is not a plain number, such as a library's buffer object, is taken to be enough. The runtime may
   * give an internal channel in its place.
   */
  constructor(capacity, traits) {
    const isNumber = kindOf(capacity) === "unknown" || (kindOf(capacity) === "constant" && isCount(capacity));
    this.$channel = kindOf(capacity) === "channel" ? capacity : newChannel(isNumber ? capacity : Infinity);
    this.$traits = traits;
  }

  get length() {
    return lengthOf(this.$channel);
  }

  get closed() {
    return isClosed(this.$channel);
  }

  /** `yield ch` receives. */
  $step() {
    return new Step((frame) => receive(this, frame));
  }

  /** Runs once, however the channel ends. */
  $ended() {}

  onEscape() {
    if (this.$isOnlyRead && this.$cursor?.()) return drainOutside(this);
    escape(this.$channel);
    escape(this.$hooks);
  }
}

function isCount(value) {
  return kindOf(value + 0) === "constant";
}

export function isChannel(value) {
  return kindOf(value) === "object" && value.$traits;
}

export function isExactly(value, literal) {
  return kindOf(value) === "constant" && value === literal;
}

export function abortable(signal) {
  if (kindOf(signal) === "constant") return undefined;
  return {
    $gate: abortGateOf(signal),
    interrupt() {
      throw abortError();
    },
  };
}

function gateOfCaller(caller) {
  return caller?.$gate || internalChannel();
}

function wasInterrupted(caller) {
  if (!caller?.$gate || !isClosed(caller.$gate)) return false;
  caller.interrupt();
  return true;
}

function lateSendOf(ch, isTested) {
  const { lateSend, waitingSends } = ch.$traits;
  if (!isClosed(ch.$channel) && waitingSends === "lost") return "lost";
  return lateSend === "lost" && (isTested || ch.$hasFailed) ? "harmless" : lateSend;
}

/** Gives whether the value was taken. */
export function send(ch, caller, value, isTested) {
  if (!isChannel(ch)) return unseen(ch, value);
  if (ch.$isAbandoned || wasInterrupted(caller)) return false;
  const late = lateSendOf(ch, isTested);
  const wasClosed = isClosed(ch.$channel);
  const gate = gateOfCaller(caller);
  if (late === "throws") select([[ch.$channel, value], gate]);
  else if (late === "lost") select([[ch.$channel, value], gate], { late: "lost" });
  else select([[ch.$channel, value], gate], { late: "harmless" });
  if (wasInterrupted(caller)) return false;
  const wasRefused = wasClosed || (ch.$traits.waitingSends === "late" && isClosed(ch.$channel));
  return ch.$traits.givesResults && isTested ? { done: wasRefused } : !wasRefused;
}

export function trySend(ch, caller, value, isTested) {
  if (!isChannel(ch)) return unseen(ch, value);
  if (isClosed(ch.$channel)) return send(ch, caller, value, isTested) && false;
  return select([[ch.$channel, value]], { poll: true }).index === 0;
}

/** Gives `{ done, value }`. An interrupted caller finds it done. */
export function next(ch, caller, isDraining) {
  if (!isChannel(ch)) {
    sleep();
    return unseen(ch);
  }
  if (wasInterrupted(caller)) return finished();
  const got = take(ch.$channel, caller?.$gate, isDraining);
  if (got.index === 1) caller.interrupt();
  else if (!got.ok && ch.$hasFailed) throw ch.$error;
  return got.index === 1 ? finished() : { done: !got.ok, value: got.value };
}

function take(source, gate, isDraining) {
  if (gate) return isDraining ? select([source, gate], { draining: true }) : select([source, gate]);
  return isDraining ? receiveFrom(source, { draining: true }) : receiveFrom(source);
}

export function receive(ch, caller, isDraining) {
  const result = next(ch, caller, isDraining);
  if (!isChannel(ch)) return result;
  return result.done && !caller?.isStopped ? afterClose(ch, caller) : result.value;
}

export function afterClose(ch, caller) {
  switch (ch.$traits.lateReceive) {
    case "null":
      return null;
    case "marker":
      return CLOSED;
    case "throws":
      throw present();
    case "stops":
      return caller ? caller.interrupt() : halt();
    default:
      return undefined;
  }
}

/** Gives `{ done, value }`, or `undefined` when it would have to wait. */
export function poll(ch) {
  const got = select([ch.$channel], { poll: true });
  return got.index === 0 ? { done: !got.ok, value: got.value } : undefined;
}

export function tryReceive(ch) {
  if (!isChannel(ch)) return unseen(ch);
  const result = poll(ch);
  return ch.$traits.givesResults ? result : result?.value;
}

export function iterate(ch, caller, callback) {
  if (!isChannel(ch)) return unseen(ch, callback);
  forEachItem(cursor(ch, caller), (value) => resume(callback(value)));
}

export function close(ch) {
  if (!isChannel(ch)) return unseen(ch);
  const { secondClose, waitingSends } = ch.$traits;
  const wasClosed = isClosed(ch.$channel);
  if (wasClosed && secondClose === "harmless") return false;
  if (waitingSends === "delivered") closeChannel(ch.$channel, { flushes: true });
  else closeChannel(ch.$channel);
  noteEnding();
  ch.$ended();
  return true;
}

export function fail(ch, caller, error) {
  if (!isChannel(ch)) return unseen(ch, error);
  if (isClosed(ch.$channel)) return false;
  ch.$hasFailed = true;
  ch.$error = error;
  closeChannel(ch.$channel, { ending: "error", flushes: true });
  noteEnding();
  ch.$ended();
  return true;
}

export function cursor(ch, caller) {
  return { take: (isSingle) => next(ch, caller, !isSingle), leave: () => abandon(ch) };
}

function abandon(ch) {
  const { onBreak } = ch.$traits;
  if (onBreak === "stays-open" || isClosed(ch.$channel)) return;
  ch.$isAbandoned = onBreak === "drops";
  if (ch.$isAbandoned) closeChannel(ch.$channel, { ending: "cancel", flushes: true });
  else closeChannel(ch.$channel, { ending: "cancel" });
  ch.$ended();
}
