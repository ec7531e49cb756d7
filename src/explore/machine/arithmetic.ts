import type { Constant } from "../../model/expression.js";
import type { Heap } from "./heap.js";
import { derive, isUnknown } from "./unknown.js";
import { isConstant, isKind, isNullish, type Value } from "./value.js";

const ON_NUMBERS: Partial<Record<string, (a: number, b: number) => number | boolean>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  div: (a, b) => Math.trunc(a / b),
  "%": (a, b) => a % b,
  "<": (a, b) => a < b,
  min: Math.min,
  max: Math.max,
};

/** Replaces unknowns by what has been learnt of them, and computes what then can be. */
export function resolve(heap: Heap, value: Value): Value {
  if (isConstant(value)) return value;
  if (value.kind === "reference") {
    const cell = heap.get(value);
    return cell.kind === "unknown" && cell.known ? cell.known.value : value;
  }
  if (value.kind !== "derived") return value;
  const operands = value.operands.map((operand) => resolve(heap, operand));
  if (operands.every((operand, index) => operand === value.operands[index])) return value;
  const folded = fold(heap, value.operator, operands);
  return folded ? folded.value : { ...value, operands };
}

/** Applies an operator without effects. Comparisons are spelt with `!`, `==` and `<` alone, so that like ones match. */
export function compute(heap: Heap, operator: string, given: readonly Value[]): Value {
  const operands = given.map((operand) => resolve(heap, operand));
  const [a, b] = operands;
  switch (operator) {
    case "!=":
      return compute(heap, "!", [compute(heap, "==", operands)]);
    case ">":
      return compute(heap, "<", [b, a]);
    case ">=":
      return compute(heap, "!", [compute(heap, "<", operands)]);
    case "<=":
      return compute(heap, "!", [compute(heap, "<", [b, a])]);
    default: {
      const folded = fold(heap, operator, operands);
      if (folded) return folded.value;
      return derive(heap, operator, operator === "==" && isConstant(a) ? [b, a] : operands);
    }
  }
}

function fold(heap: Heap, operator: string, operands: readonly Value[]): { value: Value } | undefined {
  const [a, b] = operands;
  if (isUnknown(heap, a)) return undefined;
  if (operator === "&&") return { value: a ? b : a };
  if (operator === "||") return { value: a ? a : b };
  if (isUnknown(heap, b)) return undefined;
  if (operator === "!") return { value: !a };
  if (operator === "nullish") return { value: isNullish(a) };
  if (operator === "failed") return { value: !isNullish(a) };
  const value =
    operator === "==" ? same(heap, a, b) : isConstant(a) && isConstant(b) ? onConstants(operator, a, b) : undefined;
  return value === undefined ? undefined : { value };
}

function onConstants(operator: string, a: Constant, b: Constant): Constant {
  if (typeof a === "number" && typeof b === "number") {
    const result = ON_NUMBERS[operator]?.(a, b);
    return typeof result === "number" && !Number.isFinite(result) ? undefined : result;
  }
  if (typeof a !== "string" || typeof b !== "string") return undefined;
  if (operator === "<") return a < b;
  return operator === "+" && a.length + b.length < 100 ? a + b : undefined;
}

/** Whether two values are equal; `undefined` when that cannot be told. */
export function same(heap: Heap, a: Value, b: Value): boolean | undefined {
  if (a === b) return true;
  if (isUnknown(heap, a) || isUnknown(heap, b)) return undefined;
  if (isKind(a, "pointer") && isKind(b, "pointer")) return a.object === b.object && a.field === b.field;
  if (isKind(a, "closure") && isKind(b, "closure"))
    return a.routine === b.routine && a.boxes.every((box, i) => box === b.boxes[i]);
  const [first, second] = [heap.cellOf(a), heap.cellOf(b)];
  // Structs are equal by their fields and pointers by identity, and the model does not say which these are.
  const mayBeStructs =
    first?.kind === "object" && second?.kind === "object" && first.shape && first.shape === second.shape;
  return mayBeStructs && isPlainData(first.fields) && isPlainData(second.fields) ? undefined : false;
}

function isPlainData(fields: readonly (readonly [string, Value])[]): boolean {
  return fields.every(([, value]) => isConstant(value));
}
