import { Slice } from "../../facts/slice.js";
import type { Constant } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Root } from "../../model/program.js";
import { Lookahead } from "./lookahead.js";
import type { State, Task } from "./state.js";
import type { Incident, Misread } from "./trace.js";
import type { Trial } from "./trial.js";

/** What the runs of one root share. */
export interface World {
  readonly slice: Slice;
  readonly root: Root;
  readonly lookahead: Lookahead;
  /** Independent steps are taken in one order only. */
  readonly reduces: boolean;
  readonly cooperative: boolean;
  /** The number that every unknown length and count takes, so that no two of them disagree. */
  readonly size: number;
  /** In a miniature, the small numbers that stand in for the program's large counts. */
  readonly miniature: ReadonlyMap<Constant, number> | undefined;
  readonly notes: Notes;
}

/** What the runs of one root have seen, apart from findings. */
export class Notes {
  /** The work that counts against the budget. What lies outside the slice is free. */
  steps = 0;
  /** Which other sizes are worth a try. */
  readonly sizes = new Set<number>();

  readonly made = new Set<Site>();
  readonly escaped = new Set<Site>();
  /** The calls of unseen code to which a channel escaped. */
  readonly leaks = new Set<Site>();
  /** The locks and wait groups at which a task waits for ever. */
  readonly hangs = new Set<Site>();
  channelEscapes = 0;
  readonly sends = new Map<Site, SendRecord>();
  /** Fixed amounts that a longer input could outgrow: the workers of a pool, a buffer and the value in hand. */
  readonly limits = new Set<number>();
  /** The known bounds of the loops that were run, and the known sizes of buffers. */
  readonly counts = new Set<number>();

  /** The calls whose trial has failed, and is not made again. */
  readonly failedTrials = new Set<Site>();
  /** Some run went past a bound of the model, and was not followed to its end. */
  hasAbandonedRun = false;
}

export interface SendRecord {
  /** It found no room at some point. */
  waited: boolean;
  /** Its channel was within reach of unseen code at some point. */
  outside: boolean;
}

/** A run from one fork to the next. */
export interface Run {
  readonly world: World;
  readonly state: State;
  /** The task that is executing, which belongs to this state alone. */
  task: Task;
  readonly incidents: Incident[];
  /** A receive from a closed channel, which spins if nothing else happens before the state comes round again. */
  spin: Misread | undefined;
  trial: Trial | undefined;
  /** About how many lines it has run. See `LINES_PER_TURN`. */
  lines: number;
}

/** Ends a run on the spot. It is thrown often, so there are only these three and no stack is collected. */
export class Stop extends Error {}

/** The process ended, a test failed, or the run contradicts itself. */
export const STOP = new Stop();

/** The program goes on, and the model cannot follow it. */
export const OUT_OF_BOUNDS = new Stop();
/** The program goes on, and another run stands for this one from here. */
export const COVERED = new Stop();

/** One way for a run to go on. */
export interface Move {
  /** How far a finding that goes this way leans on something unknown. */
  readonly cost: number;
  /** Nothing in the run asks for it: unseen code uses a private channel or feeds a worker, or a timer beats a case that is ready. */
  readonly isUnprompted?: boolean;
  readonly apply: (run: Run) => void;
}

export interface Choice {
  /** A `condition` goes one way, and we do not know which. Every way of a `schedule` can happen. */
  readonly kind: "condition" | "schedule";
  readonly moves: readonly Move[];
  /** Moves that wait for the other tasks to go idle, which they may never do. */
  readonly postponed?: readonly Move[];
  /** The moves of tasks that are independent of those in `moves`, and so can come later. */
  readonly passedOver?: readonly Move[];
  /** No task is running, and the moves of all of them are here. */
  readonly isComplete?: boolean;
  /** Worth remembering even with one move, since the run may come back to it. */
  readonly isLandmark?: boolean;
}
