import { type Effects, EffectTable, type Footprint, merge } from "../../facts/effects.js";
import { Trait, Use } from "../../facts/summary.js";
import { OWN_FIELD_PREFIX, type Routine, type Variable } from "../../model/program.js";
import { resolve } from "./arithmetic.js";
import { escape, escapeGlobal } from "./escape.js";
import { readField, writeField } from "./fields.js";
import { findField, forEachPart, type ObjectCell, Origin, type UnknownCell } from "./heap.js";
import type { Run } from "./run.js";
import { noteForeignCall } from "./unjoined-work.js";
import { isUnknown, unknown } from "./unknown.js";
import { BOXED, isConstant, isKind, type Reference, type Value } from "./value.js";
import { writeVariable } from "./variables.js";

const LASTING = Trait.callsUnseen | Trait.dispatches | Trait.blocks | Trait.spawns;

/** Where some code meets the present state: what it can reach, through the variables and fields that it names. */
export class Contact {
  /** The channels that it can get hold of. */
  readonly channels = new Set<Reference>();
  /** The code itself, and the closures and methods that it can reach and call. */
  readonly parts: Effects[];
  /** It can reach a lock that is held, or a wait group that is not at zero. */
  meetsWaiters = false;
  /** It can reach a value that the run knows. Text does not count, as it is beyond the model. */
  seesKnownValue = false;
  waitsOnNil = false;
  /** It can get hold of something whose state the runtime keeps, such as a promise or a timer. */
  meetsRuntime = false;
  private readonly table: EffectTable;
  private readonly inputs: [value: Value, use: number][] = [];
  /** What it takes by name, as against what merely comes with that. */
  private readonly handedOver = new Set<Value>();
  private readonly taken = new Set<Value>();
  private readonly inspected = new Set<Value>();
  private readonly boxesWritten: Reference[] = [];
  private footprint: Footprint;

  constructor(
    private readonly run: Run,
    readonly effects: Effects,
  ) {
    this.table = run.world.slice.facts.effects;
    this.parts = [effects];
    this.footprint = effects;
  }

  /** A value with no variable is an extra argument. */
  addVariable(variable: Variable | undefined, value: Value): void {
    this.waitsOnNil ||= value === null && variable !== undefined && this.effects.own.awaited.has(variable);
    this.inputs.push([value, variable ? this.table.useOfVariable(this.effects, variable) : Use.takes]);
  }

  addCapture(variable: Variable, box: Reference): void {
    this.addVariable(variable, readField(this.run, box, BOXED));
    if (this.table.useOfVariable(this.effects, variable) & Use.writes) this.boxesWritten.push(box);
  }

  /** Call it once the inputs are in. A closure or method that turns up may name more fields, so it may take a few rounds. */
  spread(): this {
    for (let known = 0; known < this.parts.length;) {
      known = this.parts.length;
      this.taken.clear();
      this.inspected.clear();
      for (const [value, use] of this.inputs) this.visit(value, use);
      for (const [variable, value] of this.run.state.globals) this.visit(value, this.useOfGlobal(variable));
    }
    return this;
  }

  /** Stands in for running the code: what it could get hold of escapes, and what it could assign becomes unknown. */
  apply(isSpared: (value: Value) => boolean): void {
    const { run } = this;
    const { state } = run;
    const lost = [...this.handedOver].filter((value) => !isSpared(value));
    for (const box of this.boxesWritten) writeField(run, box, BOXED, unknown(state.heap, Origin.overwritten));
    for (const value of this.inspected) if (isKind(value, "reference")) this.forgetFields(value);
    for (const variable of state.globalsEscaped ? [...state.globals.keys()] : this.table.globals) {
      const use = this.useOfGlobal(variable);
      if (use & Use.writes) writeVariable(run, variable, unknown(state.heap, Origin.overwritten));
      else if (use & Use.takes && !state.globalsEscaped) escapeGlobal(run, variable, (value) => lost.push(value));
    }
    for (const value of lost) escape(run, value);
    run.spin = undefined;
    state.calledUnseen ||= (this.effects.traits & LASTING) !== 0;
    if (this.effects.traits & Trait.callsUnseen) noteForeignCall(run);
  }

