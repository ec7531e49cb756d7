import type { Constant } from "../../model/expression.js";
import { findField, Origin, withField, withFields, type Heap, type UnknownCell } from "./heap.js";
import { isConstant, isKind, isNullish, type Derived, type Reference, type Value } from "./value.js";

const MAX_DEPTH = 4;
const NO_ANSWERS: ReadonlyMap<string, boolean> = new Map();
const PRESENT: ReadonlyMap<string, boolean> = new Map([
  ["truthy", true],
  ["nullish", false],
]);

export function unknown(heap: Heap, origin: Origin, traits?: { isLength?: boolean; present?: boolean }): Reference {
  const isLength = traits?.isLength ?? false;
  const answers = traits?.present ? PRESENT : NO_ANSWERS;
  const min = isLength ? 0 : -Infinity;
  return heap.allocate({
    kind: "unknown",
    origin,
    isLength,
    fields: [],
    known: undefined,
    min,
    max: Infinity,
    answers,
  });
}

export function isUnknown(heap: Heap, value: Value): value is Reference | Derived {
  return isKind(value, "derived") || heap.cellOf(value)?.kind === "unknown";
}

type Leaf = readonly [Reference, Readonly<UnknownCell>];

/** The unknown cells that a value is computed from. */
export function leavesOf(heap: Heap, value: Value, leaves: Leaf[] = []): Leaf[] {
  if (isKind(value, "derived")) for (const operand of value.operands) leavesOf(heap, operand, leaves);
  const cell = heap.cellOf(value);
  if (cell?.kind === "unknown" && isKind(value, "reference")) leaves.push([value, cell]);
  return leaves;
}

export function originOf(heap: Heap, value: Value): Origin {
  return leavesOf(heap, value).reduce<Origin>(
    (worst, [, { origin }]) => (origin > worst ? origin : worst),
    Origin.input,
  );
}

/** What is learnt about a computed value is kept on its youngest leaf, so that it is forgotten as soon as possible. */
export function homeOf(heap: Heap, value: Value): Leaf | undefined {
  return leavesOf(heap, value).sort(([a], [b]) => b.id - a.id)[0];
}

/** Names a computed value, from the point of view of its home. */
export function describe(value: Value, home: Reference): string {
  if (isConstant(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  if (value.kind === "derived")
    return `${value.operator}(${value.operands.map((each) => describe(each, home)).join()})`;
  if (value === home) return "it";
  return value.kind === "reference" ? `@${String(value.id)}` : value.kind;
}

export function derive(heap: Heap, operator: string, operands: readonly Value[]): Value {
  const depth = 1 + Math.max(0, ...operands.map((operand) => (isKind(operand, "derived") ? operand.depth : 0)));
  const derived: Derived = { kind: "derived", operator, operands, depth };
  if (!operands.some((operand) => isUnknown(heap, operand))) return unknown(heap, Origin.opaque);
  return depth > MAX_DEPTH ? unknown(heap, atLeast(originOf(heap, derived), Origin.opaque)) : derived;
}

export function atLeast(origin: Origin, floor: Origin): Origin {
  return origin > floor ? origin : floor;
}

/** A part of an unknown value. It is made when first asked for, and is the same from then on. */
export function partOf(heap: Heap, whole: Reference, name: string, make: (origin: Origin) => Value): Value {
  const cell = heap.get(whole);
  if (cell.kind !== "unknown") return make(Origin.untracked);
  const field = findField(cell.fields, name);
  if (field) return field[1];
  const part = make(cell.origin);
  heap.set(whole, withFields(cell, withField(cell.fields, name, part)));
  return part;
}

/** Gives a computed value a cell, so that it can have parts. Other values are given as they are. */
export function materialize(heap: Heap, value: Value): Value {
  if (!isKind(value, "derived")) return value;
  const home = homeOf(heap, value)?.[0];
  const make = (): Value => unknown(heap, atLeast(originOf(heap, value), Origin.opaque));
  return home ? partOf(heap, home, describe(value, home), make) : make();
}

export function fix(heap: Heap, reference: Reference, value: Constant): void {
  const cell = heap.get(reference);
  if (cell.kind === "unknown") heap.set(reference, { ...cell, known: { value } });
}

/** Whether what has been learnt about an unknown leaves room for this value. */
export function admits(cell: Readonly<UnknownCell>, value: Constant): boolean {
  if (typeof value === "number" && (value < cell.min || value > cell.max)) return false;
  const { answers } = cell;
  const literal = typeof value === "string" ? JSON.stringify(value) : String(value);
  return (
    answers.get("truthy") !== !value &&
    answers.get("nullish") !== !isNullish(value) &&
    answers.get(`==(it,${literal})`) !== false
  );
}
