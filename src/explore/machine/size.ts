import { resolve } from "./arithmetic.js";
import { type Heap, Origin, type UnknownCell } from "./heap.js";
import { OUT_OF_BOUNDS, type Run, STOP } from "./run.js";
import { admits, fix, isUnknown, leavesOf, materialize, partOf, unknown } from "./unknown.js";
import { isKind, type Value } from "./value.js";

/** Enough for two tasks to race, and for a second send to find its receiver gone. */
export const USUAL_SIZE = 2;

/** The length of an unknown collection. */
export function unknownLength(heap: Heap, collection: Value): Value {
  const whole = materialize(heap, collection);
  const make = (origin: Origin): Value =>
    unknown(heap, origin === Origin.overwritten ? Origin.opaque : origin, { isLength: true });
  return isKind(whole, "reference") ? partOf(heap, whole, " length", make) : make(Origin.untracked);
}

/** Whether a number rests on nothing that the program fixes out of sight. */
export function isFreeSize(heap: Heap, value: Value): boolean {
  return leavesOf(heap, value).every(([, { origin }]) => origin <= Origin.opaque);
}

/** Makes a number concrete by giving the world's size to the unknowns in it. Stops the run if they cannot have it. */
export function settleSize(run: Run, value: Value, size = run.world.size): Value {
  const { heap } = run.state;
  const { notes } = run.world;
  const pending = resolve(heap, value);
  if (!isFreeSize(heap, pending) || (run.trial && isUnknown(heap, pending))) throw OUT_OF_BOUNDS;
  for (const [reference, cell] of leavesOf(heap, pending)) {
    // An empty input is ordinary. No workers, or nothing from unseen code, may be impossible.
    const mayBeZero = cell.isLength && cell.origin === Origin.input;

    if (mayBeZero) notes.sizes.add(0);
    if ((size === 0 && !mayBeZero) || differsFromAnother(cell) || !admits(cell, size))
      throw size === USUAL_SIZE ? OUT_OF_BOUNDS : STOP;
    run.state.guessedLength ||= cell.origin !== Origin.input;
    notes.sizes.add(USUAL_SIZE);
    fix(heap, reference, size);
  }
  return resolve(heap, pending);
}

/** Whether it has been compared with another unknown, which has the same size, and not found equal. */
function differsFromAnother({ answers }: Readonly<UnknownCell>): boolean {
  return [...answers].some(([test, answer]) => {
    const operator = /^(<|==)\((?:it,@\d+|@\d+,it)\)$/.exec(test)?.[1];
    return operator ? answer !== (operator === "==") : test.includes("@");
  });
}

/** For the runtime's own counts, as in `wg.Add(n)`, which must be exact to order anything. */
export function settleSum(run: Run, value: Value): Value {
  const isSum = isKind(value, "derived") && value.operator === "+";
  return isSum && !run.world.cooperative && isFreeSize(run.state.heap, value) ? settleSize(run, value) : value;
}

export function countOf(run: Run, value: Value): number {
  const { heap } = run.state;
  const settled = settleSize(run, value);
  // What remains is the result of a function that the model does not compute.
  const count = isKind(settled, "derived") ? settleSize(run, materialize(heap, settled)) : settled;
  if (typeof count !== "number") throw OUT_OF_BOUNDS;
  return count;
}

export function countIfFree(run: Run, value: Value): number | undefined {
  return isFreeSize(run.state.heap, value) ? countOf(run, value) : undefined;
}
