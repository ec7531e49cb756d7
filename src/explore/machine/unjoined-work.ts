import { mayLeave } from "../../facts/positions.js";
import type { Routine } from "../../model/program.js";
import type { Site } from "../../model/place.js";
import type { Run } from "./run.js";
import { ROOT_TASK, type State, type Task } from "./state.js";
import { partyOf } from "./trace.js";

// Visible work by a goroutine is unjoined until the goroutine next signals another task or `main` sleeps. If it is unjoined
// when `main` returns, or comes later, then nothing made `main` wait for it.

export function watchesWork({ world }: Run): boolean {
  return world.root.kind === "main" && !world.cooperative;
}

export function noteOutput(run: Run, site: Site): void {
  const { state, task } = run;
  const work = watchesWork(run) && task.id !== ROOT_TASK ? partyOf(task, site) : undefined;
  if (!work || task.frames.some(({ code }) => runsForever(code.routine))) return;
  state.unjoinedWork = [...state.unjoinedWork.filter((other) => other.task !== task.id), work];
  if (!state.tasks.some(({ id }) => id === ROOT_TASK)) reportUnjoinedWork(run);
}

/** A background loop with no way out is meant to end with the process. */
function runsForever({ body }: Routine): boolean {
  const loop = body.at(-1);
  return loop?.kind === "loop" && !loop.condition && !mayLeave(loop.body, loop);
}

export function noteSignal(state: State, task: Task): void {
  if (state.unjoinedWork.length > 0) state.unjoinedWork = state.unjoinedWork.filter((work) => work.task !== task.id);
}

export function noteWaking(state: State, task: Task, byTime: boolean): void {
  if (task.id !== ROOT_TASK) return;
  state.rootSlept = byTime;
  if (byTime) state.unjoinedWork = [];
}

/** A call of another package may take any time, as serving does, so `main` is taken to have waited. */
export function noteForeignCall(run: Run): void {
  const { state, task } = run;
  state.calledForeign = true;
  if (watchesWork(run) && state.tasksStarted > 1) noteWaking(state, task, true);
}

export function reportUnjoinedWork({ state, incidents }: Run): void {
  if (!state.rootSlept)
    for (const work of state.unjoinedWork) incidents.push({ kind: "cut-off", work, trace: state.trace });
  state.unjoinedWork = [];
}
