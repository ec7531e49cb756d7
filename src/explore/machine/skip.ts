import type { Effects } from "../../facts/effects.js";
import { capturesOf } from "../../facts/scope.js";
import { isBuiltin, Trait, Use } from "../../facts/summary.js";
import type { Routine, Variable } from "../../model/program.js";
import { sameReference } from "../../model/references.js";
import type { Statement } from "../../model/statement.js";
import { FREE, leaves } from "../compile/arm-costs.js";
import type { Region } from "../compile/instruction.js";
import { waitOut } from "./calls.js";
import { channelCell } from "./channels.js";
import { Contact } from "./contact.js";
import { escape } from "./escape.js";
import { type Inputs, newFrame } from "./frames.js";
import { type Heap, Origin } from "./heap.js";
import { watchesWork } from "./unjoined-work.js";
import { isOnlyWatched, matters, mayBeServedBy, touchesChannel } from "./relevance.js";
import type { Choice, Move, Run } from "./run.js";
import { currentLine, type Frame, topFrame } from "./state.js";
import { atLeast, derive, isUnknown, originOf, unknown } from "./unknown.js";
import type { Value } from "./value.js";
import { readVariable, writeVariable } from "./variables.js";

// Most of a real program lies outside the slice. Such code is not explored: its effects stand in for it.

/** A call that cannot matter to the slice. */
export interface Detour {
  readonly effects: Effects;
  /** Running it may keep values exact that stepping over it would lose. See `trial.ts`. */
  readonly isWorthTrying: boolean;
  /** Steps over it, and gives its result. */
  readonly skip: () => Value;
}

/** `undefined` when the call has to be run. */
export function detourOf(
  run: Run,
  routine: Routine,
  inputs: Inputs,
  manner: "answers" | "acts" | "spawns",
): Detour | undefined {
  const { slice, root, cooperative } = run.world;
  const isMainOrInit = root.kind === "main" && !cooperative && topFrame(run.task).code.routine === root.routine;
  if (isBuiltin(routine) || isMainOrInit || neverReturns(routine)) return undefined;
  const effects = slice.facts.effects.of(routine);
  if (effects.traits & Trait.recovers && run.task.frames.at(-1)?.thrown) return undefined;
  const contact = contactOf(run, routine, effects, inputs);
  if (matters(run, contact, manner === "answers") || startsWork(run, effects, manner === "spawns")) return undefined;
  const operands = routine.self ? [inputs.self, ...inputs.arguments] : inputs.arguments;
  // Its result follows from its arguments, so two calls agree though neither is run.
  const isCalculation = !routine.nested && effects.traits === Trait.branches && effects.written.length === 0;
  if (isCalculation && operands.length > 0 && !contact.seesKnownValue) {
    return {
      effects,
      isWorthTrying: false,
      skip: () => derive(run.state.heap, `call ${routine.name ?? ""}`, operands),
    };
  }
  const hasOutcome = manner === "answers" || contact.seesKnownValue || effects.written.length > 0;
  return {
    effects,
    isWorthTrying: !(effects.traits & (Trait.blocks | Trait.spawns)) && (hasOutcome || (effects.traits & ENDING) !== 0),
    skip() {
      stepOver(run, contact);
      return unknown(run.state.heap, Origin.opaque);
    },
  };
}

const ENDING = Trait.halts | Trait.throws | Trait.outputs;

function contactOf(run: Run, routine: Routine, effects: Effects, inputs: Inputs): Contact {
  const contact = new Contact(run, effects);
  if (routine.self) contact.addVariable(routine.self, inputs.self);
  inputs.arguments.forEach((value, index) => {
    contact.addVariable(routine.parameters[index], value);
  });
  capturesOf(routine).forEach((variable, index) => {
    const box = inputs.boxes[index];
    if (box) contact.addCapture(variable, box);
  });
  return contact.spread();
}

function stepOver(run: Run, contact: Contact): void {
  for (const channel of run.state.heap.channels()) {
    const cell = channelCell(run.state.heap, channel);
    if (cell && mayBeServedBy(run.world, contact, cell)) escape(run, channel);
  }
  contact.apply((value) => {
    const cell = channelCell(run.state.heap, value);
    return cell !== undefined && isOnlyWatched(run.world, contact, cell);
  });
}

function neverReturns({ body }: Routine): boolean {
  const kind = body.at(-1)?.kind;
  return kind === "halt" || kind === "throw" || kind === "exit";
}

/** Whether it could start visible work that the end of `main` cuts off. */
function startsWork(run: Run, { traits, own }: Effects, isSpawned: boolean): boolean {
  return watchesWork(run) && (traits & Trait.outputs) !== 0 && (isSpawned || (own.traits & Trait.spawns) !== 0);
}

/** An `if` or a loop that cannot matter to the slice, unless it is by jumping out. */
export interface Bypass {
  readonly jumps: boolean;
  /** Steps over it, in this run or in a copy. */
  readonly take: (run: Run) => void;
}

