import { abortable } from "./channels.js";
import { append, kindOf, untracked, sleep } from "./intrinsics.js";
import { lose } from "./outside.js";
import { gateOf, outcomeOf, promiseOf } from "./promises.js";
import { choose } from "./selects.js";

export function recv(from) {
  return { from };
}

export function send(to, compute) {
  return { to, compute };
}

export function wait(value) {
  const promise = promiseOf(value);
  return { gate: gateOf(promise), promise };
}

export async function yieldToMacrotaskQueue() {
  sleep(0);
}

export class Select {
  constructor(cases) {
    this.cases = cases;
    this.$cases = cases;
  }

  poll() {
    return this.$choose(true);
  }

  async wait(signal) {
    return this.$choose(false, abortable(signal));
  }

  recv(chosen) {
    if (kindOf(chosen) !== "object") return lose(chosen);
    return chosen.promise ? { done: false, value: outcomeOf(chosen.promise) } : chosen.result;
  }

  /** The library computes a value only for the send that is chosen, so the one that is sent here is a stand-in. */
  $choose(isPoll, caller) {
    if (kindOf(this.$cases) !== "list") return untracked();
    const cases = [];
    for (const { from, to, gate } of this.$cases) append(cases, { from, to, gate, value: untracked() });
    const got = choose(cases, isPoll, caller);
    if (!got) return lose(this.$cases);
    if (got.index < 0) return caller?.interrupt();
    const chosen = this.$cases[got.index];
    chosen.result = { done: got.done, value: got.value };
    if (chosen.compute) lose(chosen.compute());
    return got.index;
  }
}
