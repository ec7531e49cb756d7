import { resolve } from "./arithmetic.js";
import { Origin, type Heap, type UnknownCell } from "./heap.js";
import { OUT_OF_BOUNDS } from "./run.js";
import { admits, describe, homeOf, isUnknown, originOf } from "./unknown.js";
import { isConstant, isKind, isNullish, type Reference, type Value } from "./value.js";

/** A condition that could go either way. */
export interface Question {
  readonly origin: Origin;
  /** It asks whether a call failed. */
  readonly isFailure: boolean;
  /** Makes later tests of the same thing agree. */
  readonly settle: (heap: Heap, answer: boolean) => void;
}

/** A run that learns more than this about one value is in a generated table, where no channel is. */
const MOST_ANSWERS = 64;

type Update = Partial<Pick<UnknownCell, "known" | "min" | "max" | "answers">>;

/** Whether a value is truthy, as far as the run knows. */
export function decide(heap: Heap, given: Value): boolean | Question {
  const value = resolve(heap, given);
  if (!isUnknown(heap, value)) return Boolean(value);
  if (value.kind === "reference") return truthOf(heap, value);
  const [a, b] = value.operands;
  switch (value.operator) {
    case "!":
      return negate(decide(heap, a));
    case "failed": {
      const answer = negate(isNil(heap, a, null));
      return typeof answer === "boolean" ? answer : { origin: answer.origin, isFailure: true, settle: answer.settle };
    }
    case "nullish":
      return isNil(heap, a, undefined);
    case "==":
      return equals(heap, value, a, b);
    case "<":
      return isLess(heap, value, a, b);
    case "&&":
    case "||": {
      const decisive = value.operator === "||";
      const [left, right] = [decide(heap, a), decide(heap, b)];
      if (left === decisive || right === decisive) return decisive;
      if (typeof left === "boolean") return right;
      if (typeof right === "boolean") return left;
      return remembered(heap, value, undefined, (target, answer) => {
        if (answer !== decisive) for (const side of [left, right]) side.settle(target, answer);
      });
    }
    default:
      return remembered(heap, value);
  }
}

function negate(answer: boolean | Question): boolean | Question {
  if (typeof answer === "boolean") return !answer;
  return {
    origin: answer.origin,
    isFailure: answer.isFailure,
    settle: (heap, given) => {
      answer.settle(heap, !given);
    },
  };
}

function unknownCell(heap: Heap, value: Value): Readonly<UnknownCell> | undefined {
  // What only the condition referred to is collected before the answer is settled.
  const cell = isKind(value, "reference") && heap.has(value) ? heap.get(value) : undefined;
  return cell?.kind === "unknown" ? cell : undefined;
}

function truthOf(heap: Heap, value: Reference): boolean | Question {
  const cell = unknownCell(heap, value);
  if (cell?.answers.get("nullish")) return false;
  if (cell && cell.min > 0) return true;
  return remembered(heap, value, "truthy", (target, answer) => {
    if (cell?.isLength) update(target, value, answer ? { min: 1 } : { max: 0 });
  });
}

function isNil(heap: Heap, value: Value, nil: null | undefined): boolean | Question {
  if (!isKind(value, "reference"))
    return remembered(heap, { kind: "derived", operator: "nullish", operands: [value], depth: 1 });
  if (unknownCell(heap, value)?.answers.get("truthy")) return false;
  return remembered(heap, value, "nullish", (target, answer) => {
    if (answer) update(target, value, { known: { value: nil } });
  });
}

function equals(heap: Heap, test: Value, a: Value, b: Value): boolean | Question {
  if (a === b) return true;
  if (isConstant(a) && !isConstant(b)) return equals(heap, test, b, a);
  if (isNullish(b)) return isNil(heap, a, b);
  if (typeof b === "boolean") return b ? decide(heap, a) : negate(decide(heap, a));
  const cell = unknownCell(heap, a);
  if (!isConstant(b) && (holds(heap, "<", a, b) || holds(heap, "<", b, a))) return false;
  if (!cell || !isConstant(b)) return remembered(heap, test);
  if (!admits(cell, b)) return false;
  return remembered(heap, test, undefined, (target, answer) => {
    if (answer) update(target, a, { known: { value: b } });
    else if (b === cell.min) update(target, a, { min: b + 1 });
  });
}

function isLess(heap: Heap, test: Value, a: Value, b: Value): boolean | Question {
  const [left, right] = [unknownCell(heap, a), unknownCell(heap, b)];
  // Bounds are whole numbers, which is what counts and lengths are.
  if (left && typeof b === "number" && Number.isInteger(b)) return isBelow(a, left, b);
  if (right && typeof a === "number" && Number.isInteger(a)) return negate(isBelow(b, right, a + 1));
  if (holds(heap, "<", b, a) || holds(heap, "==", a, b) || holds(heap, "==", b, a)) return false;
  return remembered(heap, test);
}

/** Whether an earlier comparison of the same two values came out true. */
function holds(heap: Heap, operator: string, a: Value, b: Value): boolean {
  return remembered(heap, { kind: "derived", operator, operands: [a, b], depth: 1 }) === true;
}

function isBelow(value: Value, { min, max, origin }: Readonly<UnknownCell>, bound: number): boolean | Question {
  if (max < bound || min >= bound) return max < bound;
  return {
    origin,
    isFailure: false,
    settle: (heap, answer) => {
      update(heap, value, answer ? { max: bound - 1 } : { min: bound });
    },
  };
}

function update(heap: Heap, value: Value, change: Update): void {
  const cell = unknownCell(heap, value);
  if (!cell || !isKind(value, "reference")) return;
  const { kind, origin, isLength, fields } = cell;
  const { known = cell.known, min = cell.min, max = cell.max, answers = cell.answers } = change;
  heap.set(value, { kind, origin, isLength, fields, known: min === max ? { value: min } : known, min, max, answers });
}

function remembered(heap: Heap, test: Value, name?: string, also?: Question["settle"]): boolean | Question {
  const home = homeOf(heap, test);
  if (!home) return { origin: Origin.opaque, isFailure: false, settle: () => undefined };
  const [reference, { answers }] = home;
  const key = name ?? describe(test, reference);
  return (
    answers.get(key) ?? {
      origin: originOf(heap, test),
      isFailure: false,
      settle: (target, answer) => {
        const cell = unknownCell(target, reference);
        if (cell && cell.answers.size >= MOST_ANSWERS) throw OUT_OF_BOUNDS;
        if (cell) update(target, reference, { answers: new Map(cell.answers).set(key, answer) });
        also?.(target, answer);
      },
    }
  );
}
