import type { Call, Expression, Field, Method, Target } from "../model/expression.js";
import { append, cached } from "../model/maps.js";
import type { Routine, Variable } from "../model/program.js";
import type { Label, Statement } from "../model/statement.js";
import { blocksOf, expressionsOf, operandsOf } from "../model/walk.js";
import { capturesOf, scopeOf } from "./scope.js";

/** How code treats a variable or a field. The flags add up. */
export const Use = {
  /** Looks into it, compares it or computes with it, and no more. */
  inspects: 1,
  /** Operates on it, stores it, returns it or passes it on, so that anything may become of the value. */
  takes: 2,
  writes: 4,
} as const;

/** What code may do. The flags add up. */
export const Trait = {
  makes: 1 << 0,
  /** Makes a channel that closes itself, as a deadline's does. */
  expires: 1 << 1,
  /** Makes a timer or a ticker. */
  ticks: 1 << 2,
  /** Starts or stops one. */
  arms: 1 << 3,
  closes: 1 << 4,
  /** Sends, receives or closes. */
  operates: 1 << 5,
  spawns: 1 << 6,
  /** May wait for another task, other than on a lock. */
  blocks: 1 << 7,
  sleeps: 1 << 8,
  recovers: 1 << 9,
  outputs: 1 << 10,
  halts: 1 << 11,
  throws: 1 << 12,
  branches: 1 << 13,
  /** Assigns to an item, or through a pointer. */
  stores: 1 << 14,
  callsRuntime: 1 << 15,
  callsUnseen: 1 << 16,
  /** Calls a function value or an interface's method, so the callee is known only in a run. */
  dispatches: 1 << 17,
  /** Calls into a cycle of routines. */
  cycles: 1 << 18,
  /** Has an `await`. */
  awaits: 1 << 19,
  /** Has one that no `catch` of its own is around. */
  rejects: 1 << 20,
  /** May wait to hear from another task: any `blocks` but a send. */
  listens: 1 << 21,
} as const;

/** What a task does not pass on to the code that starts it. */
export const WAITING = Trait.blocks | Trait.listens;

export type Slot = Variable | Field;

export interface CallSite {
  readonly callee: Routine;
  /**
   * A `value` is stored or passed on, to be called by whoever gets it. `runtime`: given to `through`, which calls it.
   * `name`: only put in a variable, whose uses are listed too.
   */
  readonly manner: "call" | "spawn" | "value" | "runtime" | "name";
  readonly call: Call | undefined;
  readonly through?: Routine | undefined;
  /** A `catch` of the same code is around it. */
  readonly isCaught?: boolean;
}

/** What some code does itself, leaving out its callees and its closures. */
export interface Summary {
  readonly traits: number;
  readonly uses: ReadonlyMap<Slot, number>;
  readonly calls: readonly CallSite[];
  /** The calls that go by a method's name. */
  readonly dispatches: readonly (Omit<CallSite, "callee"> & { readonly name: string })[];
  /** Arguments that are taken if the callee takes its parameter. */
  readonly passes: readonly (readonly [argument: Slot, callee: Routine, parameter: Variable])[];
  /** The variables that it sends on or receives from, outside any select. */
  readonly awaited: ReadonlySet<Variable>;
  /** Control can leave it other than by its end, or may never reach its end. */
  readonly jumps: boolean;
  /** It has a `defer` or a label, which reach past its end. */
  readonly isEntangled: boolean;
}

const summaries = new WeakMap<Routine | Statement, Summary>();

export function summaryOf(routine: Routine): Summary {
  let summary = summaries.get(routine);
  if (!summary) {
    const summarizer = new Summarizer(isBuiltin(routine));
    summarizer.statements(routine.body);
    if (routine.result) summarizer.use(routine.result, Use.takes);
    summaries.set(routine, (summary = summarizer));
  }
  return summary;
}

export function summaryOfStatement(statement: Statement): Summary {
  return cached(summaries, statement, () => summarizeStatement(statement));
}

function summarizeStatement(statement: Statement): Summary {
  const summarizer = new Summarizer(false);
  summarizer.statements([statement]);
  summarizer.jumps ||= statement.kind === "loop" && !statement.condition && !summarizer.breaks.has(statement.label);
  return summarizer;
}

export function isBuiltin(routine: Routine): boolean {
  return routine.place.file.builtin === true;
}

/** The routine that an expression always stands for: a function, or a variable that only ever holds one. */
export function routineIn(expression: Expression | Method): Routine | undefined {
  const isFixed = expression.kind === "variable" && !expression.variable.reassigned;
  const value = isFixed ? expression.variable.initial : expression;
  return value?.kind === "function" ? value.routine : undefined;
}

const INSPECTING_OPERATORS = new Set("+ - * / div % == != < <= > >= min max ! nullish failed kind fault".split(" "));

