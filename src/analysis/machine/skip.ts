import { OWN_FIELD_PREFIX, type Routine, type Shape, type Variable } from "../../model/program.js";
import { footprintOf, footprintOfStatement, type Footprint } from "../code/footprint.js";
import type { Region } from "../code/instruction.js";
import { capturesOf } from "../code/scope.js";
import { escape, escapeGlobal } from "./escape.js";
import { readVariable, writeVariable } from "./evaluate.js";
import { readField, writeField } from "./fields.js";
import type { Inputs } from "./frames.js";
import { forEachPart, Origin, reachableFrom } from "./heap.js";
import { watchesWork } from "./loose-work.js";
import type { Run } from "./run.js";
import { currentLine, topFrame } from "./state.js";
import { unknown } from "./unknown.js";
import { BOXED, isConstant, isKind, type Reference, type Value } from "./value.js";

// Most of a real program has nothing to do with the channels of a run. Such code is not run: what it could get hold of
// escapes, and what it could assign becomes unknown. Sizes are in statements, callees included.

/** Getters, setters and predicates are cheaper to run than to lose track of. */
const SMALL_GO_ROUTINE = 12;
const SMALL_SCRIPT_ROUTINE = 60;
/** Worth running for the sake of a channel that has escaped. */
const MEDIUM_ROUTINE = 80;
/** Worth running for the channels that it hands back. */
const LARGEST_CONSTRUCTOR = 150;
/** One that waits is likelier to use its channels by itself, and then it is a root of its own. */
const LARGEST_BLOCKING_CONSTRUCTOR = 30;

/** What some code could do to the present state. */
class Effects {
  readonly taken: Value[] = [];
  readonly writtenFields: (readonly [Reference, string])[] = [];
  private readonly inspected = new Set<Value>();

  constructor(
    private readonly run: Run,
    readonly footprint: Footprint,
  ) {
    for (const [variable, value] of run.state.globals) this.addVariable(variable, value);
  }

  addVariable(variable: Variable | undefined, value: Value): void {
    const { taken, written, inspected } = this.footprint.variables;
    if (!variable || taken.has(variable) || written.has(variable)) this.taken.push(value);
    else if (inspected.has(variable)) this.inspect(value);
  }

  /** Whether it could touch a channel of the run, or something that orders the run's tasks. */
  matters(): boolean {
    const { run, footprint } = this;
    const { heap } = run.state;
    const { traits, size } = footprint;
    if (traits.has("outputs") && traits.has("operates") && watchesWork(run) && size <= MEDIUM_ROUTINE) return true;
    // Timers, listeners and promises order a script's tasks without any channel in sight.
    if ((run.world.cooperative && traits.has("callsRuntime")) || this.mayUseGlobalChannel()) return true;
    const reached = reachableFrom(heap, this.taken);
    run.world.notes.steps += reached.size;
    for (const value of reached) {
      const cell = heap.cellOf(value);
      if (cell?.kind === "channel" && cell.identity.made?.expression.clock === undefined) {
        const isDormant = !cell.escaped && cell.identity.made?.expression.site.file.builtin && !run.world.cooperative;
        if (isDormant ? size <= MEDIUM_ROUTINE : !cell.escaped) return true;
        if (traits.has("operates") && size <= MEDIUM_ROUTINE) return true;
      }
      const isHeld =
        cell &&
        "fields" in cell &&
        cell.fields.some(([name, part]) => name.startsWith(OWN_FIELD_PREFIX) && part && isConstant(part));
      if (isHeld && (cell.kind === "object" || size <= MEDIUM_ROUTINE)) return true;
    }
    return false;
  }

  apply(): void {
    const { run } = this;
    const { heap } = run.state;
    for (const [object, name] of this.writtenFields) writeField(run, object, name, unknown(heap, Origin.overwritten));
    const { taken, written } = this.footprint.variables;
    for (const variable of written) {
      if (variable.global) writeVariable(run, variable, unknown(heap, Origin.overwritten));
    }
    if (!run.state.globalsEscaped) {
      for (const variable of taken) if (variable.global) escapeGlobal(run, variable, (value) => this.taken.push(value));
    }
    for (const value of this.taken) escape(run, value);
    run.spin = undefined;
  }

