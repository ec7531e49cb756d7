import type { Constant, MakeChannel } from "../../model/expression.js";
import type { Party } from "../../model/finding.js";
import type { Shape } from "../../model/program.js";
import type { Ending } from "../../model/statement.js";
import { isKind, type Reference, type Value } from "./value.js";

export type Cell = ObjectCell | UnknownCell | ListCell | MapCell | ChannelCell;

export interface ObjectCell {
  readonly kind: "object";
  readonly shape: Shape | undefined;
  fields: Fields;
  /** Its unset fields are unknown. */
  open: boolean;
  escaped: boolean;
  /** A box whose variable unseen code may assign at any time. */
  volatile: boolean;
}

/** Why a value is unknown, from the one that a finding may lean on most to the one that it may not lean on at all. */
export const Origin = {
  /** Chosen freely by a caller or a peer. */
  input: 0,
  /** Given by code that was not run. */
  opaque: 1,
  /** Known once, until code that was not run may have changed it. */
  overwritten: 2,
  /** Fixed by the program in a way that the model lost. */
  murky: 3,
} as const;
export type Origin = (typeof Origin)[keyof typeof Origin];

export interface UnknownCell {
  readonly kind: "unknown";
  readonly origin: Origin;
  readonly isLength: boolean;
  fields: Fields;
  known: { readonly value: Constant } | undefined;
  min: number;
  max: number;
  /** The way each other test of it went, by the test's text. */
  answers: ReadonlyMap<string, boolean>;
}

export interface ListCell {
  readonly kind: "list";
  items: readonly Value[];
  escaped: boolean;
}

export interface MapCell {
  readonly kind: "map";
  entries: readonly (readonly [key: Value, value: Value])[];
}

/** What never changes about a channel. It outlives the cell in the trace. */
export interface ChannelIdentity {
  /** Absent when the channel came from outside, and the run knows it only by having closed it. */
  readonly made?: { readonly expression: MakeChannel; readonly by: Party };
  readonly capacity: number;
  /** The capacity is a guess, so a full buffer proves nothing. */
  readonly guessed: boolean;
}

export interface ChannelCell {
  readonly kind: "channel";
  readonly identity: ChannelIdentity;
  readonly follows: Value;
  buffer: readonly Value[];
  closed: { readonly by: Party | undefined; readonly ending: Ending } | undefined;
  armed: boolean;
  escaped: boolean;
}

/** Sorted by name, so that the order of assignment does not tell two states apart. */
export type Fields = readonly (readonly [name: string, value: Value])[];

export function findField(fields: Fields, name: string): readonly [string, Value] | undefined {
  for (const field of fields) if (field[0] === name) return field;
  return undefined;
}

export function withField(fields: Fields, name: string, value: Value): Fields {
  const after = fields.findIndex(([other]) => other >= name);
  const at = after < 0 ? fields.length : after;
  return fields.toSpliced(at, fields[at]?.[0] === name ? 1 : 0, [name, value]);
}

/** Cells are never changed in place, so a copy of the heap shares them. */
export class Heap {
  constructor(
    private cells = new Map<Reference, Readonly<Cell>>(),
    private nextId = 0,
  ) {}

  clone(): Heap {
    return new Heap(new Map(this.cells), this.nextId);
  }

  allocate(cell: Cell): Reference {
    const reference: Reference = { kind: "reference", id: this.nextId++ };
    this.cells.set(reference, cell);
    return reference;
  }

  get(reference: Reference): Readonly<Cell> {
    const cell = this.cells.get(reference);
    if (!cell) throw new Error("chanlint: a cell was collected while it was still in use");
    return cell;
  }

  has(reference: Reference): boolean {
    return this.cells.has(reference);
  }

  /** The cell behind a value, if it has one. */
  cellOf(value: Value): Readonly<Cell> | undefined {
    return isKind(value, "reference") ? this.get(value) : undefined;
  }

  set(reference: Reference, cell: Cell): void {
    this.cells.set(reference, cell);
  }

  entries(): Iterable<[Reference, Readonly<Cell>]> {
    return this.cells;
  }

  keepOnly(cells: Map<Reference, Readonly<Cell>>): void {
    this.cells = cells;
  }
}

/** Calls `visit` on each value that a value holds directly. */
export function forEachPart(heap: Heap, value: Value, visit: (part: Value) => void): void {
  if (isKind(value, "closure")) value.boxes.forEach(visit);
  else if (isKind(value, "derived")) value.operands.forEach(visit);
  else if (isKind(value, "pointer")) visit(value.object);
  const cell = heap.cellOf(value);
  switch (cell?.kind) {
    case "object":
    case "unknown":
      for (const [, part] of cell.fields) visit(part);
      break;
    case "list":
      cell.items.forEach(visit);
      break;
    case "map":
      cell.entries.flat().forEach(visit);
      break;
    case "channel":
      cell.buffer.forEach(visit);
      visit(cell.follows);
      break;
    case undefined:
  }
}

/** The values, constants aside, that can be reached from some. */
export function reachableFrom(heap: Heap, roots: Iterable<Value>): Set<Value> {
  const reached = new Set<Value>();
  const add = (value: Value): void => {
    if (typeof value === "object" && value) reached.add(value);
  };
  for (const root of roots) add(root);
  for (const value of reached) forEachPart(heap, value, add);
  return reached;
}
