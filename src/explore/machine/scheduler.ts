import type { Site } from "../../model/place.js";
import type { Variable } from "../../model/program.js";
import { FREE } from "../compile/arm-costs.js";
import type { Communication, Pause, Waiting } from "../compile/instruction.js";
import { resolve } from "./arithmetic.js";
import { channelCell, closingOf, offersOf, operand, wake } from "./channels.js";
import { close } from "./close.js";
import { findField, type Heap } from "./heap.js";
import { noteWaking } from "./unjoined-work.js";
import { persistentSet } from "./reduction.js";
import { noteUnknownOperand } from "./relevance.js";
import type { Choice, Move, Run } from "./run.js";
import { addSelectMoves, Moves, type Waiter } from "./select.js";
import { currentLine, isRepeating, type State, type Task, topFrame, valuesHeldBy } from "./state.js";
import { partyOf, record } from "./trace.js";
import { isUnknown } from "./unknown.js";
import { isKind, type Value } from "./value.js";

/** The running task has come to a pause. Gives its moves if it goes on with no switch of tasks. */
export function arrive(run: Run, pause: Pause): Choice | undefined {
  const { state, task, world } = run;
  task.headStart = false;
  task.asleepSince = state.wakings;
  if (pause.op === "communicate") noteSends(run, pause);
  for (const { site, channel } of operandsOf(pause))
    if (!site.file.builtin && isUnknown(state.heap, operand(state.heap, task, channel))) noteUnknownOperand(run, site);
  if (world.cooperative || isForegone(state.heap, task, pause)) {
    const moves = new Moves();
    addMoves(state, task, waitersIn(state), moves);
    if (moves.internal.length > 0) {
      const polled = pause.op === "communicate" && pause.default ? moves.external : [];
      return { kind: "schedule", moves: [...moves.internal, ...polled], isLandmark: moves.maySpin };
    }
  }
  task.status = "waiting";
  if (world.cooperative) {
    task.parked = true;
    state.moveToBack(task);
  }
  return undefined;
}

function operandsOf(pause: Pause): readonly { readonly site: Site; readonly channel: Variable }[] {
  if (pause.op === "communicate")
    return pause.cases.map(({ operation, channel }) => ({ site: operation.site, channel }));
  return pause.op === "close" ? [pause] : [];
}

/** No other task can change the outcome of a lone receive from a channel that is closed and empty, nor notice it. */
function isForegone(heap: Heap, task: Task, pause: Pause): boolean {
  if (pause.op !== "communicate" || pause.cases.length !== 1 || currentLine(topFrame(task)).repeating) return false;
  return offersOf(heap, task).every(
    ({ case: { operation }, channel }) =>
      operation.kind === "receive" && channelCell(heap, channel)?.buffer.length === 0 && closingOf(heap, channel),
  );
}

function noteSends({ state, task, world }: Run, select: Communication): void {
  const [only] = select.cases;
  if (only?.operation.kind !== "send") return;
  const cell = channelCell(state.heap, operand(state.heap, task, only.channel));
  const site = only.operation.site.file.builtin ? partyOf(task, only.operation.site)?.site : only.operation.site;
  if (!site || cell?.identity.made?.expression.internal) return;
  const seen = world.notes.sends.get(site) ?? { waited: false, outside: false };
  seen.waited ||= !cell || cell.identity.guessed || cell.buffer.length >= cell.identity.capacity;
  seen.outside ||= !cell || cell.escaped;
  world.notes.sends.set(site, seen);
}

/** No task is running. Gives the ways to go on, which are none when all have ended or are stuck. */
export function schedule({ state, world }: Run): Choice {
  const moves = new Moves();
  const waiters = waitersIn(state);
  const owners = new Map<Move, Task>();
  world.notes.steps += state.tasks.length + waiters.length;
  let previous: Task | undefined;
  for (const task of state.tasks) {
    const [internal, external] = [moves.internal.length, moves.external.length];
    if (!previous || !areTwins(previous, task)) addMoves(state, task, waiters, moves);
    previous = task;
    if (world.cooperative && moves.internal.length > 0) {
      return { kind: "schedule", moves: moves.internal, isLandmark: moves.maySpin };
    }
    for (const move of [...moves.internal.slice(internal), ...moves.external.slice(external)]) owners.set(move, task);
  }
  const idle = moves.idle.map(afterIdling);
  const isBusy = moves.internal.length > 0;
  const all = isBusy ? [...moves.internal, ...moves.external] : [...idle, ...moves.external];
  const first = world.reduces && isBusy ? persistentSet(state, world, moves.internal, owners) : undefined;
  const isFirst = (move: Move): boolean => first?.has(owners.get(move)) ?? true;
  state.isReduced ||= first !== undefined;
  return {
    kind: "schedule",
    moves: first ? all.filter(isFirst) : all,
    passedOver: first ? all.filter((move) => !isFirst(move)) : [],
    postponed: isBusy ? moves.idle : [],
    isComplete: true,
    // An interval or a ticker that is the last to move goes round for ever, and the others may be stuck meanwhile.
    isLandmark:
      moves.maySpin ||
      (first !== undefined && state.tasks.some((task) => first.has(task) && isRepeating(task))) ||
      (world.cooperative
        ? state.tasks.some((task) => isAsleep(task) && isRepeating(task))
        : !isBusy && idle.length === 0 && state.tasks.some(isRepeating)),
  };
}