  private mayUseGlobalChannel(): boolean {
    const { state } = this.run;
    const { traits, variables, size } = this.footprint;
    const isChannel = (variable: Variable): boolean => variable.global === true && variable.initial?.kind === "channel";
    if (state.globalsEscaped)
      return traits.has("operates") && size <= MEDIUM_ROUTINE && [...variables.taken].some(isChannel);
    if (traits.has("operates") && [...variables.taken, ...variables.inspected].some(({ global }) => global))
      return true;
    if (!traits.has("vague") && !traits.has("dispatches")) return false;
    return [...reachableFrom(state.heap, state.globals.values())].some(
      (value) => state.heap.cellOf(value)?.kind === "channel",
    );
  }

  private inspect(value: Value): void {
    if (isConstant(value) || this.inspected.has(value)) return;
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
    for (const name of new Set([...cell.fields.map(([each]) => each), ...declared])) {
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

function isWorthRunning(run: Run, routine: Routine, { size, traits }: Footprint): boolean {
  if (size <= (run.world.cooperative ? SMALL_SCRIPT_ROUTINE : SMALL_GO_ROUTINE)) return true;
  const ending = routine.body.at(-1)?.kind;
  if (ending === "halt" || ending === "throw" || ending === "exit") return true;
  // `main` and the `init` functions, called by the routine that stands for the process.
  if (
    run.world.root.kind === "main" &&
    !run.world.cooperative &&
    topFrame(run.task).code.routine === run.world.root.routine
  )
    return true;
  return traits.has("makes") && size <= (traits.has("blocks") ? LARGEST_BLOCKING_CONSTRUCTOR : LARGEST_CONSTRUCTOR);
}

/** Steps over a call if it cannot matter, and then gives its footprint. */
export function skipCall(run: Run, routine: Routine, inputs: Inputs): Footprint | undefined {
  if (routine.place.file.builtin) return undefined;
  const footprint = footprintOf(routine);
  if (isWorthRunning(run, routine, footprint)) return undefined;
  const effects = new Effects(run, footprint);
  if (routine.self) effects.addVariable(routine.self, inputs.self);
  inputs.arguments.forEach((value, index) => {
    effects.addVariable(routine.parameters[index], value);
  });
  capturesOf(routine).forEach((variable, index) => {
    const box = inputs.boxes[index];
    if (!box) return;
    effects.addVariable(variable, readField(run, box, BOXED));
    if (footprint.variables.written.has(variable)) effects.writtenFields.push([box, BOXED]);
  });
  if (effects.matters()) return undefined;
  effects.apply();
  return footprint;
}

/** Steps over an `if` or a loop if it cannot matter, and then gives its footprint. */
export function skipRegion(run: Run, { statement, end }: Region, hasRun = false): Footprint | undefined {
  const frame = topFrame(run.task);
  if (frame.code.routine.place.file.builtin) return undefined;
  const footprint = footprintOfStatement(statement);
  const { traits, variables } = footprint;
  const hasOwnStake = traits.has("makes") || (traits.has("closes") && footprint.size <= SMALL_GO_ROUTINE);
  if (footprint.jumps || (hasOwnStake && !hasRun)) return undefined;
  if (statement.kind === "if" && statement.then.concat(statement.otherwise).some(({ kind }) => kind === "halt"))
    return undefined;
  const { live } = currentLine(frame);
  const isLive = (variable: Variable): boolean => live.includes(frame.code.slots.get(variable)?.index ?? -1);
  const effects = new Effects(run, footprint);
  for (const variable of new Set([...variables.taken, ...variables.inspected, ...variables.written])) {
    if (isLive(variable)) effects.addVariable(variable, readVariable(run, variable));
  }
  if (effects.matters()) return undefined;
  effects.apply();
  for (const variable of variables.written) {
    const slot = frame.code.slots.get(variable);
    if (slot && (!slot.boxed || isLive(variable)))
      writeVariable(run, variable, unknown(run.state.heap, Origin.overwritten));
  }
  frame.line = end.line;
  return footprint;
}
