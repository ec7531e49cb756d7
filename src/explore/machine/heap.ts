import type { Footprint } from "../../facts/effects.js";
import type { Constant, MakeChannel } from "../../model/expression.js";
import type { Party } from "../../model/finding.js";
import type { Shape } from "../../model/program.js";
import type { Ending } from "../../model/statement.js";
import { isConstant, isKind, type Reference, type Value } from "./value.js";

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
  /** Of the code that was stepped over while it could reach the object. An unset field that it writes is unknown. */
  stale: Footprint | undefined;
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
  untracked: 3,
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
  let at = 0;
  while ((fields[at]?.[0] ?? name) < name) at++;
  return fields.toSpliced(at, fields[at]?.[0] === name ? 1 : 0, [name, value]);
}

/** Spelt out, since a spread would give the copy a hidden class of its own and slow down every reader of cells. */
export function withFields(cell: Readonly<ObjectCell | UnknownCell>, fields: Fields): Cell {
  if (cell.kind === "object") {
    const { kind, shape, open, escaped, volatile, stale } = cell;
    return { kind, shape, fields, open, escaped, volatile, stale };
  }
  const { kind, origin, isLength, known, min, max, answers } = cell;
  return { kind, origin, isLength, fields, known, min, max, answers };
}

/** Cells are never changed in place, so a copy of the heap shares them. */
export class Heap {
  /** No address below this is free. */
  private firstFree = 0;

  constructor(
    private references: (Reference | undefined)[] = [],
    private cells: (Readonly<Cell> | undefined)[] = [],
    private nextId = 0,
  ) {}

  /** One more than the highest address in use. */
  get extent(): number {
    return this.cells.length;
  }

  clone(): Heap {
    return new Heap(this.references.slice(), this.cells.slice(), this.nextId);
  }

  /** Takes over the cells of a copy, which must not be used again. */
  restore(copy: Heap): void {
    this.references = copy.references;
    this.cells = copy.cells;
    this.firstFree = 0;
  }

  allocate(cell: Cell): Reference {
    while (this.references[this.firstFree]) this.firstFree++;
    const reference: Reference = { kind: "reference", id: this.nextId++, address: this.firstFree };
    this.references[reference.address] = reference;
    this.cells[reference.address] = cell;
    return reference;
  }

  get(reference: Reference): Readonly<Cell> {
    const cell = this.cells[reference.address];
    if (!cell || !this.has(reference)) throw new Error("chanlint: a cell was collected while it was still in use");
    return cell;
  }

  has(reference: Reference): boolean {
    return this.references[reference.address] === reference;
  }

  /** The cell behind a value, if it has one. */
  cellOf(value: Value): Readonly<Cell> | undefined {
    return isKind(value, "reference") ? this.get(value) : undefined;
  }

  set(reference: Reference, cell: Cell): void {
    this.cells[reference.address] = cell;
  }

  channels(): Reference[] {
    return this.references.filter((each): each is Reference => each !== undefined && this.get(each).kind === "channel");
  }

  /** Drops the cells at the addresses that have no mark, and gives how many are left. */
  keepOnly(marks: readonly number[]): number {
    const { references, cells } = this;
    let kept = 0;
    let extent = 0;
    for (let address = 0; address < cells.length; address++) {
      if (marks[address]) {
        kept++;
        extent = address + 1;
      } else {
        references[address] = cells[address] = undefined;
      }
    }
    references.length = cells.length = extent;
    this.firstFree = 0;
    return kept;
  }
}

/** Calls `visit` on each value that a value holds directly. */
export function forEachPart(heap: Heap, value: Value, visit: (part: Value) => void): void {
  if (isConstant(value)) return;
  if (value.kind === "closure") value.boxes.forEach(visit);
  else if (value.kind === "derived") value.operands.forEach(visit);
  else if (value.kind === "pointer") visit(value.object);
  const cell = heap.cellOf(value);
  switch (cell?.kind) {
    case "object":
    case "unknown":
      for (const field of cell.fields) visit(field[1]);
      break;
    case "list":
      cell.items.forEach(visit);
      break;
    case "map":
      for (const entry of cell.entries) entry.forEach(visit);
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