  private useOfGlobal(variable: Variable): number {
    return this.table.useOfGlobal(this.footprint, variable);
  }

  private forgetFields(object: Reference): void {
    const { heap } = this.run.state;
    const cell = heap.get(object);
    if (cell.kind !== "object" && cell.kind !== "unknown") return;
    const shape = cell.kind === "object" ? cell.shape : undefined;
    const kept = cell.fields.filter(([name]) => !(this.table.useOfField(this.footprint, shape, name) & Use.writes));
    if (cell.kind === "object" && !shape?.isBuiltin && !findField(kept, BOXED)) {
      heap.set(object, {
        ...cell,
        fields: kept,
        stale: cell.stale ? merge(cell.stale, this.footprint) : this.footprint,
      });
    } else {
      for (const field of kept.length < cell.fields.length ? cell.fields : [])
        if (!kept.includes(field)) writeField(this.run, object, field[0], unknown(heap, Origin.overwritten));
    }
  }

  /** `isPart`: the value comes with something that is taken, and escapes only if that lets it. */
  private visit(value: Value, use: number, isPart = false): void {
    if (!use) return;
    const { heap } = this.run.state;
    if (isConstant(value)) {
      this.seesKnownValue ||= value !== undefined && typeof value !== "string";
      return;
    }
    const isTaken = use > Use.inspects;
    if (isTaken && !isPart) this.handedOver.add(value);
    if (this.taken.has(value) || (!isTaken && this.inspected.has(value))) return;
    this.inspected.add(value);
    if (isTaken) this.taken.add(value);
    this.seesKnownValue ||= !isUnknown(heap, resolve(heap, value));
    const cell = heap.cellOf(value);
    if (cell?.kind === "object" || cell?.kind === "unknown") {
      this.visitFields(cell, isTaken);
    } else if (isTaken || (cell?.kind !== "channel" && value.kind !== "closure")) {
      if (value.kind === "closure") this.include(value.routine);
      if (value.kind === "reference" && cell?.kind === "channel") this.channels.add(value);
      forEachPart(heap, value, (part) => {
        if (cell?.kind !== "channel" || part !== cell.follows) this.visit(part, use, true);
      });
    }
  }

  private visitFields(cell: Readonly<ObjectCell | UnknownCell>, isTaken: boolean): void {
    const shape = cell.kind === "object" ? cell.shape : undefined;
    // All that code can do with a context is to watch it, and the index says which code does.
    if (shape?.onEscape && !this.run.world.cooperative) return;
    this.meetsRuntime ||=
      isTaken && (shape ? !!shape.onEscape : cell.fields.some(([name]) => name.startsWith(OWN_FIELD_PREFIX)));
    // Past a cycle of calls any method may be called. The object escapes all the same.
    for (const part of shape && !shape.isBuiltin && isTaken ? this.parts : [])
      if (shape && !(part.traits & Trait.cycles))
        for (const method of this.table.methodsCalled(part, shape)) this.include(method);
    for (const [name, value] of cell.fields) {
      this.meetsWaiters ||= isTaken && name.startsWith(OWN_FIELD_PREFIX) && isConstant(value) && Boolean(value);
      const use = name === BOXED ? Use.inspects : this.table.useOfField(this.footprint, shape, name);
      if (isTaken && use <= Use.inspects && !shape?.isPrivate?.(name)) this.visit(value, Use.takes, true);
      else this.visit(value, use);
    }
  }

  private include(routine: Routine): void {
    const effects = this.table.of(routine);
    if (this.parts.includes(effects)) return;
    this.parts.push(effects);
    this.footprint = merge(this.footprint, effects);
  }
}
