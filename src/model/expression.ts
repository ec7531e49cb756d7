import type { Site } from "./place.js";
import type { Routine, Shape, Variable } from "./program.js";
import type { Statement } from "./statement.js";

/** Go's nil is `null`. Conditions follow JavaScript's truthiness. */
export type Constant = number | string | boolean | null | undefined;

/** Operands are evaluated left to right. Front ends keep the nesting below a few hundred levels. */
export type Expression =
  /** `isChannel` marks the nil that a channel variable starts as. */
  | { readonly kind: "constant"; readonly value: Constant; readonly isChannel?: boolean }
  | Target
  | Opaque
  /** A closure over the variables that the routine uses and does not declare. */
  | { readonly kind: "function"; readonly routine: Routine }
  /** With no shape, an unset field is `undefined`. In an `open` object, such as one built by a spread, it is unknown. */
  | { readonly kind: "object"; readonly shape?: Shape; readonly fields: readonly FieldValue[]; readonly open?: boolean }
  /** A slice, an array, or the results of a function that has several. */
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  /** `make([]T, length)`: `item` is evaluated once for each element, and holds no call. */
  | { readonly kind: "filled"; readonly length: Expression; readonly item: Expression }
  /** A map or a set, in insertion order. */
  | { readonly kind: "map"; readonly entries: readonly (readonly [key: Expression, value: Expression])[] }
  | MakeChannel
  /** A pointer to something other than a struct. A pointer to a struct is the object itself. */
  | { readonly kind: "address"; readonly target: Target }
  | { readonly kind: "primitive"; readonly operator: Operator; readonly operands: readonly Expression[] }
  /** Whether the value is an object of this shape. */
  | { readonly kind: "is"; readonly value: Expression; readonly shape: Shape }
  /** Short-circuits, and gives the deciding operand. */
  | { readonly kind: "logical"; readonly operator: "&&" | "||"; readonly left: Expression; readonly right: Expression }
  /** Runs statements for a value: a receive, a conditional or an assignment inside an expression. */
  | { readonly kind: "sequence"; readonly statements: readonly Statement[]; readonly value: Expression }
  /** True in some runs and false in others, both ordinary: an awaited call fails, a consumer cancels. False is usual. */
  | { readonly kind: "choice" }
  /** Go's `recover()`: stops the panic that ran this deferred call and gives its value, or nil. */
  | { readonly kind: "recover" }
  | Call;

/** Something that can be read or assigned. Reading through nil ends the run in silence. */
export type Target =
  | { readonly kind: "variable"; readonly variable: Variable }
  | Field
  /** Of a list, map or string, or of an object by a string. `missing` is what an absent key gives, and holds no call. */
  | { readonly kind: "index"; readonly object: Expression; readonly key: Expression; readonly missing?: Expression }
  /** `*pointer`. On an object it reads the object itself, and assigning overwrites its fields. */
  | { readonly kind: "pointee"; readonly pointer: Expression };

export interface Field {
  readonly kind: "field";
  readonly object: Expression;
  readonly name: string;
  /** The type that declares it. Without one, it may be any field of this name. */
  readonly owner?: Shape | undefined;
}

export type FieldValue = readonly [name: string, value: Expression];

/** A value that the model does not compute. */
export interface Opaque {
  readonly kind: "opaque";
  /** Evaluated for their effects. They do not escape; to let them, call an opaque callee. */
  readonly operands?: readonly Expression[];
  /** Names a function without effects, so that the same operands give the same unknown result. */
  readonly pure?: string;
  /** Known to be truthy and not nil, like a new error. */
  readonly present?: boolean;
  /** The front end lost track of a value that the program does fix. No finding may rest on it. */
  readonly untracked?: boolean;
  /** Chosen freely by the outside world, as a parameter of a root is. */
  readonly input?: boolean;
  /** Prints or logs here: work that shows, and that the end of `main` would cut off. */
  readonly output?: Site;
}

export interface MakeChannel {
  readonly kind: "channel";
  readonly site: Site;
  /** `Infinity` when a send never blocks. */
  readonly capacity: Expression;
  /** Plumbing of the runtime, such as a promise's. Never reported. */
  readonly internal?: boolean;
  /**
   * Driven by time, at any moment: a `timer` delivers once and a `ticker` again and again, while armed, as they are at
   * first; an `expiry` closes itself, like the done channel of a deadline or of an unknown context.
   */
  readonly clock?: "timer" | "ticker" | "expiry";
  /** Counts as closed once this other channel is: a child context. Ignored when nil. */
  readonly follows?: Expression;
}

export type BinaryOperator =
  "+" | "-" | "*" | "/" | "div" | "%" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "min" | "max";

/** `div` truncates. `==` is strict, and compares references by identity. */
export type Operator =
  | BinaryOperator
  | "!"
  /** (value): whether it is `null` or `undefined`. */
  | "nullish"
  /** (condition): whether it is known to hold. */
  | "surely"
  /** (error): whether it is not nil. When that is unknown both answers are ordinary, since calls do fail. */
  | "failed"
  /** (list, map, string or channel); 0 for nil. */
  | "length"
  /** (channel) */
  | "capacity"
  /** (channel): whether code that can be seen has closed it. */
  | "closed"
  /** (timer or ticker channel, on): arms or stops it, and gives whether it was armed. */
  | "arm"
  /** (struct): a copy, with the structs stored inline in it. Any other value is given as it is. */
  | "copy"
  /** (list or nil, list or nil): a new list. Go's `append`, and spreads. */
  | "concat"
  /** (list, from, to): a new list. `to` may be `undefined`. */
  | "slice"
  /** (list, item): adds to the end in place. */
  | "push"
  /** (map, key) */
  | "has"
  /** (map, key), or (list, index), which shifts the later items down. Gives what was removed. */
  | "remove"
  /** (list or map) */
  | "clear"
  /** (value): hands it to unseen code. */
  | "escape"
  /** (value): `"unknown"`, `"constant"`, `"object"`, `"list"`, `"map"`, `"function"`, `"channel"` or `"fault"`. */
  | "kind"
  /** (function): whether calling it may close a channel. */
  | "closes"
  /** (error): `"send"` or `"close"` when a channel operation threw it, else `undefined`. */
  | "fault";

/** Calling something unknown gives an unknown result, and the receiver and arguments escape. */
export interface Call {
  readonly kind: "call";
  readonly site: Site;
  readonly callee: Expression | Method;
  /** The receiver. Required by a `method` callee. */
  readonly self?: Expression;
  readonly arguments: readonly Expression[];
  /** The last argument is a list of further arguments. */
  readonly spread?: boolean;
}

/** Looked up on the receiver when the call runs: a function in its field, then a method of its shape, then `otherwise`. */
export interface Method {
  readonly kind: "method";
  readonly name: string;
  /** Stands in for receivers that lack the method: lists, maps and unknown values. Not nested. */
  readonly otherwise?: Routine | undefined;
}
