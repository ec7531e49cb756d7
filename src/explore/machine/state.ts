import type { Party } from "../../model/finding.js";
import type { Site } from "../../model/place.js";
import type { Variable } from "../../model/program.js";
import type { Code, Line } from "../compile/instruction.js";
import { type ChannelIdentity, Heap } from "./heap.js";
import type { Event } from "./trace.js";
import type { Value } from "./value.js";

/** A call whose callee and arguments are evaluated. */
export interface Application {
  readonly site: Site;
  readonly callee: Value;
  readonly self: Value;
  readonly arguments: readonly Value[];
}

export interface Frame {
  readonly code: Code;
  /** The call that entered it. */
  readonly site: Site | undefined;
  readonly slots: Value[];
  /** While it calls, the line of the call. */
  line: number;
  deferred: readonly Application[];
  /** What it is unwinding with, while its deferred calls run. */
  thrown: { readonly value: Value } | undefined;
  /** It has forked on an unknown condition, so its recursion could go on for ever. */
  guessed: boolean;
  /** The lines of a region that it has entered only to jump out of. See `splitAt`. */
  mustLeave: { readonly start: number; readonly end: number } | undefined;
}

export interface Task {
  readonly id: number;
  readonly name: string;
  /** Who started it, and where. */
  readonly starter: Party | undefined;
  /** Started from a loop with no bound. */
  readonly repeating: boolean;
  readonly frames: Frame[];
  /** A `waiting` task is at a pause. An `idle` one stands in for code that was stepped over and may have blocked. */
  status: "running" | "ready" | "waiting" | "idle";
  /** Known to have arrived at its pause. Otherwise a goroutine may still be on its way there. */
  parked: boolean;
  /** A goroutine that has run ahead of its turn, which it may do until it touches shared memory. */
  headStart: boolean;
  /** The value of `State.wakings` when it began to sleep. */
  asleepSince: number;
  /** The channel that it closed last, until it next comes to a branch of the user's code. */
  justClosed: ChannelIdentity | undefined;
}

/** One moment of one run. A state at which the run forks is cloned for each way on, and never changed again. */
export class State {
  readonly heap: Heap;
  /** In cooperative programs, in the order of their turns. */
  tasks: Task[];
  globals: ReadonlyMap<Variable, Value>;
  /** Unseen code can reach the globals. */
  globalsEscaped: boolean;
  trace: Event | undefined;
  tasksStarted: number;
  wakings: number;
  /** The length of something fixed by unseen code was guessed. */
  guessedLength: boolean;
  /** The task that last got through each lock. It tells whom to blame, and nothing else. */
  lockOwners: ReadonlyMap<number, number>;
  /** Code that the run did not follow has been called, and may have started something that lasts. */
  calledUnseen: boolean;
  /** Some of that code is another package's, and not just a function that the root was given. */
  calledForeign: boolean;
  /** Visible work by goroutines that have told no other task since. */
  unjoinedWork: readonly Party[];
  /** The last thing that the root's task waited for was time. */
  rootSlept: boolean;
  /** A select has given up on a timer or a deadline. */
  hasTimedOut: boolean;
  /** Some task has been made to wait for an independent one. See `reduction.ts`. */
  isReduced: boolean;
  /** A task has come to the end of the process. The others may still get in a fault first, but none is stuck. */
  isEnding: boolean;
  private readonly ownTasks: Task[] = [];

  /** A copy of `source`, or else the state before anything has run. */
  constructor(source?: State) {
    this.heap = source?.heap.clone() ?? new Heap();
    this.tasks = source?.tasks.slice() ?? [];
    this.globals = source?.globals ?? new Map();
    this.globalsEscaped = source?.globalsEscaped ?? false;
    this.trace = source?.trace;
    this.tasksStarted = source?.tasksStarted ?? 0;
    this.wakings = source?.wakings ?? 0;
    this.guessedLength = source?.guessedLength ?? false;
    this.lockOwners = source?.lockOwners ?? new Map();
    this.calledUnseen = source?.calledUnseen ?? false;
    this.calledForeign = source?.calledForeign ?? false;
    this.unjoinedWork = source?.unjoinedWork ?? [];
    this.isReduced = source?.isReduced ?? false;
    this.hasTimedOut = source?.hasTimedOut ?? false;
    this.isEnding = source?.isEnding ?? false;
    this.rootSlept = source?.rootSlept ?? false;
  }

  /** Undoes what the running task has done since `earlier` was copied from this state, but for its own frames. */
  restore(earlier: State): void {
    const { heap, tasks, globals, globalsEscaped, trace, tasksStarted, guessedLength, unjoinedWork } = earlier;
    this.heap.restore(heap);
    Object.assign(this, { tasks, globals, globalsEscaped, trace, tasksStarted, guessedLength, unjoinedWork });
  }

  add(task: Task): void {
    this.tasks.push(task);
    this.ownTasks.push(task);
  }

  /** The task with this id, copied first if another state shares it. */
  edit(id: number): Task {
    const index = this.tasks.findIndex((task) => task.id === id);
    const task = this.tasks[index];
    if (!task) throw new Error("chanlint: a task that has ended was scheduled");
    if (this.ownTasks.includes(task)) return task;
    const copy = copyOfTask(task);
    this.tasks[index] = copy;
    this.ownTasks.push(copy);
    return copy;
  }

  remove(task: Task): void {
    this.tasks = this.tasks.filter((other) => other !== task);
  }

  moveToBack(task: Task): void {
    this.remove(task);
    this.tasks.push(task);
  }
}

// A spread would give the copies a hidden class of their own, which slows down all code that reads a task or a frame.
function copyOfTask(task: Task): Task {
  const { id, name, starter, repeating, status, parked, headStart, asleepSince, justClosed } = task;
  const frames = task.frames.map(copyOfFrame);
  return { id, name, starter, repeating, frames, status, parked, headStart, asleepSince, justClosed };
}

function copyOfFrame({ code, site, slots, line, deferred, thrown, guessed, mustLeave }: Frame): Frame {
  return { code, site, slots: slots.slice(), line, deferred, thrown, guessed, mustLeave };
}

export const ROOT_TASK = 0;

export function topFrame(task: Task): Frame {
  const frame = task.frames[task.frames.length - 1];
  if (!frame) throw new Error("chanlint: a task has no frame");
  return frame;
}

export function currentLine(frame: Frame): Line {
  const line = frame.code.lines[frame.line];
  if (!line) throw new Error("chanlint: a frame ran past the end of its code");
  return line;
}

export function isRepeating(task: Task): boolean {
  return task.repeating || task.frames.some((frame) => currentLine(frame).repeating);
}

/** All that a task can still use. */
export function valuesHeldBy(task: Task): Value[] {
  const held: Value[] = [];
  for (const frame of task.frames) {
    for (const slot of currentLine(frame).live) held.push(frame.slots[slot]);
    for (const call of frame.deferred) held.push(call.callee, call.self, ...call.arguments);
    held.push(frame.thrown?.value);
  }
  return held;
}
