import { OWN_FIELD_PREFIX, type Routine, type Variable } from "../../model/program.js";
import { capturesOf, scopeOf } from "../../facts/scope.js";
import { newBox, startTask } from "./frames.js";
import { findField, forEachPart, Origin, withField, type Cell, type ObjectCell } from "./heap.js";
import type { Run } from "./run.js";
import { isUnknown, unknown } from "./unknown.js";
import { BOXED, isConstant, isKind, type Closure, type Reference, type Value } from "./value.js";

/** Whether unseen code can get at what is stored in a cell. */
export function isExposed(cell: Readonly<Cell>): boolean {
  if (cell.kind === "object") return cell.escaped && !cell.shape?.onEscape;
  return cell.kind === "unknown" || (cell.kind !== "map" && cell.escaped);
}

/** Hands a value, and all that it reaches, to unseen code. */
export function escape(run: Run, value: Value): void {
  if (isConstant(value)) return;
  const pending: Value[] = [value];
  const add = (part: Value): void => {
    if (!isConstant(part)) pending.push(part);
  };
  const seen = new Set<Value>();
  for (const each of pending) {
    if (seen.has(each)) continue;
    seen.add(each);
    run.world.notes.steps++;
    if (isKind(each, "closure")) escapeClosure(run, each, add);
    else if (isKind(each, "pointer")) overwriteField(run, each.object, each.field, add);
    else if (isKind(each, "reference")) escapeCell(run, each, add);
    else forEachPart(run.state.heap, each, add);
  }
}

/** From now on unseen code may read and write a global. */
export function escapeGlobal(run: Run, variable: Variable, add: (value: Value) => void): void {
  const { state } = run;
  const value = state.globals.get(variable);
  add(value);
  if (!state.globals.has(variable) || (variable.reassigned && isConstant(value))) {
    state.globals = new Map(state.globals).set(variable, unknown(state.heap, Origin.overwritten));
  }
}

function escapeAllGlobals(run: Run, add: (value: Value) => void): void {
  if (run.state.globalsEscaped) return;
  run.state.globalsEscaped = true;
  for (const variable of run.state.globals.keys()) escapeGlobal(run, variable, add);
}

/** A function that captures itself escapes again while its hook is at work. */
function startHook(run: Run, hook: Routine, self: Closure): void {
  if (run.state.tasks.some(({ frames }) => frames[0]?.code.routine === hook)) return;
  const { heap } = run.state;
  const captures = capturesOf(self.routine);
  const boxes = capturesOf(hook).map((variable) => self.boxes[captures.indexOf(variable)] ?? newBox(heap, undefined));
  startTask(run, hook, { boxes, self, arguments: [] }, undefined);
}

function escapeClosure(run: Run, closure: Closure, add: (value: Value) => void): void {
  const { routine, boxes } = closure;
  if (routine.onEscape) {
    startHook(run, routine.onEscape, closure);
    return;
  }
  const { heap } = run.state;
  capturesOf(routine).forEach((variable, index) => {
    const box = boxes[index];
    const cell = box && heap.get(box);
    if (!box || cell?.kind !== "object") return;
    add(findField(cell.fields, BOXED)?.[1]);
    heap.set(box, { ...cell, escaped: true, volatile: cell.volatile || scopeOf(routine).assigned.has(variable) });
  });
  if (run.state.globalsEscaped) return;
  const { traits, variables } = run.world.notes.consult(routine);
  if (traits.has("vague")) escapeAllGlobals(run, add);
  for (const variable of [...variables.taken, ...variables.written, ...variables.inspected]) {
    if (variable.global) escapeGlobal(run, variable, add);
  }
}

function overwriteField(run: Run, object: Reference, name: string, add: (value: Value) => void): void {
  const { heap } = run.state;
  const cell = heap.get(object);
  if (cell.kind !== "object" && cell.kind !== "unknown") return;
  add(findField(cell.fields, name)?.[1]);
  const fields = withField(cell.fields, name, unknown(heap, Origin.overwritten));
  // The pointer may be kept, so whatever the variable holds later is within reach too.
  heap.set(object, cell.kind === "object" && name === BOXED ? { ...cell, fields, escaped: true } : { ...cell, fields });
}

function escapeCell(run: Run, reference: Reference, add: (value: Value) => void): void {
  const { heap } = run.state;
  const cell = heap.get(reference);
  switch (cell.kind) {
    case "unknown": {
      // What the run stored in it may be replaced. What the run only learnt about it still holds.
      const fields = cell.fields.filter(
        ([name, value]) => name.startsWith(OWN_FIELD_PREFIX) || name.startsWith(" ") || isUnknown(heap, value),
      );
      if (fields.length < cell.fields.length && !run.world.cooperative) heap.set(reference, { ...cell, fields });
      return;
    }
    case "object":
      escapeObject(run, reference, cell, add);
      return;
    case "channel":
      if (cell.escaped) return;
      cell.buffer.forEach(add);
      heap.set(reference, { ...cell, escaped: true });
      if (cell.identity.made && !cell.identity.made.expression.internal) {
        run.world.notes.escaped.add(cell.identity.made.by.site);
        run.world.notes.channelEscapes++;
      }
      return;
    case "list":
      if (cell.escaped) return;
      cell.items.forEach(add);
      // A slice keeps its length whoever has it. An array does not.
      if (run.world.cooperative) forget(run, reference);
      else heap.set(reference, { ...cell, escaped: true, items: cell.items.map((item) => blurConstant(run, item)) });
      return;
    case "map":
      cell.entries.flat().forEach(add);
      forget(run, reference);
  }
}

function escapeObject(run: Run, object: Reference, cell: Readonly<ObjectCell>, add: (value: Value) => void): void {
  const { heap } = run.state;
  const hook = cell.shape?.onEscape;
  if (hook) {
    if (cell.escaped) return;
    heap.set(object, { ...cell, escaped: true });
    if (hook.body.length > 0) startTask(run, hook, { boxes: [], self: object, arguments: [] }, undefined);
    return;
  }
  const fields = cell.fields.filter(([name, value]) => !isConstant(value) || name.startsWith(OWN_FIELD_PREFIX));
  if (cell.escaped && fields.length === cell.fields.length) return;
  for (const [, value] of fields) add(value);
  heap.set(object, { ...cell, fields, escaped: true, open: true });
  // Its methods may use the globals.
  if (cell.shape && !fields.some(([name]) => name.startsWith(OWN_FIELD_PREFIX))) escapeAllGlobals(run, add);
}

function blurConstant(run: Run, value: Value): Value {
  return isConstant(value) ? unknown(run.state.heap, Origin.overwritten) : value;
}

/** Turns a collection into an unknown one, for all who refer to it. */
function forget(run: Run, collection: Reference): void {
  const { heap } = run.state;
  heap.set(collection, heap.get(unknown(heap, Origin.overwritten, { present: true })));
}
