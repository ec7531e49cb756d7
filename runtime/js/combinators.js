// What `Promise.all`, `allSettled`, `race` and `any` share. They need no task of their own.
import { itemsOf } from "./collections.js";
import { append, escape, kindOf, lengthOf, unknown } from "./intrinsics.js";
import { Promise, promiseOf, settle, whenSettled } from "./promises.js";

/** Unknown promises are told apart no further than they must be: one stands for them all. */
function promisesOf(items) {
  const promises = [];
  let foreign;
  for (const item of itemsOf(items)) {
    const isForeign = kindOf(item) === "unknown" && !item.$promise;
    append(promises, isForeign ? (foreign ||= promiseOf(item)) : promiseOf(item));
  }
  return promises;
}

export function gather(items, resultOf) {
  if (kindOf(items) === "unknown") return promiseOf(unknown());
  const [all, promises, results] = [new Promise(), promisesOf(items), []];
  all.$left = lengthOf(promises);
  if (!all.$left) settle(all, "fulfilled", results);
  for (const index in promises) {
    const each = promises[index];
    append(results, undefined);
    whenSettled(each, () => {
      results[index] = resultOf(all, each);
      if (--all.$left === 0) settle(all, "fulfilled", results);
    });
  }
  return all;
}

export function first(items, wins) {
  if (kindOf(items) === "unknown") return promiseOf(unknown());
  const [winner, promises] = [new Promise(), promisesOf(items)];
  winner.$left = lengthOf(promises);
  for (const each of promises) {
    whenSettled(each, () => {
      if (winner.$state || !wins(each, --winner.$left)) return;
      // A send or a receive that loses a race is left waiting on purpose.
      for (const loser of promises) escape(loser.$operand);
      settle(winner, each.$state, each.$value);
    });
  }
  return winner;
}
