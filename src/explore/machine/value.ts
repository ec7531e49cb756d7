import type { Constant } from "../../model/expression.js";
import type { Routine } from "../../model/program.js";
import type { Fault } from "./trace.js";

export type Value = Constant | Reference | Closure | Pointer | Derived | Fault | typeof EXIT;

/** Names a cell of the heap. There is one for each cell, so they compare by identity. */
export interface Reference {
  readonly kind: "reference";
  /** Later cells have higher ids. */
  readonly id: number;
  /** Where the heap keeps the cell. Used again once the cell is collected. */
  readonly address: number;
}

export interface Closure {
  readonly kind: "closure";
  readonly routine: Routine;
  /** The boxes of the variables that it captures, in the order of `capturesOf`. */
  readonly boxes: readonly Reference[];
}

/** The address of a field, or of a variable's box. */
export interface Pointer {
  readonly kind: "pointer";
  readonly object: Reference;
  readonly field: string;
}

/** An operation on unknown values, kept unevaluated so that it agrees with whatever is learnt about them. */
export interface Derived {
  readonly kind: "derived";
  readonly operator: string;
  readonly operands: readonly Value[];
  readonly depth: number;
}

/** Thrown to end a task. It runs `finally` blocks and deferred calls, and nothing catches it. */
export const EXIT = { kind: "exit" } as const;

/** The field in which a box keeps its variable. */
export const BOXED = "";

export function isConstant(value: Value): value is Constant {
  return typeof value !== "object" || value === null;
}

export function isKind<Kind extends Exclude<Value, Constant>["kind"]>(
  value: Value,
  kind: Kind,
): value is Extract<Value, { kind: Kind }> {
  return typeof value === "object" && value?.kind === kind;
}

export function isNullish(value: Value): value is null | undefined {
  return value === null || value === undefined;
}
