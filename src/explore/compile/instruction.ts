import type { Call, Expression, Target } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Routine, Variable } from "../../model/program.js";
import type { Close, Receive, Send, Statement } from "../../model/statement.js";

/** A routine as a flat list, so that a task can pause anywhere. Its expressions neither call, block nor fork. */
export interface Code {
  readonly id: number;
  readonly routine: Routine;
  readonly lines: readonly Line[];
  readonly slots: ReadonlyMap<Variable, Slot>;
  /** Where the deferred calls run, after a return or an uncaught throw. */
  readonly epilogue: number;
  /** Holds the result from the `return` to the end of the epilogue. */
  readonly returned: Variable;
}

/** A variable that a closure or a pointer shares is `boxed`: the slot holds a reference to a cell with its value. */
export interface Slot {
  readonly index: number;
  readonly boxed: boolean;
}

export interface Line {
  readonly instruction: Instruction;
  readonly handler: Handler | undefined;
  /** Inside a loop that counts toward no bound, where numbers could grow for ever. */
  readonly repeating: boolean;
  /** The slots whose values can still matter before this line runs. */
  live: readonly number[];
  /** Assigns what nothing reads. */
  dead: boolean;
}

/** A line number, filled in when the compiler gets there. */
export interface Mark {
  line: number;
}

export interface Handler {
  readonly start: Mark;
  readonly thrown: Variable;
  /** False for a `finally`. */
  readonly catches: boolean;
  readonly outer: Handler | undefined;
}

/** A statement that can be replaced by its footprint when it touches no channel of the run. */
export interface Region {
  readonly statement: Statement;
  readonly end: Mark;
  /** For a case of a switch: the whole switch. */
  readonly whole?: Region | undefined;
}

export type Instruction =
  | { readonly op: "bind"; readonly variable: Variable }
  /** An `exact` one steps a bounded loop, so its numbers are never widened. */
  | { readonly op: "assign"; readonly target: Target; readonly value: Expression; readonly exact: boolean }
  | { readonly op: "evaluate"; readonly value: Expression }
  | { readonly op: "jump"; readonly to: Mark }
  /** Leaves a `finally` block for wherever it was entered from. */
  | { readonly op: "resume"; readonly selector: Variable; readonly targets: readonly Mark[] }
  | Branch
  | EnterLoop
  | TestLoop
  | NextItem
  | Invocation
  | { readonly op: "throw"; readonly site: Site | undefined; readonly value: Expression }
  /** Notes in the trace that the routine returns before its last statement. */
  | { readonly op: "returnEarly"; readonly site: Site }
  | { readonly op: "runDeferred" | "exit" | "halt" | "yield" }
  | { readonly op: "leave"; readonly value: Expression }
  | Pause;

/** Where a task waits for the scheduler. The operands are in slots already. */
export type Pause =
  | Communication
  | { readonly op: "close"; readonly site: Site; readonly close: Close; readonly channel: Variable }
  | Waiting
  | { readonly op: "sleep"; readonly site: Site; readonly duration: Variable };

export interface Waiting {
  readonly op: "wait";
  readonly site: Site;
  readonly object: Variable;
  readonly field: string;
  readonly releasable: boolean;
}

/** One way out of a branch, with how much a finding would lean on an unknown condition to go that way. */
export interface Arm {
  readonly to: Mark;
  readonly cost: number;
  /** What going this way makes of the whole condition. Absent when more of it is still to be tested. */
  readonly verdict?: boolean;
  /** Going this way does nothing of note before it ends the run, or throws. */
  readonly ends?: "halt" | "throw" | undefined;
  /** It goes past a guard that would have sent. */
  readonly skipsSend?: boolean;
}

export interface Branch {
  readonly op: "branch";
  readonly site: Site | undefined;
  readonly condition: Expression;
  readonly yes: Arm;
  readonly no: Arm;
  readonly region: Region | undefined;
}

export interface EnterLoop {
  readonly op: "enterLoop";
  /** The condition or collection, when it can be looked at without effects. */
  readonly probe: Expression | undefined;
  /** Before a later turn. The first has shown what the loop does with the channels that it makes for itself. */
  readonly again: boolean;
  readonly region: Region;
}

export interface TestLoop {
  readonly op: "testLoop";
  readonly condition: Expression;
  /** How many times the condition was unknown. */
  readonly guesses: Variable;
  readonly exit: Mark;
}

export interface NextItem {
  readonly op: "nextItem";
  readonly collection: Variable;
  readonly index: Variable;
  readonly key: Variable;
  readonly value: Variable;
  readonly exit: Mark;
}

export interface Invocation {
  readonly op: "call" | "defer" | "spawn";
  readonly site: Site;
  readonly call: Call;
  readonly result: Variable | undefined;
}

/** A select. A lone send or receive is a select of one case. */
export interface Communication {
  readonly op: "communicate";
  readonly site: Site;
  readonly cases: readonly Case[];
  readonly default: { readonly site: Site; readonly to: Mark } | undefined;
  /** Blocks on purpose. Plainly so in `select {}`, and perhaps on a variable that is used for nothing else. */
  readonly parks: "plainly" | "perhaps" | undefined;
}

export interface Case {
  readonly operation: Send | Receive;
  readonly channel: Variable;
  /** What is sent, or where the received value goes. */
  readonly value: Variable;
  readonly ok: Variable;
  readonly to: Mark;
}

export function expressionsIn(instruction: Instruction): readonly Expression[] {
  switch (instruction.op) {
    case "assign":
      return [instruction.target, instruction.value];
    case "evaluate":
    case "throw":
    case "leave":
      return [instruction.value];
    case "branch":
    case "testLoop":
      return [instruction.condition];
    case "call":
    case "defer":
    case "spawn":
      return [instruction.call];
    default:
      return [];
  }
}
