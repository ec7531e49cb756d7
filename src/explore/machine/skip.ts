import type { Routine, Variable } from "../../model/program.js";
import { footprintOfStatement, type Footprint } from "../../facts/footprint.js";
import type { Region } from "../compile/instruction.js";
import { LARGEST_CONSTRUCTOR } from "../compile/outlook.js";
import { capturesOf } from "../../facts/scope.js";
import { Effects } from "./effects.js";
import type { Inputs } from "./frames.js";
import { Origin } from "./heap.js";
import type { Run } from "./run.js";
import type { Value } from "./value.js";
import { currentLine, topFrame } from "./state.js";
import { derive, unknown } from "./unknown.js";
import { readVariable, writeVariable } from "./variables.js";

// Most of a real program has nothing to do with the channels of a run. Such code is not run, and its effects
// stand in for it. Sizes are in statements, callees included.

/** Getters, setters and predicates are cheaper to run than to lose track of. */
const SMALL_GO_ROUTINE = 12;
const SMALL_SCRIPT_ROUTINE = 60;
/** A constructor that waits is likelier to use its channels by itself, and then it is a root of its own. */
const LARGEST_BLOCKING_CONSTRUCTOR = 30;

/** Its result follows from its arguments, and running it on unknown ones would only multiply the runs. */
function isCalculation({ traits, fields, variables }: Footprint): boolean {
  const writesGlobal = [...variables.written].some(({ global }) => global);
  return traits.size === 1 && traits.has("branches") && fields.written.size === 0 && !writesGlobal;
}

function isWorthRunning({ world, task }: Run, routine: Routine, { size, traits }: Footprint): boolean {
  const isSmall = size <= (world.cooperative ? SMALL_SCRIPT_ROUTINE : SMALL_GO_ROUTINE);
  const neverReturns = ["halt", "throw", "exit"].includes(routine.body.at(-1)?.kind ?? "");
  const isMainOrInit =
    world.root.kind === "main" && !world.cooperative && topFrame(task).code.routine === world.root.routine;
  const isConstructor =
    traits.has("makes") && size <= (traits.has("blocks") ? LARGEST_BLOCKING_CONSTRUCTOR : LARGEST_CONSTRUCTOR);
  // Unlike a declared function, a literal that only builds the owner of a channel is no root of its own.
  const usesOwnStruct =
    routine.nested === true && traits.has("builds") && traits.has("operates") && size <= LARGEST_BLOCKING_CONSTRUCTOR;
  return isSmall || neverReturns || isMainOrInit || isConstructor || usesOwnStruct;
}

export interface SkippedCall {
  readonly footprint?: Footprint;
  readonly result: Value;
}

/** Steps over a call if it cannot matter. */
export function skipCall(run: Run, routine: Routine, inputs: Inputs): SkippedCall | undefined {
  if (routine.place.file.builtin) return undefined;
  const footprint = run.world.notes.consult(routine);
  const calculates = !run.world.cooperative && !routine.nested && isCalculation(footprint);
  const isWorthIt = isWorthRunning(run, routine, footprint);
  if (isWorthIt && !calculates) return undefined;
  const effects = new Effects(run, footprint);
  if (routine.self) effects.addVariable(routine.self, inputs.self);
  inputs.arguments.forEach((value, index) => {
    effects.addVariable(routine.parameters[index], value);
  });
  capturesOf(routine).forEach((variable, index) => {
    const box = inputs.boxes[index];
    if (box) effects.addCapture(variable, box);
  });
  const { heap } = run.state;
  const operands = routine.self ? [inputs.self, ...inputs.arguments] : inputs.arguments;
  if (calculates && operands.length > 0 && !effects.seesKnownValue()) {
    return { footprint, result: derive(heap, `call ${routine.name ?? ""}`, operands) };
  }
  if (isWorthIt || effects.startsWork() || effects.matter()) return undefined;
  effects.apply();
  return { footprint, result: unknown(heap, Origin.opaque) };
}

/** Steps over an `if` or a loop if it cannot matter, and then gives its footprint. */
export function skipRegion(run: Run, { statement, end }: Region, hasRun = false): Footprint | undefined {
  const frame = topFrame(run.task);
  if (frame.code.routine.place.file.builtin) return undefined;
  const footprint = run.world.notes.note(footprintOfStatement(statement));
  const { traits, variables } = footprint;
  const hasOwnStake = traits.has("makes") || (traits.has("closes") && footprint.size <= SMALL_GO_ROUTINE);

  // `if n > limit { n = limit }` is cheap to follow, and the count that it leaves may bound a loop.
  const isClamp =
    statement.kind === "if" &&
    statement.condition.kind === "primitive" &&
    footprint.size === 2 &&
    variables.written.size === 1 &&
    ["<", "<=", ">", ">="].includes(statement.condition.operator);
  if (footprint.jumps || isClamp || (hasOwnStake && !hasRun)) return undefined;
  const { live } = currentLine(frame);
  const isLive = (variable: Variable): boolean => live.includes(frame.code.slots.get(variable)?.index ?? -1);
  const effects = new Effects(run, footprint);
  for (const variable of new Set([...variables.taken, ...variables.inspected, ...variables.written])) {
    if (isLive(variable)) effects.addVariable(variable, readVariable(run, variable));
  }
  if ((!hasRun && effects.startsWork()) || effects.matter()) return undefined;
  effects.apply();
  for (const variable of variables.written) {
    const slot = frame.code.slots.get(variable);
    if (slot && (!slot.boxed || isLive(variable)))
      writeVariable(run, variable, unknown(run.state.heap, Origin.overwritten));
  }
  frame.line = end.line;
  return footprint;
}
