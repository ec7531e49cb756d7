import type { Call, Expression, Target } from "./expression.js";
import type { Site } from "./place.js";
import type { Variable } from "./program.js";

/** What a jump names. Identity matters. */
export interface Label {
  readonly name: string;
}

export type Statement =
  /** Makes a fresh binding each time it runs, before `value` is evaluated. Closures made earlier keep the old one. */
  | { readonly kind: "declare"; readonly variable: Variable; readonly value?: Expression }
  | { readonly kind: "assign"; readonly target: Target; readonly value: Expression }
  | { readonly kind: "evaluate"; readonly expression: Expression }
  | If
  | Loop
  | Each
  /** Something that `break` can leave: a switch, a select, a labelled block. */
  | { readonly kind: "block"; readonly label: Label; readonly body: readonly Statement[] }
  | { readonly kind: "break" | "continue" | "goto"; readonly label: Label }
  /** Where a `goto` lands. */
  | { readonly kind: "label"; readonly label: Label }
  | { readonly kind: "return"; readonly site: Site; readonly value?: Expression }
  /** `throw` or `panic`. */
  | { readonly kind: "throw"; readonly site: Site; readonly value: Expression }
  | Try
  /** Both evaluate the callee and arguments now. A cooperative task starts at once and runs until it blocks. */
  | { readonly kind: "defer" | "spawn"; readonly site: Site; readonly call: Call }
  /** Ends the task after its deferred calls and `finally` blocks: `runtime.Goexit`. */
  | { readonly kind: "exit" }
  /** Ends the run, which then claims nothing: the process exits, a test fails, or the model cannot go on. */
  | { readonly kind: "halt" }
  | Send
  | Receive
  | Select
  | Close
  | Wait
  /** Lets other tasks run: before an atomic operation, at `runtime.Gosched`, after an `await`. */
  | { readonly kind: "yield" }
  /**
   * Waits until every other task is idle. Of two sleeps with known lengths, one that began no later and is shorter ends
   * first. An unknown length stands for any outside event.
   */
  | { readonly kind: "sleep"; readonly site: Site; readonly duration: Expression };

/** A switch is a chain of these. Front ends keep long chains flat, as a block of arms that each end in `break`. */
export interface If {
  readonly kind: "if";
  readonly site: Site;
  readonly condition: Expression;
  readonly then: readonly Statement[];
  readonly otherwise: readonly Statement[];
  /** The last arm of a switch with no default. Its cases may cover every value, so no finding rests on missing them all. */
  readonly lastCase?: boolean;
}

export interface Loop {
  readonly kind: "loop";
  readonly site: Site;
  readonly label: Label;
  readonly condition?: Expression;
  readonly body: readonly Statement[];
  /** Runs after the body and after `continue`. */
  readonly post: readonly Statement[];
  /** A script's loop that waits, and sends or closes. It may come to do so on a stream that it cannot reach yet. */
  readonly serves?: boolean;
}

/** Over a list, a map, a string, the integers below a number, or something unknown. Declares its variables anew each time. */
export interface Each {
  readonly kind: "each";
  readonly site: Site;
  readonly label: Label;
  readonly collection: Expression;
  readonly key?: Variable;
  readonly value?: Variable;
  readonly body: readonly Statement[];
}

export interface Try {
  readonly kind: "try";
  readonly body: readonly Statement[];
  /** Declares its variable. */
  readonly catch?: { readonly variable: Variable; readonly body: readonly Statement[] };
  readonly finally?: readonly Statement[];
}

/** A fault that an operation throws is reported when it leaves its task, so one that is caught is spared. */
export interface Send {
  readonly kind: "send";
  readonly site: Site;
  readonly channel: Expression;
  readonly value: Expression;
  /** On a closed channel it throws a fault, unless it loses the value, which is reported at once, or is harmless. */
  readonly late?: "lost" | "harmless";
}

/** Declares `value` and `ok`. A `range` is a loop around one that is `draining`. */
export interface Receive {
  readonly kind: "receive";
  readonly site: Site;
  readonly channel: Expression;
  readonly value?: Variable;
  readonly ok?: Variable;
  /** What a closed channel gives; `undefined` when absent. Holds no call. */
  readonly zero?: Expression;
  /** Part of a loop that ends when the channel closes. */
  readonly draining?: boolean;
  /** The elements carry no information, as in `chan struct{}` or a context's done channel. */
  readonly signal?: boolean;
}

/** With no cases and no default it parks the task on purpose. `site` is the keyword. */
export interface Select {
  readonly kind: "select";
  readonly site: Site;
  readonly cases: readonly SelectCase[];
  readonly default?: { readonly site: Site; readonly body: readonly Statement[] };
}

export interface SelectCase {
  readonly operation: Send | Receive;
  readonly body: readonly Statement[];
}

/** How a channel came to an end: its own close, a failure, or the consumer's leaving. */
export type Ending = "close" | "error" | "cancel";

export interface Close {
  readonly kind: "close";
  readonly site: Site;
  readonly channel: Expression;
  /** `close` when absent. The other two discard the buffer. */
  readonly ending?: Ending;
  /** A second close does nothing, where it would otherwise throw a fault. */
  readonly repeatable?: boolean;
  /** Sends that are already waiting succeed, where they would otherwise count as late. */
  readonly flushes?: boolean;
}

/**
 * Blocks while a field is truthy, then goes on with no switch of tasks. Locks, wait groups and conditions are built on
 * it. Being stuck here is never reported, since it is no channel operation.
 */
export interface Wait {
  readonly kind: "wait";
  readonly site: Site;
  readonly object: Expression;
  readonly field: string;
  /** Unseen code that has the object may end the wait: true of a wait group, false of a lock. */
  readonly releasable?: boolean;
}
