import { OWN_FIELD_PREFIX, type Variable } from "../../model/program.js";
import { type Cell, type Fields, forEachPart, type Heap, reachableFrom, type UnknownCell } from "./heap.js";
import { Lookahead } from "./lookahead.js";
import type { World } from "./run.js";
import { currentLine, type State, type Task, topFrame } from "./state.js";
import { isConstant, isKind, type Reference, type Value } from "./value.js";

export interface Fingerprint {
  readonly key: number;
  readonly work: number;
  /** Being coarse, it left something out. */
  readonly isLossy: boolean;
}

/** Numbers things in the order in which they are first seen, for one exploration. */
export class Names {
  private readonly ids = new Map<unknown, number>();
  private ordered: { readonly globals: State["globals"]; readonly variables: readonly Variable[] } | undefined;

  of(thing: unknown): number {
    let id = this.ids.get(thing);
    if (id === undefined) this.ids.set(thing, (id = this.ids.size));
    return id;
  }

  /** Most states share their globals with the one before. */
  inOrder(globals: State["globals"]): readonly Variable[] {
    if (this.ordered?.globals !== globals) {
      this.ordered = { globals, variables: [...globals.keys()].sort((a, b) => this.of(a) - this.of(b)) };
    }
    return this.ordered.variables;
  }
}

/**
 * A hash that is equal for states with the same future: cells are numbered as they are reached, and dead slots and
 * unknowns that nothing is known about are left out. The cells that it does not reach are dropped from the heap.
 * `isCoarse` leaves out all that has been learnt about unknown data. A collision could only hide runs, never invent one.
 */
export function fingerprint(
  state: State,
  names: Names,
  { cooperative, lookahead }: World,
  isCoarse: boolean,
): Fingerprint {
  const { heap, tasks, globals } = state;
  const hasher = new Hasher(heap, names, cooperative ? undefined : fieldsInUse(state, lookahead), isCoarse);
  for (const task of cooperative ? tasks : tasks.toSorted(byPosition)) hasher.task(task);
  for (const variable of names.inOrder(globals)) hasher.field(variable, globals.get(variable));
  hasher.mix(
    Number(state.globalsEscaped) +
      2 * Number(state.rootSlept) +
      4 * Number(state.guessedLength) +
      8 * Number(state.isEnding),
  );
  return hasher.finish();
}

/** Whether some task may yet read a field of this name. Boxes, items and the runtime's own state always count. */
function fieldsInUse({ tasks }: State, lookahead: Lookahead): (field: string) => boolean {
  const answers = new Map<string, boolean>();
  return (field) => {
    let answer = answers.get(field);
    if (answer === undefined) {
      answer =
        !/^\w+$/.test(field) || tasks.some(({ frames }) => frames.some((frame) => lookahead.isReadAhead(frame, field)));
      answers.set(field, answer);
    }
    return answer;
  };
}

function byPosition(a: Task, b: Task): number {
  const [first, second] = [topFrame(a), topFrame(b)];
  return first.code.id - second.code.id || first.line - second.line || Number(a.parked) - Number(b.parked);
}

/** Marks a cell that stays in the heap and out of the hash. */
const KEPT = -1;

class Hasher {
  private high = 0x811c9dc5;
  private low = 0x9e3779b9;
  private work = 0;
  private isLossy = false;
  private readonly unused: Value[] = [];
  private readonly numbered: Reference[] = [];
  /** By address: a cell's place in `numbered` counted from 1, or `KEPT`, or 0 until it is reached. */
  private readonly marks: number[];

  constructor(
    private readonly heap: Heap,
    private readonly names: Names,
    private readonly isInUse: ((field: string) => boolean) | undefined,
    private readonly isCoarse: boolean,
  ) {
    this.marks = new Array<number>(heap.extent).fill(0);
  }

  mix(word: number): void {
    this.high = Math.imul(this.high ^ word, 0x01000193) ^ (this.high >>> 15);
    this.low = (Math.imul(this.low, 0x85ebca6b) + word + 1) ^ (this.low >>> 13);
  }

  task({ id, status, parked, headStart, frames }: Task): void {
    this.name(status);
    this.mix(Number(parked) + 2 * Number(headStart) + 4 * Number(id === 0) + 8 * frames.length);
    for (const frame of frames) {
      this.mix(frame.code.id);
      this.mix(2 * frame.line + Number(frame.mustLeave !== undefined));
      this.work += 1 + frame.deferred.length;
      const { live } = currentLine(frame);
      for (const slot of live) this.value(frame.slots[slot]);
      this.mix(frame.deferred.length);
      for (const call of frame.deferred) {
        this.value(call.callee);
        this.value(call.self);
        this.values(call.arguments);
      }
      if (frame.thrown) this.value(frame.thrown.value);
    }
  }

  field(name: unknown, value: Value): void {
    if (this.isBlank(value) || this.leavesOut(value)) return;
    this.name(name);
    this.value(value);
  }

