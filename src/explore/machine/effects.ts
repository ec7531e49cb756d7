import { OWN_FIELD_PREFIX, type Shape, type Variable } from "../../model/program.js";
import type { Footprint, Trait } from "../../facts/footprint.js";
import { resolve } from "./arithmetic.js";
import { escape, escapeGlobal } from "./escape.js";
import { readField, writeField } from "./fields.js";
import { findField, forEachPart, Origin, reachableFrom, type Cell } from "./heap.js";
import { watchesWork } from "./loose-work.js";
import type { Run } from "./run.js";
import { isUnknown, unknown } from "./unknown.js";
import { BOXED, isConstant, isKind, type Reference, type Value } from "./value.js";
import { writeVariable } from "./variables.js";

/** Code of this many statements is worth running even when it could only touch a channel that has escaped. */
const MEDIUM_SIZE = 80;

const LASTING: readonly Trait[] = ["callsUnseen", "dispatches", "vague", "blocks"];

/** What code with some footprint could do to the present state. */
export class Effects {
  private readonly taken: Value[] = [];
  private readonly writtenFields: (readonly [Reference, string])[] = [];
  private readonly inspected = new Set<Value>();
  private blocksOnNil = false;

  constructor(
    private readonly run: Run,
    private readonly footprint: Footprint,
  ) {
    for (const [variable, value] of run.state.globals) this.addVariable(variable, value);
  }

  /** A value with no variable is an extra argument. */
  addVariable(variable: Variable | undefined, value: Value): void {
    const { taken, written, inspected } = this.footprint.variables;
    this.blocksOnNil ||= value === null && variable !== undefined && this.footprint.channels.has(variable);
    if (!variable || taken.has(variable) || written.has(variable)) this.taken.push(value);
    else if (inspected.has(variable)) this.inspect(value);
  }

  addCapture(variable: Variable, box: Reference): void {
    this.addVariable(variable, readField(this.run, box, BOXED));
    if (this.footprint.variables.written.has(variable)) this.writtenFields.push([box, BOXED]);
  }

  /** Whether it could touch a channel of the run, or something that orders the run's tasks. */
  matter(): boolean {
    const { run, footprint } = this;
    const { traits } = footprint;
    // Timers, listeners and promises order a script's tasks without any channel in sight.
    if (run.world.cooperative && traits.has("callsRuntime")) return true;

    if (this.blocksOnNil || this.mayUseGlobalChannel()) return true;
    const reached = reachableFrom(run.state.heap, this.taken);
    run.world.notes.steps += reached.size;
    return [...reached].some((value) => this.isAtStake(run.state.heap.cellOf(value)));
  }

  /** Whether it could start visible work that the end of `main` cuts off. */
  startsWork(): boolean {
    return watchesWork(this.run) && this.footprint.traits.has("outputs") && this.isModestlyConcurrent();
  }

  /** Whether it could read anything that the run knows, and so compute something. Text is beyond the model. */
  seesKnownValue(): boolean {
    const { heap } = this.run.state;
    return [...this.taken, ...this.inspected].some((value) => {
      const resolved = resolve(heap, value);
      return resolved !== undefined && typeof resolved !== "string" && !isUnknown(heap, resolved);
    });
  }

  /** What it could get hold of escapes, and what it could assign becomes unknown. */
  apply(): void {
    const { run } = this;
    const overwritten = (): Value => unknown(run.state.heap, Origin.overwritten);
    const { taken, written } = this.footprint.variables;
    for (const [object, name] of this.writtenFields) writeField(run, object, name, overwritten());
    for (const variable of written) if (variable.global) writeVariable(run, variable, overwritten());
    if (!run.state.globalsEscaped) {
      for (const variable of taken) if (variable.global) escapeGlobal(run, variable, (value) => this.taken.push(value));
    }
    for (const value of this.taken) escape(run, value);
    run.spin = undefined;
    run.state.calledUnseen ||= LASTING.some((trait) => this.footprint.traits.has(trait));
  }

  private isModestlyConcurrent(): boolean {
    return this.footprint.traits.has("operates") && this.footprint.size <= MEDIUM_SIZE;
  }

  private isAtStake(cell: Readonly<Cell> | undefined): boolean {
    const isModest = this.footprint.size <= MEDIUM_SIZE;
    if (cell?.kind === "channel") {
      const made = cell.identity.made?.expression;
      // Stopping a ticker does not close it, so a loop that waits for its end is left behind.
      if (made?.clock) return made.clock === "ticker" && isModest && this.footprint.traits.has("drains");
      if (cell.escaped) return this.isModestlyConcurrent();
      // A context is handed to half the functions of a program.
      return isModest || this.run.world.cooperative || !made?.site.file.builtin;
    }
    if (cell?.kind !== "object" && cell?.kind !== "unknown") return false;
    const isHeld = cell.fields.some(([name, value]) => name.startsWith(OWN_FIELD_PREFIX) && value && isConstant(value));
    return isHeld && (isModest || cell.kind === "object");
  }

  private mayUseGlobalChannel(): boolean {
    const { heap, globals, globalsEscaped } = this.run.state;
    const { traits, variables } = this.footprint;
    if (globalsEscaped) {
      return (
        this.isModestlyConcurrent() &&
        [...variables.taken].some(({ global, initial }) => global && initial?.kind === "channel")
      );
    }
    if (traits.has("operates") && [...variables.taken, ...variables.inspected].some(({ global }) => global))
      return true;
    if (!traits.has("vague") && !traits.has("dispatches")) return false;
    return [...reachableFrom(heap, globals.values())].some((value) => heap.cellOf(value)?.kind === "channel");
  }

  private inspect(value: Value): void {
    if (this.inspected.has(value)) return;
    this.inspected.add(value);
    const { heap } = this.run.state;
    const cell = heap.cellOf(value);
    if (!isKind(value, "reference") || !cell || !("fields" in cell)) {
      if (cell?.kind !== "channel")
        forEachPart(heap, value, (part) => {
          this.inspect(part);
        });
      return;
    }
    const { taken, written, inspected } = this.footprint.fields;
    const declared = cell.kind === "unknown" ? [] : cell.shape ? fieldsUsedOf(cell.shape, this.footprint) : written;
    const names = cell.fields.map(([each]) => each);
    for (const name of declared) if (!findField(cell.fields, name)) names.push(name);
    for (const name of names) {
      if (written.has(name)) this.writtenFields.push([value, name]);
      if (written.has(name) || taken.has(name)) this.taken.push(readField(this.run, value, name));
      else if (inspected.has(name) || name === BOXED) this.inspect(readField(this.run, value, name));
    }
  }
}

const usedFields = new WeakMap<Footprint, Map<Shape, readonly string[]>>();

/** The fields that could change even if they are still unset: those assigned, and structs stored inline. */
function fieldsUsedOf(shape: Shape, footprint: Footprint): readonly string[] {
  const byShape = usedFields.get(footprint) ?? new Map<Shape, readonly string[]>();
  usedFields.set(footprint, byShape);
  const { taken, written, inspected } = footprint.fields;
  const names =
    byShape.get(shape) ??
    [...new Set([...taken, ...written, ...inspected])].filter((name) => {
      const fallback = shape.fieldDefault(name);
      return typeof fallback === "object" && (written.has(name) || "inline" in fallback);
    });
  byShape.set(shape, names);
  return names;
}
