import type { Effects } from "../../facts/effects.js";
import { capturesOf } from "../../facts/scope.js";
import { isBuiltin, Trait } from "../../facts/summary.js";
import type { Call, Method } from "../../model/expression.js";
import type { Routine } from "../../model/program.js";
import { resolve } from "./arithmetic.js";
import { itemsOf } from "./collections.js";
import { escape } from "./escape.js";
import { evaluate, evaluateAll } from "./evaluate.js";
import { type Inputs, newBox, newFrame, startTask } from "./frames.js";
import { findField, Origin } from "./heap.js";
import { noteForeignCall, reportUnjoinedWork } from "./unjoined-work.js";
import { OUT_OF_BOUNDS, type Run, STOP } from "./run.js";
import { detourOf, resumeAfterRegion } from "./skip.js";
import { type Application, currentLine, type Frame, isRepeating, ROOT_TASK, topFrame } from "./state.js";
import { partyOf, record } from "./trace.js";
import { beginTrial } from "./trial.js";
import { isUnknown, originOf, unknown } from "./unknown.js";
import { isKind, isNullish, type Value } from "./value.js";
import { writeVariable } from "./variables.js";

/** Deeper calls count as unseen code. */
const DEEPEST_STACK = 48;
/** How many frames a recursion over unknown data may have, and how many tasks or deferred calls an endless loop. */
const MOST_REPEATS = 3;

export function prepare(run: Run, call: Call): Application {
  const { heap } = run.state;
  const function_ = call.callee.kind === "method" ? undefined : evaluate(run, call.callee);
  const self = call.self && evaluate(run, call.self);
  const given = evaluateAll(run, call.arguments);
  const callee =
    call.callee.kind === "method" ? lookUp(run, resolve(heap, self), call.callee) : resolve(heap, function_);
  return { site: call.site, callee, self, arguments: call.spread ? spread(run, given, callee) : given };
}

function lookUp(run: Run, receiver: Value, { name, otherwise }: Method): Value {
  const { heap } = run.state;
  const cell = heap.cellOf(receiver);
  const stored = cell && "fields" in cell ? findField(cell.fields, name)?.[1] : undefined;
  if (isKind(stored, "closure")) return stored;
  const routine =
    (cell?.kind === "object" ? cell.shape?.method(name) : undefined) ??
    otherwise ??
    soleImplementation(run, receiver, name);
  if (!routine) return isNullish(receiver) ? receiver : unknown(heap, Origin.opaque);
  return {
    kind: "closure",
    routine,
    boxes: capturesOf(routine).map(() => newBox(heap, unknown(heap, Origin.untracked))),
  };
}

/** Only the package can implement a method that is not exported. */
function soleImplementation({ world, state }: Run, receiver: Value, name: string): Routine | undefined {
  const [only, other] = world.cooperative ? [] : world.slice.facts.program.declarations.methodsNamed(name);
  return only && !other && !only.exported && isUnknown(state.heap, receiver) ? only : undefined;
}

function spread(run: Run, given: readonly Value[], callee: Value): Value[] {
  const { heap } = run.state;
  const [fixed, list] = [given.slice(0, -1), given.at(-1)];
  const items = itemsOf(heap, list);
  if (items) return [...fixed, ...items];
  escape(run, list);
  const wanted = isKind(callee, "closure") ? callee.routine.parameters.length - fixed.length : 0;
  const count = Math.max(wanted, 0) + run.world.size;
  return [...fixed, ...Array.from({ length: count }, () => unknown(heap, originOf(heap, list)))];
}

/** `undefined` when the callee is unseen, and so gets all that the call gives it. */
function enter(run: Run, application: Application): { routine: Routine; inputs: Inputs } | undefined {
  const { callee, self, arguments: given } = application;
  if (isNullish(callee)) throw STOP;
  if (isKind(callee, "closure") && run.task.frames.length < DEEPEST_STACK)
    return { routine: callee.routine, inputs: { boxes: callee.boxes, self, arguments: given } };
  const { notes } = run.world;
  const escapesBefore = notes.channelEscapes;
  for (const value of [callee, self, ...given]) escape(run, value);
  if (notes.channelEscapes > escapesBefore)
    notes.leaks.add(partyOf(run.task, application.site)?.site ?? application.site);
  run.spin = undefined;
  run.state.calledUnseen = true;
  if (originOf(run.state.heap, callee) !== Origin.input) noteForeignCall(run);
  return undefined;
}

