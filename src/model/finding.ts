import type { Place, Site } from "./place.js";
import type { Root, Routine } from "./program.js";
import type { Ending } from "./statement.js";

/** Each is reported by the rule of the same name with `no-` in front. */
export type FindingKind =
  | "unclosed-range"
  | "receiver-close"
  | "double-close"
  | "blocking-default"
  | "send-after-close"
  | "leaked-sender"
  | "deadlock"
  | "unchecked-receive"
  | "dropped-receive"
  | "busy-wait"
  | "uncancellable-send"
  | "unjoined-goroutine";

/** One defect. The first of its readings whose rule is on reports it. */
export interface Finding {
  /** From the most specific to the most general. */
  readonly readings: readonly [Reading, ...Reading[]];
  /** False when it rests on a made-up caller or on two unknown conditions. */
  readonly certain: boolean;
  readonly channel: ChannelFacts;
  /** Absent when no run was needed to see it. */
  readonly root?: Root;
  /** The shortest run that leads to it. Searching for it takes time, so ask only to show it. */
  witness(): readonly Step[];
}

/** A finding that follows from the facts about a channel, with no run to show it. */
export interface Inferred extends Finding {
  /** It takes a longer input than any run has, so runs that miss it do not refute it. */
  readonly needsLongInput?: boolean | undefined;
}

export interface Reading {
  readonly kind: FindingKind;
  readonly cause: Cause;
  /** Where to report. For `unjoined-goroutine`, the call in the `go` statement. */
  readonly at: Party;
  /** Whom the message names; see `Cause`. */
  readonly other?: Party | undefined;
}

export type Cause =
  /** `unclosed-range`: `other` sent last and ended without closing; absent when nothing was sent. */
  | "never-closed"
  /** `unclosed-range`: `other` is the `return` or `throw` by which the producer left before its close. */
  | "close-skipped"
  /** `unclosed-range`: the channel is a ticker's, which stopping does not close. */
  | "ticker-stopped"
  /** `double-close` and `send-after-close`: `other` ended the channel in this way. `receiver-close`: `other` sends. */
  | Ending
  /** `leaked-sender`, `deadlock`: nobody is left for the other side. `other` was last there, if anyone was. */
  | "no-partner"
  /** `deadlock`, `unclosed-range`; and `double-close`, since closing nil panics as a second close does. */
  | "nil-channel"
  /** `deadlock`: a goroutine wakes on a clock until it is told to stop, and nothing is left to tell it. */
  | "never-stopped"
  /** `deadlock`: a send that does not wait is dropped, and `other` goes on to wait for it. */
  | "wake-up-lost"
  /** `deadlock`: `other` takes a request, and may go on without answering it. */
  | "unanswered"
  /** `deadlock`: the workers that send are all that receive, at `other`. */
  | "own-queue"
  /** `deadlock`: `other` has the channel and is itself blocked on a channel. */
  | "cycle"
  /** `deadlock`: `other` has the channel and is itself blocked on a lock or a wait group. */
  | "partner-waits"
  /** `unchecked-receive`: `other` closed the channel, and the zero value is used, or the loop spins. */
  | "zero-used"
  | "spins"
  /** `unjoined-goroutine`: `other` is the work that may be cut off. */
  | "cut-off"
  /** Any kind of `Suspect`: `other` is its `related` place. */
  | "structure";

/** A task at one of its operations, as the user's code sees it. */
export interface Party {
  /** When a task of the runtime does it, the call that set the task off, or else where the channel was made. */
  readonly site: Site;
  readonly routine: Routine;
  /** The calls that led here within the task, outermost first. */
  readonly calls: readonly Site[];
  /** The call that started the task, as in a `go` statement. Absent for the root's own task. */
  readonly spawn?: Site | undefined;
  /** When `site` is a call into imported code, what acts there. Messages name it, and repairs leave it alone. */
  readonly within?: Pick<Party, "site" | "routine"> | undefined;
  /** Tells the tasks of one run apart. The root's is 0. */
  readonly task: number;
}

/** The channel, and what the faulty run did with it: the raw material of messages and repairs. */
export interface ChannelFacts {
  readonly name: string;
  /** Absent when it is nil or comes from outside. */
  readonly made?: Site | undefined;
  readonly capacity?: number | undefined;
  /** One entry for each task and site, waiting ones included, in the order of the run. */
  readonly senders: readonly Party[];
  readonly receivers: readonly Party[];
  readonly closers: readonly Party[];
}

export interface Step {
  readonly task: number;
  /** The name of the routine that the task began in. */
  readonly taskName: string;
  readonly place: Place;
  /** What happens, in a word or three: "sends", "takes the default", "blocks forever". */
  readonly action: string;
}

/** A fault that shows in the shape of one routine. Runs that show a send to be safe clear it. */
export interface Suspect {
  readonly kind:
    "blocking-default" | "uncancellable-send" | "busy-wait" | "dropped-receive" | "deadlock" | "unchecked-receive";
  /** `structure` when absent. */
  readonly cause?: "structure" | "nil-channel" | "spins";
  /** The send; the `select` or poll that spins; the receive whose value is thrown away, or that nothing serves. */
  readonly site: Site;
  readonly routine: Routine;
  /** The receive from the done channel, or the test of the signal; the loop; the second receive; the `make`. */
  readonly related: Site;
}

export interface Analysis {
  readonly findings: readonly Finding[];
  /** Other ways in which the same defects showed. One of them may come forward when a finding is repaired. */
  readonly subsumed: readonly Finding[];
  readonly statistics: Statistics;
  /** The calls of unseen code to which a channel escaped. A repair that adds one has only hidden the channel. */
  readonly escapes: readonly Site[];
  /** Where some run leaves a task waiting for ever on a lock or a wait group, which no rule reports. */
  readonly hangs: readonly Site[];
  /** The roots whose search ran out of budget. Their silence after a repair proves nothing. */
  readonly cut: readonly Root[];
}

/**
 * How far the runs from one root got.
 * - `complete`: every run was followed to its end.
 * - `miniature`: so it was with small numbers in place of the large counts, and none showed a defect.
 * - `abandoned`: some run went past a bound of the model.
 * - `empty`: no run made a channel.
 * - `cut`: the budget ran out.
 */
export type Coverage = "complete" | "miniature" | "abandoned" | "empty" | "cut";

/** What became of one place that makes a channel. Any fate but `explored` has a reason, in words for the user. */
export interface ChannelFate {
  readonly site: Site;
  readonly fate: "explored" | "partly" | "unseen" | "unreached";
  readonly reason?: string;
  /** Whether some run made it, and whether it reached unseen code in some run. */
  readonly isMade: boolean;
  readonly hasEscaped: boolean;
}

export interface Statistics {
  readonly channels: readonly ChannelFate[];
  readonly roots: Readonly<Record<Coverage, number>>;
  /** The work that was counted against the budgets. */
  readonly steps: number;
}
