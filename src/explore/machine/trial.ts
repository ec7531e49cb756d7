import type { Site } from "../../model/place.js";
import { resumeCaller } from "./calls.js";
import { OUT_OF_BOUNDS, type Run } from "./run.js";
import { heldBy } from "./scheduler.js";
import type { Detour } from "./skip.js";
import { currentLine, State, topFrame } from "./state.js";

// A call outside the slice is still run for as long as its course is certain, which keeps getters, setters and sums exact
// and adds no runs. At the first fork or pause the run goes back to before the call, and steps over it instead.

/** How many calls and turns of loops a trial may take, so that a long calculation is not carried out. */
const LONGEST_TRIAL = 200;

export interface Trial {
  /** How many frames the task had before the call. */
  readonly depth: number;
  readonly site: Site;
  readonly before: State;
  readonly detour: Detour;
  readonly outer: Trial | undefined;
  /** Shared with the trials inside it. */
  readonly allowance: { left: number };
}

/** Gives false if the call should be stepped over at once. */
export function beginTrial(run: Run, detour: Detour, site: Site): boolean {
  const outer = run.trial;
  if (!detour.isWorthTrying || run.world.notes.failedTrials.has(site)) return false;
  const allowance = outer?.allowance ?? { left: LONGEST_TRIAL };
  run.trial = { depth: run.task.frames.length, site, before: new State(run.state), detour, outer, allowance };
  return true;
}

/** Carries on until the innermost trial has returned or has been given up. `execute` runs one line. */
export function continueTrial(run: Run, trial: Trial, execute: (run: Run) => boolean): void {
  try {
    while (run.trial === trial && run.task.frames.length > trial.depth) step(run, trial, execute);
    while (run.trial && run.task.frames.length <= run.trial.depth) run.trial = run.trial.outer;
  } catch (error) {
    if (error !== OUT_OF_BOUNDS) throw error;
    run.world.notes.failedTrials.add(trial.site);
    run.state.restore(trial.before);
    run.task.frames.length = trial.depth;
    run.task.status = "running";
    run.trial = trial.outer;
    resumeCaller(run, trial.detour.skip());
  }
}

function step(run: Run, { allowance }: Trial, execute: (run: Run) => boolean): void {
  const { task, state } = run;
  const frame = topFrame(task);
  const { instruction, dead } = currentLine(frame);
  const { op } = instruction;
  if (op === "call" || (op === "jump" && instruction.to.line <= frame.line)) allowance.left--;
  if (dead || op === "yield" || (op === "wait" && !heldBy(state.heap, task, instruction))) {
    frame.line++;
    return;
  }
  const pauses = op === "communicate" || op === "close" || op === "wait" || op === "sleep" || op === "spawn";
  const { tasksStarted } = state;
  const isCertain = !pauses && op !== "exit" && allowance.left > 0 && execute(run);
  if (!isCertain || task.status !== "running" || state.tasksStarted !== tasksStarted) throw OUT_OF_BOUNDS;
}