export function call(run: Run, application: Application): void {
  const { heap } = run.state;
  const callee = enter(run, application);
  if (!callee) {
    resumeCaller(run, unknown(heap, Origin.opaque));
    return;
  }
  const { routine, inputs } = callee;
  const detour = detourOf(run, routine, inputs, isResultUsed(topFrame(run.task)) ? "answers" : "acts");
  if (detour && !beginTrial(run, detour, application.site)) {
    resumeCaller(run, detour.skip());
    waitOut(run, detour.effects);
    return;
  }
  const { frames } = run.task;
  const guessedBefore = frames.filter(({ code, guessed }) => guessed && code.routine === routine).length;
  if (guessedBefore >= MOST_REPEATS && !isBuiltin(routine)) throw OUT_OF_BOUNDS;
  if (!run.trial) run.world.notes.steps++;
  frames.push(newFrame(run.world, heap, routine, inputs, application.site));
}

function isResultUsed(frame: Frame): boolean {
  const { instruction } = currentLine(frame);
  const slot = instruction.op === "call" && instruction.result && frame.code.slots.get(instruction.result);
  return slot ? frame.code.lines[frame.line + 1]?.live.includes(slot.index) === true : false;
}

/** Code that was stepped over may have waited for the other tasks, by means that the run does not see. */
export function waitOut(run: Run, skipped: Effects): void {
  if (skipped.traits & Trait.blocks && !run.world.cooperative && run.state.tasks.length > 1) run.task.status = "idle";
}

export function defer({ task }: Run, application: Application): void {
  const frame = topFrame(task);
  const repeats = currentLine(frame).repeating ? frame.deferred.filter(({ site }) => site === application.site) : [];
  if (repeats.length >= MOST_REPEATS) throw OUT_OF_BOUNDS;
  frame.deferred = [...frame.deferred, application];
}

export function spawn(run: Run, application: Application): void {
  const { state, task } = run;
  const admitted = enter(run, application);
  const detour = admitted && detourOf(run, admitted.routine, admitted.inputs, "spawns");
  detour?.skip();
  if (!admitted || detour) return;
  run.world.notes.steps += state.tasks.length;
  const starter = partyOf(task, application.site);
  const siblings = state.tasks.filter(
    (other) => other.starter?.site === starter?.site && other.frames[0]?.code.routine === admitted.routine,
  );
  if (isRepeating(task) && siblings.filter(({ repeating }) => repeating).length >= MOST_REPEATS + run.world.size)
    throw OUT_OF_BOUNDS;
  if (!application.site.file.builtin) record(state, task, "starts", application.site);
  const { cooperative } = run.world;
  // The hooks of a stream are started again and again by the runtime, on nobody's call.
  const repeats = (starter !== undefined || cooperative) && isRepeating(task);
  startTask(run, admitted.routine, admitted.inputs, starter, repeats).headStart = !cooperative;
}

/** Pops the top frame and gives its result to whoever waits for it. */
export function leave(run: Run, result: Value): void {
  const { task } = run;
  if (task.frames.length > 1) {
    task.frames.pop();
    resumeCaller(run, result);
    return;
  }
  if (task.id === ROOT_TASK) escape(run, result);
  endTask(run);
}

export function endTask(run: Run): void {
  const { state, task } = run;
  const { place } = topFrame(task).code.routine;
  if (!place.file.builtin) record(state, task, "ends", { ...place, start: Math.max(place.start, place.end - 1) });
  task.status = "idle";
  state.remove(task);
  if (task.id === ROOT_TASK) reportUnjoinedWork(run);
}

export function resumeCaller(run: Run, result: Value): void {
  const frame = topFrame(run.task);
  const { instruction } = currentLine(frame);
  // The stand-in for a region's awaits gives the line at which the region ends.
  if (instruction.op === "branch" || instruction.op === "enterLoop") resumeAfterRegion(run, Number(result));
  // After a deferred call the epilogue stays where it is, to run the next.
  if (instruction.op !== "call") return;
  if (instruction.result) writeVariable(run, instruction.result, result);
  frame.line++;
}
