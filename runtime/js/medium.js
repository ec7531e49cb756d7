import { CLOSED, isChannel, receive } from "./channels.js";
import { append, kindOf, untracked, sleep as wait } from "./intrinsics.js";
import { unseen } from "./outside.js";
import { gateOf, outcomeOf, promiseOf, resume } from "./promises.js";
import { choose } from "./selects.js";

export { CLOSED } from "./channels.js";

export const buffers = { fixed: (size) => size, dropping: () => Infinity, sliding: () => Infinity };

export function go(work) {
  return work();
}

export async function sleep(milliseconds) {
  wait(milliseconds);
}

/** The callback ends the loop by giving `false`. */
export async function repeatTake(ch, callback, seed) {
  if (!isChannel(ch)) return unseen(ch, callback, seed);
  for (let state = seed; ;) {
    const value = receive(ch, undefined, true);
    if (kindOf(value) === "constant" && value === CLOSED) return undefined;
    state = resume(callback(value, state));
    if (kindOf(state) === "constant" && state === false) return undefined;
  }
}

export async function any(...operations) {
  const cases = [];
  for (const each of operations) {
    if (kindOf(each) === "list") append(cases, { to: each[0], value: each[1] });
    else append(cases, isChannel(each) ? { from: each } : { gate: gateOf(promiseOf(each)), promise: promiseOf(each) });
  }
  const got = choose(cases);
  if (!got) return untracked();
  const { from, to, promise } = cases[got.index];
  return [promise ? outcomeOf(promise) : got.done ? CLOSED : got.value, from ?? to ?? operations[got.index]];
}
