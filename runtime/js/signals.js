import { itemsOf } from "./collections.js";
import { addEventListener, Events, eventsOf } from "./events.js";
import { apply, choice, close, internalChannel, kindOf, lengthOf, present, sleep, spawn } from "./intrinsics.js";
import { abortError, excuseWaiting, hasFailed, interrupt, noteAbort, noteSignalShared, unseen } from "./outside.js";

export class AbortSignal {
  constructor() {
    this.$events = new Events(false);
  }

  get aborted() {
    return this.$isAborted === true;
  }

  get reason() {
    return this.$isAborted ? this.$reason || abortError() : undefined;
  }

  throwIfAborted() {
    if (this.$isAborted) throw this.$reason || abortError();
  }

  addEventListener(name, callback, options) {
    apply(addEventListener, this, [name, callback, options]);
  }

  removeEventListener(name, callback) {
    this.$events.remove(name, callback);
  }

  onEscape() {
    noteSignalShared();
  }

  static timeout(delay) {
    const signal = new AbortSignal();
    spawn(() => {
      sleep(delay);
      abort(signal);
    });
    return signal;
  }

  static any(signals) {
    const signal = new AbortSignal();
    for (const each of itemsOf(signals)) onAbort(each, () => abort(signal));
    return signal;
  }
}

export class AbortController {
  constructor() {
    this.signal = new AbortSignal();
  }

  abort(reason) {
    // An unknown reason is most often another signal's.
    if (!this.signal.$isAborted && kindOf(reason) === "constant") this.signal.$reason = reason;
    abort(this.signal);
  }

  onEscape() {
    noteSignalShared();
    watchForAbort(this.signal);
  }
}

/** A listener's exception does not reach whoever aborts, so each listener has a task of its own. */
function abort(signal) {
  if (signal.$isAborted) return;
  signal.$isAborted = true;
  noteAbort();
  if (signal.$abortGate) close(signal.$abortGate);
  const events = eventsOf(signal);
  for (const listener of events.inRole("abort")) spawn(() => interrupt(() => events.call(listener, [present()])));
}

/**
 * An outside signal may fire at any time, and whoever fires it is no longer waiting for anything. A stream may rely on
 * its listener to end it, but not to make up for a failure.
 */
export function watchForAbort(signal) {
  if (signal.$isWatched) return;
  signal.$isWatched = true;
  spawn(() => {
    sleep();
    const isReliedOn = !hasFailed() && (signal.$abortGate || lengthOf(eventsOf(signal).inRole("abort")) > 0);
    if (!isReliedOn && choice()) {
      signal.$isWatched = 0;
      return;
    }
    abort(signal);
    excuseWaiting();
  });
}

/** Calls back when the signal aborts, or at once if it has. */
export function onAbort(signal, callback) {
  if (kindOf(signal) === "constant") return;
  if (signal.$isAborted) return callback();
  eventsOf(signal).add("abort", callback, true);
  if (kindOf(signal) === "unknown") watchForAbort(signal);
}

/** A channel that closes when the signal aborts. */
export function abortGateOf(signal) {
  if (!signal.$abortGate) {
    signal.$abortGate = internalChannel();
    if (signal.$isAborted) close(signal.$abortGate);
  }
  if (kindOf(signal) === "unknown") watchForAbort(signal);
  return signal.$abortGate;
}

export const fallbacks = {
  get aborted() {
    if (kindOf(this) !== "unknown") return this.aborted;
    watchForAbort(this);
    return this.$isAborted === true;
  },
  throwIfAborted() {
    if (kindOf(this) !== "unknown") return unseen(this);
    watchForAbort(this);
    if (this.$isAborted) throw abortError();
  },
};
