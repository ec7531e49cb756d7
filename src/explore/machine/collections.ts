import { resolve, same } from "./arithmetic.js";
import { escape } from "./escape.js";
import { readField, writeField } from "./fields.js";
import { Origin, type Heap, type ListCell, type MapCell } from "./heap.js";
import { STOP, type Run } from "./run.js";
import { unknownLength } from "./size.js";
import { isRepeating } from "./state.js";
import { atLeast, derive, describe, homeOf, isUnknown, materialize, originOf, unknown } from "./unknown.js";
import { isConstant, isKind, isNullish, type Reference, type Value } from "./value.js";

/** How far a number or a collection may grow in a loop with no bound, before it becomes unknown. */
export const GROWTH_LIMIT = 6;

export function newList(heap: Heap, items: readonly Value[]): Reference {
  return heap.allocate({ kind: "list", items, escaped: false });
}

type View =
  | { readonly kind: "list"; readonly reference: Reference; readonly cell: Readonly<ListCell> }
  | { readonly kind: "map"; readonly reference: Reference; readonly cell: Readonly<MapCell> }
  | { readonly kind: "other"; readonly value: Value };

function view(heap: Heap, given: Value): View {
  const value = materialize(heap, resolve(heap, given));
  if (!isKind(value, "reference")) return { kind: "other", value };
  const cell = heap.get(value);
  if (cell.kind === "list") return { kind: "list", reference: value, cell };
  return cell.kind === "map" ? { kind: "map", reference: value, cell } : { kind: "other", value };
}

/** The items of a list or of nil; `undefined` for anything else. */
export function itemsOf(heap: Heap, given: Value): readonly Value[] | undefined {
  const list = view(heap, given);
  if (list.kind === "list") return list.cell.items;
  return list.kind === "other" && isNullish(list.value) ? [] : undefined;
}

/** Stops following some values, and gives an unknown in place of what was to be made from them. */
function giveUp(run: Run, values: readonly Value[], origin: Origin = Origin.untracked): Value {
  for (const value of values) escape(run, value);
  return unknown(run.state.heap, origin);
}

export function lengthOf(run: Run, collection: Value): Value {
  const { heap } = run.state;
  const found = view(heap, collection);
  if (found.kind !== "other") return found.kind === "list" ? found.cell.items.length : found.cell.entries.length;
  const { value } = found;
  if (isConstant(value)) return typeof value === "string" ? lengthOfText(run, value) : 0;
  const cell = heap.cellOf(value);
  if (cell?.kind === "channel")
    return cell.escaped ? unknown(heap, Origin.untracked, { isLength: true }) : cell.buffer.length;
  return cell?.kind === "object" ? readField(run, value, "length") : unknownLength(heap, value);
}

function lengthOfText(run: Run, text: string): number {
  return run.world.cooperative ? text.length : Buffer.byteLength(text);
}

/** The position of a key; -1 when it is absent; `undefined` when that cannot be told. */
function find(heap: Heap, { entries }: Readonly<MapCell>, key: Value): number | undefined {
  const matches = entries.map(([other]) => same(heap, resolve(heap, other), key));
  const position = matches.indexOf(true);
  return position < 0 && matches.includes(undefined) ? undefined : position;
}

function elementName(key: Value): string | undefined {
  if (isConstant(key)) return typeof key === "string" ? key : `[${String(key)}]`;
  return undefined;
}

export function readItem(run: Run, collection: Value, givenKey: Value, missing: () => Value): Value {
  const { heap } = run.state;
  const key = resolve(heap, givenKey);
  const found = view(heap, collection);
  if (found.kind === "list") {
    const { items } = found.cell;
    if (typeof key !== "number") return giveUp(run, items, Origin.overwritten);
    if (key >= 0 && key < items.length) return items[key];
    if (run.world.cooperative) return missing();
    throw STOP;
  }
  if (found.kind === "map") {
    const position = find(heap, found.cell, key);
    if (position === undefined)
      return giveUp(
        run,
        found.cell.entries.map(([, value]) => value),
        Origin.overwritten,
      );
    return position < 0 ? missing() : found.cell.entries[position]?.[1];
  }
  if (isNullish(found.value)) return missing();
  const name = elementName(key);
  if (name !== undefined && !isConstant(found.value)) return readField(run, found.value, name);
  return isUnknown(heap, found.value)
    ? materialize(heap, derive(heap, "item", [found.value, key]))
    : giveUp(run, [found.value]);
}

