import type { Constant, Expression } from "./expression.js";
import type { Place } from "./place.js";
import type { Statement } from "./statement.js";

/** A Go package or a JavaScript module, reduced to what matters to channels. */
export interface Program {
  /**
   * Goroutines are preemptive: they interleave at each shared operation, and an uncaught panic ends the process.
   * JavaScript is cooperative: a task runs until it blocks, ready tasks run in turn, and an uncaught error ends one task.
   */
  readonly scheduling: "preemptive" | "cooperative";
  readonly declarations: Declarations;
  /** Run in place of the awaits of code that is stepped over. Its argument says whether a failure can come out of it. */
  readonly skippedWait?: Routine;
}

/**
 * The top-level routines of a program, found without lowering them. Each answer may hold more than it must: it says
 * where to look, and the model says what is there. A variable's initialiser counts as a routine.
 */
export interface Declarations {
  /** Those that may make a channel, operate on one or start a task, themselves or in a closure. */
  readonly concurrent: readonly Routine[];
  /** Those whose body uses this name in this way. */
  mentioning(name: string, role?: Role): readonly Routine[];
  /** The methods that a call by this name may reach. */
  methodsNamed(name: string): readonly Routine[];
}

/** A `member` follows a dot, as a field or an import does. A type is used as a `value` where it is not behind a pointer. */
export type Role = "name" | "member" | "value";

/** What a literal mentions when it names neither its type nor its fields. */
export const UNNAMED = "{}";

/** Where a run starts. Its parameters and captured variables are unknown, and its result escapes. */
export interface Root {
  readonly routine: Routine;
  /**
   * - `main`: the whole process, initialisation included. Globals start from their initial values.
   * - `test`: a test or an `init`. Like `main`, it has one input; like a function, it shares the globals.
   * - `function`: code with unknown callers.
   * - `scenario`: a made-up caller whose findings are possible, not certain.
   */
  readonly kind: "main" | "test" | "function" | "scenario";
  /** Of a `test`: it does the checking, and is not just some function in a test file. */
  readonly isTest?: boolean;
  /** The process goes on after it, so a worker that it leaves idle has leaked. True of any `function`. */
  readonly isPassing?: boolean;
}

/** A function, method or closure. Identity matters: lower each one once. */
export interface Routine {
  /** For messages: `walk`, `Server.stop`. Absent on anonymous functions. */
  readonly name?: string;
  readonly place: Place;
  /** Written inside another routine, whose variables it may capture. */
  readonly nested?: boolean;
  /** Code that cannot be seen may call it. */
  readonly exported?: boolean;
  /** A caller that chanlint wrote, to put an object through its life. */
  readonly isMadeUp?: boolean;
  /** The receiver, or `this`. */
  readonly self?: Variable;
  /** A missing argument is `undefined`; extra ones go to `rest`, or are dropped. */
  readonly parameters: readonly Variable[];
  readonly rest?: Variable;
  /** Read only when a run needs it, so a getter can lower it on demand. */
  readonly body: readonly Statement[];
  /**
   * Says what unseen code does with the function. It is spawned with the function as `self`, may capture what the
   * function does, and those variables do not escape.
   */
  readonly onEscape?: Routine | undefined;
  /** Whether a script's function may close a stream, which its effects cannot tell from any other call. May be a getter. */
  readonly endsStream?: boolean;
  /** A routine of the runtime that only computes with its operands, and so orders no tasks. */
  readonly onlyComputes?: boolean;
  /** A routine of the runtime that waits for its operand and does nothing else. Unseen work may fail. */
  readonly onlyAwaits?: { readonly mayFail: boolean } | undefined;
  /** A task of the runtime that nobody waits for, such as a `pipeThrough`. It may stay blocked with no harm done. */
  readonly isBackground?: boolean;
  /** Go's named results: evaluated after the deferred calls, in place of what `return` gave. Holds no call. */
  readonly result?: Expression;
}

/** Identity matters, not the name. It belongs to the routine that declares it; nested routines capture it. */
export interface Variable {
  readonly name: string;
  /** At package or module level. Never declared; the first read takes `initial`, unless it was assigned before. */
  readonly global?: boolean;
  /**
   * What a global holds at first, or what a captured variable holds when a run starts inside the routine that captures
   * it. Unknown when absent. May be a getter.
   */
  readonly initial?: Expression | undefined;
  /** A global that code which cannot be seen may use. */
  readonly exported?: boolean;
  /** Assigned again somewhere, so only a `main` root can trust `initial`. */
  readonly reassigned?: boolean;
}

/** What an unset field holds: a constant, a struct stored inline, or something unknown or untracked. */
export type FieldDefault = { readonly constant: Constant } | { readonly inline: Shape } | "unknown" | "untracked";

/** A struct type or a class. Identity matters. */
export interface Shape {
  readonly name: string;
  /** The same for all the instances of a generic type. Absent where any object may have any field, as in a script. */
  readonly declaration?: object;
  /** Declared in `runtime/`. */
  readonly isBuiltin?: boolean;
  /** Its fields of a channel type, which are nil until they are set. */
  readonly channelFields?: readonly string[];
  /** Whether only code that can be seen can name the field. */
  isPrivate?(field: string): boolean;
  method(name: string): Routine | undefined;
  fieldDefault(name: string): FieldDefault;
  /**
   * Says what unseen code does with an object that reaches it. It is spawned once, with the object as `self`, and the
   * object's fields do not escape. This is how a stream handed to a caller gets drained or cancelled.
   */
  readonly onEscape?: Routine | undefined;
}

/**
 * A field whose name starts with this is bookkeeping of the runtime, such as a mutex's state. It reads as 0 until it is
 * set, on unknown objects too, and keeps its value when the object escapes.
 */
export const OWN_FIELD_PREFIX = "#";