  finish(): Fingerprint {
    for (const reference of this.numbered) this.cell(this.heap.get(reference));
    const keep = (value: Value): void => {
      if (isKind(value, "reference") && !this.keep(value)) return;
      if (!isConstant(value)) this.unused.push(value);
    };
    for (const value of this.unused) {
      if (isKind(value, "reference")) this.keep(value);
      forEachPart(this.heap, value, keep);
    }
    const work = this.work + this.heap.keepOnly(this.marks);
    return { key: (this.high >>> 0) * 0x200000 + (this.low >>> 11), work, isLossy: this.isLossy };
  }

  /** Gives whether the cell is reached for the first time. */
  private keep({ address }: Reference): boolean {
    if (this.marks[address]) return false;
    this.marks[address] = KEPT;
    return true;
  }

  private name(thing: unknown): void {
    this.mix(this.names.of(thing));
  }

  private values(values: readonly Value[]): void {
    this.mix(values.length);
    for (const value of values) this.value(value);
  }

  private value(value: Value): void {
    if (isConstant(value)) {
      this.name(value);
      return;
    }
    if (this.leavesOut(value)) {
      this.mix(-1);
      return;
    }
    switch (value.kind) {
      case "reference":
        this.mix(this.isBlank(value) ? -1 : -2 - this.number(value));
        break;
      case "closure":
        this.name(value.routine);
        this.values(value.boxes);
        break;
      case "pointer":
        this.name(value.field);
        this.value(value.object);
        break;
      case "derived":
        this.name(value.operator);
        this.values(value.operands);
        break;
      case "fault":
        this.name(value.at.site);
        break;
      case "exit":
        this.name(value);
    }
  }

  private number(reference: Reference): number {
    const mark = this.marks[reference.address] ?? 0;
    return mark > 0 ? mark : (this.marks[reference.address] = this.numbered.push(reference));
  }

  /** Whether a value is an unknown with nothing learnt about it or its parts. If so its cells are kept all the same. */
  private isBlank(value: Value, depth = 0): boolean {
    if (!isKind(value, "reference") || depth > 8 || (this.marks[value.address] ?? 0) > 0) return false;
    const cell = this.heap.get(value);
    if (cell.kind !== "unknown" || cell.known || cell.answers.size > 0 || cell.max < Infinity) return false;
    if (cell.min > (cell.isLength ? 0 : -Infinity)) return false;
    for (const field of cell.fields) if (!this.isBlank(field[1], depth + 1)) return false;
    this.keep(value);
    return true;
  }

  private leavesOut(value: Value): boolean {
    if (!this.isCoarse || !this.isMereData(value) || this.isBlank(value) || this.holdsState(value)) return false;
    this.unused.push(value);
    return (this.isLossy = true);
  }

  /** Whether the run keeps something of its own in an unknown value, such as a lock that it has taken. */
  private holdsState(value: Value): boolean {
    return [...reachableFrom(this.heap, [value])].some((part) => !this.isMereData(part));
  }

  private isMereData(value: Value): boolean {
    if (isKind(value, "derived")) return true;
    const cell = this.heap.cellOf(value);
    return cell?.kind === "unknown" && cell.fields.every(([name]) => !name.startsWith(OWN_FIELD_PREFIX));
  }

  private fields(fields: Fields, areUnsetUnknown: boolean): void {
    for (const [name, value] of fields) {
      if (this.isInUse && this.isMereData(value) && !this.isInUse(name)) {
        this.unused.push(value);
      } else if (areUnsetUnknown) {
        this.field(name, value);
      } else {
        this.name(name);
        this.value(value);
      }
    }
  }

  private facts({ min, max, origin, answers }: Readonly<UnknownCell>): void {
    this.mix(-1 - origin);
    if (min > -Infinity || max < Infinity) this.values([min, max]);
    answers.forEach((answer, test) => {
      this.mix(2 * this.names.of(test) + Number(answer));
    });
  }

  private cell(cell: Readonly<Cell>): void {
    this.name(cell.kind);
    switch (cell.kind) {
      case "object":
        this.name(cell.shape);
        this.mix(
          Number(cell.open) +
            2 * Number(cell.escaped) +
            4 * Number(cell.volatile) +
            8 * Number(cell.stale !== undefined),
        );
        this.fields(cell.fields, cell.open);
        break;
      case "unknown":
        this.work += cell.answers.size;
        if (cell.known) this.name(cell.known.value);
        else this.facts(cell);
        this.fields(cell.fields, true);
        break;
      case "list":
        this.mix(Number(cell.escaped));
        this.values(cell.items);
        break;
      case "map":
        this.mix(cell.entries.length);
        for (const entry of cell.entries) this.values(entry);
        break;
      case "channel":
        this.name(cell.identity.made?.by.site);
        this.name(cell.closed?.ending);
        this.mix(Number(cell.armed) + 2 * Number(cell.escaped));
        this.values([cell.identity.capacity, cell.follows, ...cell.buffer]);
    }
  }
}
