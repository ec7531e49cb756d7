import { OWN_FIELD_PREFIX } from "../../model/program.js";
import { codeOf } from "../code/compile.js";
import { isReadAhead } from "../code/outlook.js";
import { reachableFrom, type Cell, type Fields, type Heap } from "./heap.js";
import { currentLine, topFrame, type Frame, type State, type Task } from "./state.js";
import { isConstant, isKind, type Reference, type Value } from "./value.js";

/** Numbers things in the order in which they are first seen, for one exploration. */
export class Names {
  private readonly ids = new Map<unknown, number>();

  of(thing: unknown): number {
    let id = this.ids.get(thing);
    if (id === undefined) this.ids.set(thing, (id = this.ids.size));
    return id;
  }
}

/**
 * A hash that is equal for states with the same future: cells are numbered as they are reached, and dead slots and
 * unknowns that nothing is known about are left out. The cells that it does not reach are dropped from the heap.
 * A collision could only hide runs, never invent one.
 */
export function fingerprint(state: State, names: Names, cooperative: boolean): { key: number; work: number } {
  const hasher = new Hasher(state.heap, names, cooperative ? () => true : fieldsInUse(state));
  for (const task of cooperative ? state.tasks : state.tasks.toSorted(byPosition)) hasher.task(task);
  const globals = [...state.globals].sort(([a], [b]) => names.of(a) - names.of(b));
  for (const [variable, value] of globals) hasher.field(variable, value);
  hasher.mix(Number(state.globalsEscaped) + 2 * Number(state.rootSlept) + 4 * Number(state.guessedLength));
  return hasher.finish();
}

/** Whether some task may yet read a field of this name. Boxes, items and the runtime's own state always count. */
function fieldsInUse({ tasks }: State): (field: string) => boolean {
  const answers = new Map<string, boolean>();
  const reads = (field: string, { code, line, deferred }: Frame): boolean =>
    isReadAhead(code, line, field) ||
    deferred.some(({ callee }) => isKind(callee, "closure") && isReadAhead(codeOf(callee.routine), 0, field));
  return (field) => {
    let answer = answers.get(field);
    if (answer === undefined) {
      answer = !/^\w+$/.test(field) || tasks.some(({ frames }) => frames.some((frame) => reads(field, frame)));
      answers.set(field, answer);
    }
    return answer;
  };
}

function byPosition(a: Task, b: Task): number {
  const [first, second] = [topFrame(a), topFrame(b)];
  return first.code.id - second.code.id || first.line - second.line || Number(a.parked) - Number(b.parked);
}

class Hasher {
  private high = 0x811c9dc5;
  private low = 0x9e3779b9;
  private work = 0;
  private readonly unused: Value[] = [];
  private readonly numbers = new Map<Reference, number>();
  private readonly reached = new Map<Reference, Readonly<Cell>>();

  constructor(
    private readonly heap: Heap,
    private readonly names: Names,
    private readonly isInUse: (field: string) => boolean,
  ) {}

  mix(word: number): void {
    this.high = Math.imul(this.high ^ word, 0x01000193) ^ (this.high >>> 15);
    this.low = (Math.imul(this.low, 0x85ebca6b) + word + 1) ^ (this.low >>> 13);
  }

  task({ id, status, parked, headStart, frames }: Task): void {
    this.name(status);
    this.mix(Number(parked) + 2 * Number(headStart) + 4 * Number(id === 0) + 8 * frames.length);
    for (const frame of frames) {
      this.name(frame.code);
      this.mix(frame.line);
      this.work += 1 + frame.deferred.length;
      const { live } = currentLine(frame);
      for (const slot of live) this.value(frame.slots[slot]);
      this.mix(frame.deferred.length);
      for (const call of frame.deferred) this.values([call.callee, call.self, ...call.arguments]);
      if (frame.thrown) this.value(frame.thrown.value);
    }
  }

  field(name: unknown, value: Value): void {
    if (this.isBlank(value)) return;
    this.name(name);
    this.value(value);
  }

  finish(): { key: number; work: number } {
    for (const reference of this.numbers.keys()) this.cell(this.heap.get(reference));
    for (const value of reachableFrom(this.heap, this.unused))
      if (isKind(value, "reference")) this.reached.set(value, this.heap.get(value));
    this.heap.keepOnly(this.reached);
    return { key: (this.high >>> 0) * 0x200000 + (this.low >>> 11), work: this.work + this.reached.size };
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
    let number = this.numbers.get(reference);
    if (number === undefined) {
      this.numbers.set(reference, (number = this.numbers.size));
      this.reached.set(reference, this.heap.get(reference));
    }
    return number;
  }

  /** Whether a value is an unknown with nothing learnt about it or its parts. If so its cells are kept all the same. */
  private isBlank(value: Value, depth = 0): boolean {
    if (!isKind(value, "reference") || depth > 8) return false;
    const cell = this.heap.get(value);
    if (cell.kind !== "unknown" || cell.known || cell.answers.size > 0 || cell.max < Infinity) return false;
    if (cell.min > (cell.isLength ? 0 : -Infinity)) return false;
    if (!cell.fields.every(([, part]) => this.isBlank(part, depth + 1))) return false;
    this.reached.set(value, cell);
    return true;
  }

  private isMereData(value: Value): boolean {
    if (isKind(value, "derived")) return true;
    const cell = this.heap.cellOf(value);
    return cell?.kind === "unknown" && cell.fields.every(([name]) => !name.startsWith(OWN_FIELD_PREFIX));
  }

  private fields(fields: Fields, areUnsetUnknown: boolean): void {
    for (const [name, value] of fields) {
      if (this.isMereData(value) && !this.isInUse(name)) {
        this.unused.push(value);
      } else if (areUnsetUnknown) {
        this.field(name, value);
      } else {
        this.name(name);
        this.value(value);
      }
    }
  }

  private cell(cell: Readonly<Cell>): void {
    this.name(cell.kind);
    switch (cell.kind) {
      case "object":
        this.name(cell.shape);
        this.mix(Number(cell.open) + 2 * Number(cell.escaped) + 4 * Number(cell.volatile));
        this.fields(cell.fields, cell.open);
        break;
      case "unknown":
        this.work += cell.answers.size;
        this.values(cell.known ? [cell.known.value] : [cell.min, cell.max, cell.origin]);
        for (const [test, answer] of cell.known ? [] : cell.answers) this.mix(2 * this.names.of(test) + Number(answer));
        this.fields(cell.fields, true);
        break;
      case "list":
        this.mix(Number(cell.escaped));
        this.values(cell.items);
        break;
      case "map":
        this.values(cell.entries.flat());
        break;
      case "channel":
        this.name(cell.identity.made?.by.site);
        this.name(cell.closed?.ending);
        this.mix(Number(cell.armed) + 2 * Number(cell.escaped));
        this.values([cell.identity.capacity, cell.follows, ...cell.buffer]);
    }
  }
}
