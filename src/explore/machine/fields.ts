import { Use } from "../../facts/summary.js";
import { OWN_FIELD_PREFIX } from "../../model/program.js";
import { resolve } from "./arithmetic.js";
import { escape, isExposed, isKeptPrivate } from "./escape.js";
import { findField, type Heap, type ObjectCell, Origin, withField, withFields } from "./heap.js";
import { type Run, STOP } from "./run.js";
import { materialize, partOf, unknown } from "./unknown.js";
import { BOXED, isConstant, isKind, isNullish, type Reference, type Value } from "./value.js";

export function newObject(heap: Heap, traits: Partial<ObjectCell>): Reference {
  const { shape, fields = [], open = false, escaped = false, stale } = traits;
  return heap.allocate({ kind: "object", shape, fields, open, escaped, volatile: false, stale });
}

/** The thing whose fields a value gives access to. Going through nil is a bug, but not one of ours. */
export function holderOf(run: Run, value: Value): Value {
  const holder = materialize(run.state.heap, resolve(run.state.heap, value));
  if (isNullish(holder)) throw STOP;
  return isKind(holder, "pointer") ? holderOf(run, readField(run, holder.object, holder.field)) : holder;
}

export function readField(run: Run, value: Value, name: string): Value {
  const { heap } = run.state;
  const holder = holderOf(run, value);
  const cell = heap.cellOf(holder);
  const field = cell && "fields" in cell ? findField(cell.fields, name) : undefined;
  if (field) {
    const mayHaveChanged = cell?.kind === "object" && cell.volatile && isConstant(resolve(heap, field[1]));
    return mayHaveChanged ? unknown(heap, Origin.untracked) : field[1];
  }
  if (name.startsWith(OWN_FIELD_PREFIX)) return 0;
  if (!isKind(holder, "reference")) return unknown(heap, isKind(holder, "fault") ? Origin.untracked : Origin.opaque);
  if (cell?.kind === "object") return unsetField(run, holder, cell, name);
  return partOf(heap, holder, name, (origin) => unknown(heap, origin));
}

function unsetField(
  { state: { heap }, world }: Run,
  object: Reference,
  cell: Readonly<ObjectCell>,
  name: string,
): Value {
  const { shape, stale } = cell;
  const use = stale ? world.slice.facts.effects.useOfField(stale, shape, name) : 0;
  const escaped = (cell.escaped && !isKeptPrivate(world, cell, name)) || (use & Use.writes) !== 0;
  const open = cell.open || (escaped && !shape?.onEscape) || (use & Use.writes) !== 0;
  const fallback = shape?.fieldDefault(name) ?? { constant: undefined };
  let value: Value;
  if (typeof fallback === "object" && "inline" in fallback) {
    const isTaken = (use & Use.takes) !== 0;
    value = newObject(heap, { shape: fallback.inline, open: open || isTaken, escaped: escaped || isTaken, stale });
  } else {
    const routine = typeof fallback === "string" || fallback.constant === undefined ? shape?.method(name) : undefined;
    if (routine && !routine.nested) return { kind: "closure", routine, boxes: [] };
    if (typeof fallback === "object" && !open) return fallback.constant;
    value = unknown(heap, fallback === "untracked" ? Origin.untracked : escaped ? Origin.overwritten : Origin.opaque);
  }
  heap.set(object, withFields(cell, withField(cell.fields, name, value)));
  return value;
}

export function writeField(run: Run, target: Value, name: string, value: Value): void {
  const { heap } = run.state;
  const holder = holderOf(run, target);
  const cell = heap.cellOf(holder);
  if (!isKind(holder, "reference") || !cell || !("fields" in cell)) {
    escape(run, value);
    return;
  }
  const isOwn = name.startsWith(OWN_FIELD_PREFIX);
  // A lock that was taken and released leaves no mark.
  const isUnset = isOwn && (value === 0 || (value === false && !run.world.cooperative));
  const fields = isUnset ? cell.fields.filter(([other]) => other !== name) : withField(cell.fields, name, value);
  heap.set(holder, withFields(cell, fields));
  if (isExposed(cell) && !isOwn && !isKeptPrivate(run.world, cell, name)) escape(run, value);
}

export function readPointee(run: Run, given: Value): Value {
  const pointer = resolve(run.state.heap, given);
  if (isKind(pointer, "pointer")) return readField(run, pointer.object, pointer.field);
  const holder = holderOf(run, pointer);
  const cell = run.state.heap.cellOf(holder);
  // An unknown pointer stands for what it points to, until something is stored through it.
  const stored = cell?.kind === "unknown" ? findField(cell.fields, BOXED) : undefined;
  return stored ? stored[1] : holder;
}

export function writePointee(run: Run, given: Value, value: Value): void {
  const { heap } = run.state;
  const pointer = resolve(heap, given);
  if (isKind(pointer, "pointer")) {
    writeField(run, pointer.object, pointer.field, value);
    return;
  }
  const holder = holderOf(run, pointer);
  const [target, source] = [heap.cellOf(holder), heap.cellOf(value)];
  if (target?.kind !== "object" || !isKind(holder, "reference")) {
    writeField(run, holder, BOXED, value);
  } else if (source?.kind === "object") {
    heap.set(holder, { ...target, fields: source.fields, open: source.open, stale: source.stale });
    if (isExposed(target)) for (const [, part] of source.fields) escape(run, part);
  } else {
    heap.set(holder, { ...target, fields: [], open: true });
  }
}

export function copyStruct(heap: Heap, value: Value): Value {
  const cell = heap.cellOf(value);
  if (cell?.kind !== "object" || cell.shape?.onEscape) return value;
  const fields = cell.fields.map(([name, part]): [string, Value] => {
    const fallback = cell.shape?.fieldDefault(name) ?? "unknown";
    return [name, typeof fallback === "object" && "inline" in fallback ? copyStruct(heap, part) : part];
  });
  return newObject(heap, { shape: cell.shape, fields, open: cell.open || cell.escaped, stale: cell.stale });
}