export function writeItem(run: Run, collection: Value, givenKey: Value, value: Value): void {
  const { heap } = run.state;
  const key = resolve(heap, givenKey);
  const found = view(heap, collection);
  if (found.kind === "map") {
    const { entries } = found.cell;
    // Keys that cannot be compared are taken to differ.
    const position = find(heap, found.cell, key) ?? -1;
    const entry = [key, value] as const;
    heap.set(found.reference, {
      kind: "map",
      entries: position < 0 ? [...entries, entry] : entries.with(position, entry),
    });
    limitGrowth(run, found.reference, position < 0 ? entries.length + 1 : 0);
  } else if (found.kind === "list" && typeof key === "number" && key >= 0 && key <= found.cell.items.length) {
    heap.set(found.reference, { ...found.cell, items: found.cell.items.toSpliced(key, 1, value) });
    if (found.cell.escaped) escape(run, value);
  } else if (found.kind === "other" && isConstant(key)) {
    writeField(run, found.value, elementName(key) ?? "", value);
  } else {
    giveUp(run, [collection, key, value]);
    forgetItem(heap, collection, key);
  }
}

/** An item of an unknown collection has changed, so the next read must not give the last one's value. */
function forgetItem(heap: Heap, collection: Value, key: Value): void {
  const item = isUnknown(heap, collection) ? derive(heap, "item", [materialize(heap, collection), key]) : undefined;
  const [home, cell] = homeOf(heap, item) ?? [];
  if (!home || !cell) return;
  const names = [describe(item, home), elementName(key)];
  heap.set(home, { ...cell, fields: cell.fields.filter(([name]) => !names.includes(name)) });
}

function limitGrowth(run: Run, collection: Reference, length: number): void {
  if (length <= GROWTH_LIMIT || !isRepeating(run.task)) return;
  const { heap } = run.state;
  escape(run, collection);
  heap.set(collection, heap.get(unknown(heap, Origin.untracked, { present: true })));
}

export function concat(run: Run, first: Value, second: Value): Value {
  const { heap } = run.state;
  const [head, tail] = [itemsOf(heap, first), itemsOf(heap, second)];
  if (head?.length === 0 && isUnknown(heap, second)) return second;
  if (!head || !tail) {
    return giveUp(run, [first, second], atLeast(atLeast(originOf(heap, first), originOf(heap, second)), Origin.opaque));
  }
  if (tail.length === 0 && isNullish(first)) return first;
  const list = newList(heap, [...head, ...tail]);
  limitGrowth(run, list, head.length + tail.length);
  return list;
}

export function slice(run: Run, list: Value, givenFrom: Value, givenTo: Value): Value {
  const { heap } = run.state;
  const [from = 0, to] = [resolve(heap, givenFrom), resolve(heap, givenTo)];
  if (from === 0 && to === undefined && !run.world.cooperative) return list;
  const items = itemsOf(heap, list);
  if (!items) return derive(heap, "slice", [list, from, to]);
  const isExact = typeof from === "number" && (to === undefined || (typeof to === "number" && to <= items.length));
  return isExact ? newList(heap, items.slice(from, to)) : giveUp(run, items, Origin.overwritten);
}

export function push(run: Run, list: Value, item: Value): Value {
  const found = view(run.state.heap, list);
  if (found.kind !== "list") return giveUp(run, [item], Origin.opaque);
  const items = [...found.cell.items, item];
  run.state.heap.set(found.reference, { ...found.cell, items });
  if (found.cell.escaped) escape(run, item);
  limitGrowth(run, found.reference, items.length);
  return items.length;
}

export function has(run: Run, collection: Value, key: Value): Value {
  const { heap } = run.state;
  const found = view(heap, collection);
  if (found.kind === "other" && isNullish(found.value)) return false;
  const position = found.kind === "map" ? find(heap, found.cell, resolve(heap, key)) : undefined;
  // Stores into an unknown map are not followed, so neither answer may be remembered or relied on.
  return position === undefined
    ? unknown(heap, atLeast(originOf(heap, collection), Origin.overwritten))
    : position >= 0;
}

export function remove(run: Run, collection: Value, givenKey: Value): Value {
  const { heap } = run.state;
  const key = resolve(heap, givenKey);
  const found = view(heap, collection);
  if (found.kind === "list" && typeof key === "number") {
    heap.set(found.reference, { ...found.cell, items: found.cell.items.toSpliced(key, 1) });
    return found.cell.items.at(key);
  }
  const position = found.kind === "map" ? find(heap, found.cell, key) : undefined;
  if (found.kind === "other") forgetItem(heap, collection, key);
  if (found.kind !== "map" || position === undefined) return giveUp(run, [collection], Origin.overwritten);
  heap.set(found.reference, { kind: "map", entries: found.cell.entries.filter((_, index) => index !== position) });
  return found.cell.entries[position]?.[1];
}

export function clear(run: Run, collection: Value): void {
  const found = view(run.state.heap, collection);
  if (found.kind === "list") run.state.heap.set(found.reference, { ...found.cell, items: [] });
  else if (found.kind === "map") run.state.heap.set(found.reference, { kind: "map", entries: [] });
}