const TRAITS_OF_STATEMENTS: Partial<Record<Statement["kind"], number>> = {
  send: Trait.operates | Trait.blocks,
  receive: Trait.operates | WAITING,
  select: Trait.operates,
  close: Trait.operates | Trait.closes,
  spawn: Trait.spawns,
  sleep: WAITING | Trait.sleeps,
  if: Trait.branches,
  loop: Trait.branches,
  each: Trait.branches,
  halt: Trait.halts,
  exit: Trait.halts,
  throw: Trait.throws,
};

class Summarizer implements Summary {
  traits = 0;
  jumps = false;
  isEntangled = false;
  readonly uses = new Map<Slot, number>();
  readonly calls: CallSite[] = [];
  readonly dispatches: Summary["dispatches"][number][] = [];
  readonly passes: Summary["passes"][number][] = [];
  readonly awaited = new Set<Variable>();
  readonly breaks = new Set<Label>();
  private readonly labels = new Set<Label>();
  private isCaught = false;

  constructor(private readonly isRuntime: boolean) {}

  statements(statements: readonly Statement[]): void {
    for (const statement of statements) {
      this.traits |= TRAITS_OF_STATEMENTS[statement.kind] ?? 0;
      this.control(statement);
      this.operands(statement);
      const wasCaught = this.isCaught;
      for (const block of blocksOf(statement)) {
        this.isCaught = wasCaught || (statement.kind === "try" && block === statement.body && !!statement.catch);
        this.statements(block);
      }
      this.isCaught = wasCaught;
    }
  }

  use(expression: Expression, how: number): void {
    switch (expression.kind) {
      case "constant":
        return;
      case "variable":
        this.variable(expression, how);
        return;
      case "field":
        this.note(expression, how);
        this.use(expression.object, Use.inspects);
        return;
      case "call":
        this.call(expression, "call");
        return;
      case "function":
        this.closure(expression.routine, "value", undefined);
        return;
      case "address":
        this.write(expression.target);
        break;
      case "sequence":
        this.statements(expression.statements);
        break;
      case "channel":
        if (!expression.internal)
          this.traits |=
            Trait.makes | (expression.clock === "expiry" ? Trait.expires : expression.clock ? Trait.ticks : 0);
        break;
      case "recover":
        this.traits |= Trait.recovers;
        break;
      case "opaque":
        if (expression.output) this.traits |= Trait.outputs;
        break;
      case "primitive":
        if (expression.operator === "arm") this.traits |= Trait.arms;
        break;
      default:
    }
    const inner = useOfOperands(expression) ?? how;
    for (const operand of operandsOf(expression)) this.use(operand, inner);
  }

  private variable(expression: Extract<Target, { kind: "variable" }>, how: number): void {
    this.note(expression.variable, how);
    const callee = how === Use.takes && !expression.variable.global ? routineIn(expression) : undefined;
    if (callee) this.calls.push({ callee, manner: "value", call: undefined });
  }

  private note(slot: Slot, how: number): void {
    this.uses.set(slot, (this.uses.get(slot) ?? 0) | how);
  }

  private control(statement: Statement): void {
    switch (statement.kind) {
      case "loop":
        if (statement.serves) this.traits |= Trait.callsRuntime;
        this.labels.add(statement.label);
        break;
      case "each":
        this.labels.add(statement.label);
        break;
      case "block":
        this.labels.add(statement.label);
        // A case of a switch that another falls into.
        for (const arm of statement.body) {
          const [first] = arm.kind === "if" ? arm.then : [arm];
          if (first?.kind === "label") this.labels.add(first.label);
        }
        break;
      case "break":
      case "continue":
        if (statement.kind === "break") this.breaks.add(statement.label);
        this.jumps ||= !this.labels.has(statement.label);
        break;
      case "label":
        this.isEntangled ||= !this.labels.has(statement.label);
        break;
      case "defer":
        this.isEntangled = true;
        break;
      case "goto":
        this.jumps ||= !this.labels.has(statement.label);
        break;
      case "return":
      case "throw":
      case "exit":
        this.jumps = true;
        break;
      case "send":
      case "receive":
        if (statement.channel.kind === "variable") this.awaited.add(statement.channel.variable);
        break;
      case "select":
        if (!statement.default) this.traits |= WAITING;
        break;
      case "wait":
        if (statement.releasable) this.traits |= WAITING;
        break;
      default:
    }
  }

  private operands(statement: Statement): void {
    const variable = statement.kind === "declare" ? statement.variable : undefined;
    const value = statement.kind === "declare" ? statement.value : undefined;
    if (value?.kind === "function" && variable && routineIn({ kind: "variable", variable }) === value.routine) {
      // Giving a function a name neither calls it nor hands it on.
      this.closure(value.routine, "name", undefined);
    } else if (statement.kind === "assign") {
      this.write(statement.target);
      this.use(statement.value, Use.takes);
    } else if (statement.kind === "spawn") {
      this.call(statement.call, "spawn");
    } else {
      const how = statement.kind === "if" || statement.kind === "loop" ? Use.inspects : Use.takes;
      for (const expression of expressionsOf(statement)) this.use(expression, how);
    }
  }