/** `hasRun`: a first turn has shown what the loop does with the channels that it makes for itself. */
export function bypassOf(run: Run, { statement, end }: Region, hasRun = false): Bypass | undefined {
  if (isBuiltin(topFrame(run.task).code.routine)) return undefined;
  const effects = run.world.slice.facts.effects.ofStatement(statement);
  const { own } = effects;
  const hasOwnChannel = own.traits & (Trait.makes | Trait.closes) || startsWork(run, effects, false);
  if (own.isEntangled || (hasOwnChannel && !hasRun) || isClamp(statement)) return undefined;
  if (own.jumps && (hasRun || own.traits & Trait.operates || !mayEndBothWays(statement))) return undefined;
  const contact = contactOfRegion(run, effects);
  if (hasRun ? touchesChannel(run, contact, true) : matters(run, contact, true)) return undefined;
  return {
    jumps: own.jumps,
    take(next) {
      const frame = topFrame(next.task);
      if (hasRun) contact.apply(() => false);
      else stepOver(next, own.jumps ? contactOfRegion(next, effects) : contact);
      for (const [variable, use] of effects.variables) {
        const slot = use & Use.writes ? frame.code.slots.get(variable) : undefined;
        if (slot && (!slot.boxed || isLive(frame, variable)))
          writeVariable(next, variable, unknown(next.state.heap, originAfterWrite(next, variable)));
      }
      if (effects.traits & Trait.awaits) awaitInstead(next, effects, end.line);
      else frame.line = end.line;
      waitOut(next, effects);
    },
  };
}

/** A script's variable that holds no flag, count or object is for data, which is no less free for being worked on. */
function originAfterWrite(run: Run, variable: Variable): Origin {
  if (!run.world.cooperative) return Origin.overwritten;
  const { heap } = run.state;
  const value = isLive(topFrame(run.task), variable) ? readVariable(run, variable) : undefined;
  if (isUnknown(heap, value)) return atLeast(originOf(heap, value), Origin.opaque);
  return value === undefined || typeof value === "string" ? Origin.opaque : Origin.overwritten;
}

/** The frame stays in the region while it waits, so that a failure finds the handlers around that. */
function awaitInstead({ world, state, task }: Run, { traits }: Effects, end: number): void {
  const routine = world.slice.facts.program.skippedWait;
  if (!routine) throw new Error("chanlint: a program with awaits has no stand-in for them");
  const inputs = { boxes: [], self: undefined, arguments: [(traits & Trait.rejects) !== 0, end] };
  task.frames.push(newFrame(world, state.heap, routine, inputs, undefined));
}

/** What the region assigns was not live while the frame waited in it, and may have been collected. */
export function resumeAfterRegion({ state, task }: Run, end: number): void {
  const frame = topFrame(task);
  const kept = currentLine(frame).live;
  frame.line = end;
  for (const slot of currentLine(frame).live)
    if (!kept.includes(slot)) frame.slots[slot] = unknown(state.heap, Origin.opaque);
}

/**
 * The runs of a region that may jump out: one steps over it, and the others go through it but count only if they do
 * jump. So however many ways it has to its end, one run goes on from there.
 */
export function splitAt(run: Run, bypass: Bypass, region: Region): Choice | undefined {
  const { id } = run.task;
  const move = (apply: (run: Run) => void): Move => ({
    cost: FREE,
    apply(next) {
      next.task = next.state.edit(id);
      apply(next);
    },
  });
  const enter = ({ task }: Run): void => {
    const frame = topFrame(task);
    frame.mustLeave = { start: frame.line, end: region.end.line };
  };
  // Leaving before there is a channel shows nothing.
  const isPointless =
    run.world.root.kind !== "main" &&
    (run.world.cooperative
      ? !hasChannel(run.state.heap)
      : run.state.heap.channels().length === 0 && run.task.frames.length === 1);
  return { kind: "schedule", moves: isPointless ? [move(bypass.take)] : [move(bypass.take), move(enter)] };
}

export function hasChannel(heap: Heap): boolean {
  return heap.channels().some((each) => !channelCell(heap, each)?.identity.made?.expression.internal);
}

function contactOfRegion(run: Run, effects: Effects): Contact {
  const frame = topFrame(run.task);
  const contact = new Contact(run, effects);
  for (const variable of effects.variables.keys())
    if (isLive(frame, variable)) contact.addVariable(variable, readVariable(run, variable));
  return contact.spread();
}

function isLive(frame: Frame, variable: Variable): boolean {
  return currentLine(frame).live.includes(frame.code.slots.get(variable)?.index ?? -1);
}

/** Not so of a guard, as in `if err != nil { return err }`, past which only one run goes on as it is. */
function mayEndBothWays(statement: Statement): boolean {
  if (statement.kind === "block") return true;
  if (statement.kind === "if") return mayEnd(statement.then) && mayEnd(statement.otherwise);
  return statement.kind === "each" || (statement.kind === "loop" && statement.condition !== undefined);
}

function mayEnd(block: readonly Statement[]): boolean {
  const last = block.at(-1);
  return last?.kind === "if" ? mayEnd(last.then) || mayEnd(last.otherwise) : !leaves(block);
}

/** As in `if n > limit { n = limit }` or `if n == 0 { n = 1 }`. The count that it leaves may bound a loop. */
function isClamp(statement: Statement): boolean {
  const [only, other] = statement.kind === "if" ? [...statement.then, ...statement.otherwise] : [];
  if (statement.kind !== "if" || statement.condition.kind !== "primitive" || only?.kind !== "assign" || other)
    return false;
  return statement.condition.operands.some((operand) => sameReference(operand, only.target));
}
