import type { Routine, Variable } from "../../model/program.js";
import { needsLines } from "../compile/operands.js";
import { capturesOf } from "../../facts/scope.js";
import { escape } from "./escape.js";
import { evaluate } from "./evaluate.js";
import { readField, writeField } from "./fields.js";
import { newBox } from "./frames.js";
import { Origin } from "./heap.js";
import type { Run } from "./run.js";
import { topFrame } from "./state.js";
import { unknown } from "./unknown.js";
import { BOXED, isKind, type Closure, type Reference, type Value } from "./value.js";

export function readVariable(run: Run, variable: Variable): Value {
  if (variable.global) return readGlobal(run, variable);
  const frame = topFrame(run.task);
  const slot = frame.code.slots.get(variable);
  if (!slot) return unknown(run.state.heap, Origin.untracked);
  return slot.boxed ? readField(run, boxOf(run, variable), BOXED) : frame.slots[slot.index];
}

export function writeVariable(run: Run, variable: Variable, value: Value): void {
  const { state } = run;
  const frame = topFrame(run.task);
  const slot = frame.code.slots.get(variable);
  if (variable.global) {
    state.globals = new Map(state.globals).set(variable, value);
    if (state.globalsEscaped) escape(run, value);
  } else if (slot?.boxed) {
    writeField(run, boxOf(run, variable), BOXED, value);
  } else if (slot) {
    frame.slots[slot.index] = value;
  }
}

function readGlobal(run: Run, variable: Variable): Value {
  const { state } = run;
  if (state.globals.has(variable)) return state.globals.get(variable);
  const initial = variable.reassigned && state.globalsEscaped ? undefined : variable.initial;
  if (initial?.kind === "constant") return initial.value;
  // Until it is evaluated it is unknown, which also ends initialisers that refer to each other.
  writeVariable(run, variable, unknown(state.heap, Origin.opaque));
  if (initial && !needsLines(initial)) writeVariable(run, variable, evaluate(run, initial));
  return state.globals.get(variable);
}

/** A jump over its declaration, or a use before it, leaves a variable without a box until here. */
export function boxOf(run: Run, variable: Variable): Reference {
  const frame = topFrame(run.task);
  const slot = frame.code.slots.get(variable);
  const existing = slot && frame.slots[slot.index];
  if (isKind(existing, "reference")) return existing;
  const box = newBox(run.state.heap, unknown(run.state.heap, Origin.untracked));
  if (slot) frame.slots[slot.index] = box;
  return box;
}

export function closureOf(run: Run, routine: Routine): Closure {
  return { kind: "closure", routine, boxes: capturesOf(routine).map((variable) => boxOf(run, variable)) };
}
