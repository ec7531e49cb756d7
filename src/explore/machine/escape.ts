import { capturesOf, scopeOf } from "../../facts/scope.js";
import { OWN_FIELD_PREFIX, type Routine, type Variable } from "../../model/program.js";
import { channelCell } from "./channels.js";
import { newBox, startTask } from "./frames.js";
import { type Cell, findField, forEachPart, type ObjectCell, Origin, withField } from "./heap.js";
import { declarationOf } from "./relevance.js";
import type { Run, World } from "./run.js";
import { isUnknown, unknown } from "./unknown.js";
import { BOXED, type Closure, isConstant, isKind, type Reference, type Value } from "./value.js";

/** Whether unseen code can get at what is stored in a cell. */
export function isExposed(cell: Readonly<Cell>): boolean {
  if (cell.kind === "object") return cell.escaped && !cell.shape?.onEscape;
  return cell.kind === "unknown" || (cell.kind !== "map" && cell.escaped);
}

/** A made-up caller stands for all of an object's users, so no other code can change the object's private fields. */
export function isKeptPrivate({ slice }: World, cell: Readonly<Cell>, field: string): boolean {
  return slice.spent !== undefined && cell.kind === "object" && cell.shape?.isPrivate?.(field) === true;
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
  const table = run.world.slice.facts.effects;
  const effects = table.of(routine);
  for (const variable of table.globals) if (table.useOfGlobal(effects, variable)) escapeGlobal(run, variable, add);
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
  const isKept = (name: string): boolean => isKeptPrivate(run.world, cell, name);
  const fields = cell.fields.filter(
    ([name, value]) => !isConstant(value) || name.startsWith(OWN_FIELD_PREFIX) || isKept(name),
  );
  if (cell.escaped && fields.length === cell.fields.length) return;
  for (const [name, value] of fields) if (!isKept(name) && !isOutOfReach(run, cell, name, value)) add(value);
  heap.set(object, { ...cell, fields, escaped: true });
  // Its methods may use the globals.
  if (cell.shape && !fields.some(([name]) => name.startsWith(OWN_FIELD_PREFIX))) escapeAllGlobals(run, add);
}

/** Unseen code reaches a private field only through the package's own entry points, and none may touch this channel. */
function isOutOfReach({ state, world }: Run, { shape }: Readonly<ObjectCell>, field: string, value: Value): boolean {
  const cell = shape?.isPrivate?.(field) ? channelCell(state.heap, value) : undefined;
  const channel = cell && declarationOf(world, cell);
  return channel !== undefined && world.slice.facts.rightsThroughOwner(channel) === 0;
}

function blurConstant(run: Run, value: Value): Value {
  return isConstant(value) ? unknown(run.state.heap, Origin.overwritten) : value;
}

/** Turns a collection into an unknown one, for all who refer to it. */
function forget(run: Run, collection: Reference): void {
  const { heap } = run.state;
  heap.set(collection, heap.get(unknown(heap, Origin.overwritten, { present: true })));
}