function isAsleep(task: Task): boolean {
  return currentLine(topFrame(task)).instruction.op === "sleep";
}

/** Whether a task could move, now or once time has passed. */
export function canMove(state: State, task: Task): boolean {
  if (task.status !== "waiting" || isAsleep(task)) return true;
  const moves = new Moves();
  addMoves(state, { ...task, status: "running" }, waitersIn(state), moves);
  return moves.internal.length + moves.external.length + moves.idle.length > 0;
}

function waitersIn({ heap, tasks }: State): Waiter[] {
  const waiters: Waiter[] = [];
  for (const task of tasks) {
    if (task.status === "waiting")
      for (const offer of offersOf(heap, task)) waiters.push({ offer, parked: task.parked });
  }
  return waiters;
}

/** Two workers at the same line with the same values have the same futures, so one of them stands for both. */
function areTwins(a: Task, b: Task): boolean {
  if (a.status !== b.status || a.parked !== b.parked || a.frames.length !== b.frames.length) return false;
  if (!a.frames.every(({ code, line }, depth) => code === b.frames[depth]?.code && line === b.frames[depth].line))
    return false;
  const [held, others] = [valuesHeldBy(a), valuesHeldBy(b)];
  return held.length === others.length && held.every((value, index) => value === others[index]);
}

function addMoves(state: State, task: Task, waiters: readonly Waiter[], moves: Moves): void {
  const { id, status } = task;
  const pause = currentLine(topFrame(task)).instruction;
  const move = (apply: Move["apply"]): Move => ({ cost: FREE, apply });
  if (status === "ready" || status === "idle") {
    (status === "ready" ? moves.internal : moves.idle).push(move((run) => (run.state.edit(id).status = "running")));
  } else if (pause.op === "communicate") {
    addSelectMoves(state, task, pause, waiters, moves);
  } else if (pause.op === "close") {
    moves.internal.push(
      move((run) => {
        close(run, id, pause);
      }),
    );
  } else if (pause.op === "wait" && !heldBy(state.heap, task, pause)) {
    moves.internal.push(
      move((run) => {
        proceed(run, id, pause);
      }),
    );
  } else if (pause.op === "sleep" && !state.tasks.some((other) => wakesBefore(state, other, task))) {
    moves.idle.push(
      move((run) => {
        proceed(run, id, pause);
      }),
    );
  }
}

/** What a waiting task is held by, if anything. An unknown count may not be zero, so it holds too. */
export function heldBy(heap: Heap, task: Task, { object, field }: Waiting): Value {
  const cell = heap.cellOf(operand(heap, task, object));
  return resolve(heap, cell && "fields" in cell ? findField(cell.fields, field)?.[1] : undefined);
}

function proceed(run: Run, id: number, pause: Pause): void {
  const task = wake(run, id);
  const isSleep = pause.op === "sleep";
  if (isSleep) noteWaking(run.state, task, true);
  const lock = pause.op === "wait" && !pause.releasable && operand(run.state.heap, task, pause.object);
  if (isKind(lock, "reference")) run.state.lockOwners = new Map(run.state.lockOwners).set(lock.id, id);
  if (run.state.tasks.length > 1) record(run.state, task, isSleep ? "wakes" : "proceeds", pause.site);
  topFrame(task).line++;
}

function sleepOf(heap: Heap, task: Task): number {
  const pause = currentLine(topFrame(task)).instruction;
  const duration = task.status === "waiting" && pause.op === "sleep" && operand(heap, task, pause.duration);
  return typeof duration === "number" ? duration : NaN;
}

/** A script's sleep of negative length ends before any other, and no time passes: Node's `process.nextTick`. */
function isTick(heap: Heap, task: Task): boolean {
  return task.parked && sleepOf(heap, task) < 0;
}

function wakesBefore({ heap, tasks }: State, first: Task, second: Task): boolean {
  if (isTick(heap, first)) return !isTick(heap, second) || tasks.indexOf(first) < tasks.indexOf(second);
  if (first.asleepSince > second.asleepSince) return false;
  const lead = sleepOf(heap, second) - sleepOf(heap, first);
  // Timers of one length fire in the order in which they were set. Goroutines promise no such thing.
  return lead > 0 || (lead === 0 && first.parked && second.parked && tasks.indexOf(first) < tasks.indexOf(second));
}

/** Time has passed with nothing to do, so every waiting task has reached its pause. */
function afterIdling({ apply, ...rest }: Move): Move {
  return {
    ...rest,
    apply(run) {
      const { state } = run;
      if (!state.tasks.some((task) => isTick(state.heap, task))) state.wakings++;
      run.spin = undefined;
      for (const task of state.tasks) {
        const isAtChannel = task.status === "waiting" && currentLine(topFrame(task)).instruction.op === "communicate";
        if (isAtChannel && !task.parked) state.edit(task.id).parked = true;
      }
      apply(run);
    },
  };
}
