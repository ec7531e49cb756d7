import { OWN_FIELD_PREFIX } from "../../model/program.js";
import type { Instruction } from "../compile/instruction.js";
import { touchesSharedMemory } from "../compile/shared-memory.js";
import { branch } from "./branches.js";
import { call, defer, leave, prepare, spawn } from "./calls.js";
import { assign, evaluate } from "./evaluate.js";
import { newBox } from "./frames.js";
import { enterLoop, nextItem, testLoop } from "./loops.js";
import { noteSignal } from "./unjoined-work.js";
import { widen } from "./primitives.js";
import { type Choice, COVERED, type Run, STOP } from "./run.js";
import { arrive, schedule } from "./scheduler.js";
import { settleSum } from "./size.js";
import { currentLine, type Frame, topFrame } from "./state.js";
import { record } from "./trace.js";
import { continueTrial } from "./trial.js";
import { raise, runDeferred } from "./unwind.js";
import { EXIT } from "./value.js";
import { readVariable } from "./variables.js";

/** After about this many lines with no choice, the next turn of a loop is one, so that an endless loop is noticed. */
const LONGEST_STRETCH = 400;
/** Only calls and turns of loops are counted, so that more statements in a straight line change nothing. */
const LINES_PER_TURN = 8;

/** Runs until there is a choice to make. Throws `STOP` when the run is over. */
export function advance(run: Run): Choice {
  const { state } = run;
  const limit = run.lines + LONGEST_STRETCH;
  for (;;) {
    const running = state.tasks.findLast(({ status }) => status === "running");
    const choice = running ? runTask(run, running.id, limit) : schedule(run);
    if (!choice) continue;
    const [only, other] = choice.moves;
    if (!only || other || choice.isLandmark || run.lines > limit) return choice;
    only.apply(run);
  }
}

function runTask(run: Run, id: number, limit: number): Choice | undefined {
  const { notes } = run.world;
  const task = (run.task = run.state.edit(id));
  const started = run.state.tasksStarted;
  while (task.status === "running" && run.state.tasksStarted === started) {
    if (run.trial) {
      continueTrial(run, run.trial, executeSurely);
      continue;
    }
    const frame = topFrame(task);
    const { instruction, dead } = currentLine(frame);
    if (frame.line === frame.mustLeave?.end) throw COVERED;
    if (frame.mustLeave && (frame.line < frame.mustLeave.start || frame.line > frame.mustLeave.end))
      frame.mustLeave = undefined;
    const isTurn = instruction.op === "jump" && instruction.to.line <= frame.line;
    if (isTurn || instruction.op === "call") run.lines += LINES_PER_TURN;
    if (isTurn) notes.steps += LINES_PER_TURN;
    if (dead) {
      frame.line++;
    } else if (task.headStart && touchesSharedMemory(instruction)) {
      task.headStart = false;
      task.status = "ready";
    } else if (run.lines > limit && isTurn) {
      return landmark(run, frame, instruction.to.line);
    } else if (run.lines > limit + 100 * LONGEST_STRETCH) {
      return landmark(run, frame, frame.line);
    } else {
      const choice = execute(run, frame, instruction);
      if (choice) return choice;
    }
  }
  return undefined;
}

/** Runs one line, and gives whether it needed no choice. */
function executeSurely(run: Run): boolean {
  const frame = topFrame(run.task);
  return execute(run, frame, currentLine(frame).instruction) === undefined;
}

/** A goroutine in a long loop is preempted. A cooperative task is not, but the run is looked at. */
function landmark(run: Run, frame: Frame, line: number): Choice | undefined {
  const isPreempted = !run.world.cooperative && currentLine(frame).repeating;
  frame.line = line;
  if (!isPreempted) return { kind: "schedule", moves: [{ cost: 0, apply: () => undefined }] };
  run.task.status = "ready";
  return undefined;
}

function execute(run: Run, frame: Frame, instruction: Instruction): Choice | undefined {
  const { state, task } = run;
  switch (instruction.op) {
    case "bind": {
      const slot = frame.code.slots.get(instruction.variable);
      if (slot) frame.slots[slot.index] = newBox(state.heap, undefined);
      break;
    }
    case "assign": {
      const { target, exact } = instruction;
      const value = evaluate(run, instruction.value);
      const isOwn = target.kind === "field" && target.name.startsWith(OWN_FIELD_PREFIX);
      if (isOwn) noteSignal(state, task);
      assign(run, target, isOwn ? settleSum(run, value) : exact ? value : widen(run, instruction.value, value));
      break;
    }
    case "evaluate":
      evaluate(run, instruction.value);
      break;
    case "defer":
      defer(run, prepare(run, instruction.call));
      break;
    case "spawn":
      spawn(run, prepare(run, instruction.call));
      break;
    case "returnEarly":
      if (state.tasksStarted > 1 && !instruction.site.file.builtin) record(state, task, "returns", instruction.site);
      break;
    case "yield":
      task.status = "ready";
      if (run.world.cooperative) state.moveToBack(task);
      break;
    case "enterLoop":
      return enterLoop(run, instruction);
    case "branch":
      return branch(run, instruction);
    case "communicate":
    case "close":
    case "wait":
    case "sleep":
      return arrive(run, instruction);
    default:
      transfer(run, frame, instruction);
      return undefined;
  }
  frame.line++;
  return undefined;
}

/** Executes an instruction that decides for itself which line is next. */
function transfer(run: Run, frame: Frame, instruction: Instruction): void {
  switch (instruction.op) {
    case "jump":
      frame.line = instruction.to.line;
      break;
    case "resume":
      frame.line = instruction.targets[Number(readVariable(run, instruction.selector))]?.line ?? frame.code.epilogue;
      break;
    case "testLoop":
      testLoop(run, instruction);
      break;
    case "nextItem":
      nextItem(run, instruction);
      break;
    case "call":
      call(run, prepare(run, instruction.call));
      break;
    case "leave":
      leave(run, evaluate(run, instruction.value));
      break;
    case "runDeferred":
      runDeferred(run);
      break;
    case "throw":
      if (instruction.site) record(run.state, run.task, "throws", instruction.site);
      raise(run, evaluate(run, instruction.value));
      break;
    case "exit":
      raise(run, EXIT);
      break;
    default:
      throw STOP;
  }
  // A `goto` in code that does not compile can name a label that is nowhere.
  if (frame.line < 0) throw STOP;
}