  private write(target: Target): void {
    if (target.kind === "variable") {
      this.note(target.variable, Use.writes);
    } else if (target.kind === "field") {
      this.note(target, Use.writes);
      this.use(target.object, Use.inspects);
    } else {
      this.traits |= Trait.stores;
      for (const operand of operandsOf(target)) this.use(operand, Use.takes);
    }
  }

  private closure(callee: Routine, manner: CallSite["manner"], call: Call | undefined, through?: Routine): void {
    if (callee.onlyAwaits && !this.isRuntime) this.noteAwait(callee.onlyAwaits.mayFail);
    else this.calls.push({ callee, manner, call, through, isCaught: this.isCaught });
    for (const variable of capturesOf(callee)) {
      const writes = scopeOf(callee).assigned.has(variable) ? Use.writes : 0;
      // A literal that is called where it stands does with its captures what its body does, and no more.
      if (call) this.passes.push([variable, callee, variable]);
      this.note(variable, (call ? Use.inspects : Use.takes) | writes);
    }
  }

  private call(call: Call, manner: "call" | "spawn"): void {
    const { callee, self, arguments: given, spread } = call;
    const routine = callee.kind === "function" ? callee.routine : undefined;
    if (routine) this.closure(routine, manner, call);
    else this.indirectCall(call, manner);
    const follows = routine && !spread && !this.isRuntime && !isBuiltin(routine) ? routine : undefined;
    if (self) this.pass(self, follows, follows?.self);
    given.forEach((argument, index) => {
      // The runtime calls what it is given, as in `once.Do(f)` and `group.Go(f)`.
      if (argument.kind === "function" && routine && isBuiltin(routine))
        this.closure(argument.routine, "runtime", undefined, routine);
      else this.pass(argument, follows, follows?.parameters[index]);
    });
  }

  private indirectCall(call: Call, manner: "call" | "spawn"): void {
    const { callee } = call;
    this.traits |= callee.kind === "opaque" ? Trait.callsUnseen : Trait.dispatches;
    if (callee.kind === "method") {
      this.dispatches.push({ name: callee.name, manner, call });
      if (callee.otherwise?.onlyAwaits) this.noteAwait(callee.otherwise.onlyAwaits.mayFail);
      else if (callee.otherwise && isBuiltin(callee.otherwise) && !callee.otherwise.onlyComputes)
        this.traits |= Trait.callsRuntime;
      return;
    }
    if (callee.kind === "variable") this.note(callee.variable, Use.takes);
    else this.use(callee, Use.takes);
    const routine = routineIn(callee);
    if (routine) this.calls.push({ callee: routine, manner, call, isCaught: this.isCaught });
  }

  private noteAwait(mayFail: boolean): void {
    this.traits |= Trait.awaits | (mayFail && !this.isCaught ? Trait.rejects : 0);
  }

  private pass(argument: Expression, callee: Routine | undefined, parameter: Variable | undefined): void {
    const slot = argument.kind === "variable" ? argument.variable : argument.kind === "field" ? argument : undefined;
    // A function that is passed on may be called by whoever gets it.
    if (argument.kind === "variable" && !argument.variable.global && routineIn(argument)) parameter = undefined;
    if (slot && callee && parameter) this.passes.push([slot, callee, parameter]);
    this.use(argument, slot && parameter ? Use.inspects : Use.takes);
  }
}

/** `undefined` when the operand's value, or a part of it, is the expression's own. */
function useOfOperands(expression: Expression): number | undefined {
  switch (expression.kind) {
    case "index":
    case "pointee":
    case "logical":
    case "sequence":
      return undefined;
    case "opaque":
    case "is":
      return Use.inspects;
    case "primitive":
      return INSPECTING_OPERATORS.has(expression.operator) ? Use.inspects : Use.takes;
    default:
      return Use.takes;
  }
}

const fieldsByName = new WeakMap<Summary, Map<string, Field[]>>();

/** How the code itself uses a variable, or a field of any object of one type. */
export function ownUseOf(summary: Summary, slot: Slot): number {
  if (!("kind" in slot)) return summary.uses.get(slot) ?? 0;
  const fields = cached(fieldsByName, summary, () => {
    const byName = new Map<string, Field[]>();
    for (const each of summary.uses.keys()) if ("kind" in each) append(byName, each.name, each);
    return byName;
  });
  const isSame = ({ owner }: Field): boolean => !owner || !slot.owner || owner.declaration === slot.owner.declaration;
  return (fields.get(slot.name) ?? []).reduce(
    (use, field) => use | (isSame(field) ? (summary.uses.get(field) ?? 0) : 0),
    0,
  );
}
