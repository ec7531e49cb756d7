import type { Call, Expression, Target } from "../model/expression.js";
import type { Place } from "../model/place.js";
import type { Routine, Variable } from "../model/program.js";
import type { Label, Statement } from "../model/statement.js";
import { blocksOf, expressionsOf, operandsOf } from "../model/walk.js";
import { capturesOf, scopeOf } from "./scope.js";

/** How far a footprint follows static calls. A deeper callee counts as taking all that it is given. */
const CALL_DEPTH = 4;

/** How some code treats variables, or fields by name. */
export interface Usage<Name> {
  /** Looked into, compared or computed with, and no more. */
  readonly inspected: Set<Name>;
  /** Operated on, stored, returned or passed on, so that anything may become of the value. */
  readonly taken: Set<Name>;
  readonly written: Set<Name>;
}

export type Trait =
  /** Makes a channel of its own, as a timer's or a context's is not. */
  | "makes"
  | "closes"
  /** Sends, receives, closes or spawns. */
  | "operates"
  /** May wait for another task, other than on a lock. */
  | "blocks"
  /** Reads a channel to its end. */
  | "drains"
  | "recovers"
  | "outputs"
  | "halts"
  | "branches"
  /** Makes a struct, whose channels may be left nil. */
  | "builds"
  | "callsRuntime"
  | "callsUnseen"
  /** Calls something that is known only when it runs. */
  | "dispatches"
  /** Calls deeper than the footprint looks. */
  | "vague";

/** All that some code and its callees can touch, whichever way it runs. It lets a run step over code that is beside the point. */
export interface Footprint {
  readonly variables: Usage<Variable>;
  readonly fields: Usage<string>;
  /** The variables that it sends on or receives from, outside any select. */
  readonly channels: ReadonlySet<Variable>;
  readonly traits: ReadonlySet<Trait>;
  /** The routine that it is of, and the footprints of that routine's callees. */
  readonly place: Place | undefined;
  readonly parts: readonly Footprint[];
  /** Statements, with those of callees. */
  readonly size: number;
  /** Control can leave it other than by its end, or may never reach its end. */
  readonly jumps: boolean;
}

const ofRoutines = new WeakMap<Routine, Collector[]>();
const ofStatements = new WeakMap<Statement, Footprint>();

export function footprintOf(routine: Routine): Footprint {
  return collect(routine, CALL_DEPTH);
}

function collect(routine: Routine, depth: number): Collector {
  let byDepth = ofRoutines.get(routine);
  if (!byDepth) ofRoutines.set(routine, (byDepth = []));
  const known = byDepth[depth];
  if (known) return known;
  const collector = new Collector(depth, routine.place);
  collector.statements(routine.body);
  if (routine.result) collector.take(routine.result);
  for (let enough = collector.height; enough <= CALL_DEPTH; enough++) byDepth[enough] = collector;
  return (byDepth[depth] = collector);
}

export function footprintOfStatement(statement: Statement): Footprint {
  let footprint = ofStatements.get(statement);
  if (!footprint) {
    const collector = new Collector(CALL_DEPTH, undefined);
    collector.statements([statement]);
    collector.jumps ||= statement.kind === "loop" && !statement.condition && !collector.breaks.has(statement.label);
    ofStatements.set(statement, (footprint = collector));
  }
  return footprint;
}

function emptyUsage<Name>(): Usage<Name> {
  return { inspected: new Set(), taken: new Set(), written: new Set() };
}

const KINDS_OF_USAGE = ["inspected", "taken", "written"] as const;

function merge<Name>(into: Usage<Name>, from: Usage<Name>, keep: (name: Name) => boolean): void {
  for (const kind of KINDS_OF_USAGE) {
    const names = into[kind];
    for (const name of from[kind]) if (keep(name)) names.add(name);
  }
}

const INSPECTING_OPERATORS = new Set("+ - * / div % == != < <= > >= min max ! nullish failed kind fault".split(" "));

const TRAITS_OF_STATEMENTS: Partial<Record<Statement["kind"], readonly Trait[]>> = {
  send: ["operates", "blocks"],
  receive: ["operates", "blocks"],
  select: ["operates", "blocks"],
  close: ["operates", "closes"],
  spawn: ["operates"],
  sleep: ["blocks"],
  if: ["branches"],
  loop: ["branches"],
  each: ["branches"],
  halt: ["halts"],
  exit: ["halts"],
};

/** In the runtime these speak only of callbacks, which the caller's footprint covers. */
const CALLBACK_TRAITS = new Set<Trait>(["dispatches", "vague", "halts"]);

class Collector implements Footprint {
  readonly variables = emptyUsage<Variable>();
  readonly fields = emptyUsage<string>();
  readonly traits = new Set<Trait>();
  readonly parts: Footprint[] = [];
  readonly channels = new Set<Variable>();
  readonly breaks = new Set<Label>();
  size = 0;
  jumps = false;
  /** How many levels of calls it took in. Any greater depth would give the same, unless this is infinite. */
  height = 0;
  private readonly labels = new Set<Label>();
  private readonly merged = new Set<Routine>();

  constructor(
    private readonly depth: number,
    readonly place: Place | undefined,
  ) {}

  statements(statements: readonly Statement[]): void {
    for (const statement of statements) {
      this.size++;
      for (const trait of TRAITS_OF_STATEMENTS[statement.kind] ?? []) this.traits.add(trait);
      this.control(statement);
      this.operands(statement);
      for (const block of blocksOf(statement)) this.statements(block);
    }
  }

  take(expression: Expression): void {
    this.use(expression, "taken");
  }

  private control(statement: Statement): void {
    switch (statement.kind) {
      case "loop":
      case "each":
      case "block":
        this.labels.add(statement.label);
        break;
      case "break":
      case "continue":
        if (statement.kind === "break") this.breaks.add(statement.label);
        this.jumps ||= !this.labels.has(statement.label);
        break;
      case "goto":
      case "label":
      case "return":
      case "throw":
      case "defer":
      case "exit":
        this.jumps = true;
        break;
      case "send":
      case "receive":
        if (statement.kind === "receive" && statement.draining) this.traits.add("drains");
        if (statement.channel.kind === "variable") this.channels.add(statement.channel.variable);
        break;
      case "wait":
        if (statement.releasable) this.traits.add("blocks");
        break;
      default:
    }
  }

  private operands(statement: Statement): void {
    if (statement.kind === "assign") {
      this.write(statement.target);
      this.take(statement.value);
    } else if (statement.kind === "spawn") {
      const blocked = this.traits.has("blocks");
      this.take(statement.call);
      if (!blocked) this.traits.delete("blocks");
    } else {
      const how = statement.kind === "if" || statement.kind === "loop" ? "inspected" : "taken";
      for (const expression of expressionsOf(statement)) this.use(expression, how);
    }
  }

  private write(target: Target): void {
    if (target.kind === "variable") {
      this.variables.written.add(target.variable);
    } else if (target.kind === "field") {
      this.fields.written.add(target.name);
      this.use(target.object, "inspected");
    } else {
      for (const operand of operandsOf(target)) this.take(operand);
    }
  }

  private use(expression: Expression, how: "inspected" | "taken"): void {
    switch (expression.kind) {
      case "variable":
        this.variables[how].add(expression.variable);
        return;
      case "field":
        this.fields[how].add(expression.name);
        this.use(expression.object, "inspected");
        return;
      case "call":
        this.call(expression);
        return;
      case "function":
        this.closure(expression.routine);
        return;
      case "address":
        this.write(expression.target);
        break;
      case "sequence":
        this.statements(expression.statements);
        break;
      case "channel":
        if (!expression.site.file.builtin) this.traits.add("makes");
        break;
      case "object":
        this.traits.add("builds");
        break;
      case "recover":
        this.traits.add("recovers");
        break;
      case "opaque":
        if (expression.output) this.traits.add("outputs");
        break;
      default:
    }
    const inner = usageOfOperands(expression) ?? how;
    for (const operand of operandsOf(expression)) this.use(operand, inner);
  }

  private closure(routine: Routine): void {
    this.include(routine);
    for (const variable of capturesOf(routine)) {
      this.variables.taken.add(variable);
      if (scopeOf(routine).assigned.has(variable)) this.variables.written.add(variable);
    }
  }

  private call({ callee, self, arguments: given, spread }: Call): void {
    const routine = callee.kind === "function" && !callee.routine.nested && !spread ? callee.routine : undefined;
    const footprint = routine && this.include(routine);
    const pass = (argument: Expression, parameter: Variable | undefined): void => {
      const isTaken =
        !footprint || !parameter || routine.place.file.builtin || footprint.variables.taken.has(parameter);
      this.use(argument, isTaken ? "taken" : "inspected");
    };
    if (callee.kind !== "function") this.traits.add(callee.kind === "opaque" ? "callsUnseen" : "dispatches");
    if (callee.kind === "method" && callee.otherwise?.place.file.builtin) this.traits.add("callsRuntime");
    if (callee.kind !== "method" && !routine) this.take(callee);
    if (self) pass(self, routine?.self);
    given.forEach((argument, index) => {
      pass(argument, routine?.parameters[index]);
    });
  }

  private include(routine: Routine): Footprint | undefined {
    const isBuiltin = routine.place.file.builtin === true;
    const levels = routine.nested ? 0 : 1;
    if (this.depth < levels) {
      this.traits.add("vague");
      this.height = Infinity;
      return undefined;
    }
    const footprint = collect(routine, this.depth - levels);
    this.height = Math.max(this.height, footprint.height + levels);
    for (const trait of footprint.traits) if (!isBuiltin || !CALLBACK_TRAITS.has(trait)) this.traits.add(trait);
    if (isBuiltin) this.traits.add("callsRuntime");
    // The runtime takes whatever it is given, so the names that it uses add nothing.
    if (isBuiltin || this.merged.has(routine)) return footprint;
    this.merged.add(routine);
    this.size += footprint.size;
    this.parts.push(footprint);
    merge(this.fields, footprint.fields, () => true);
    merge(this.variables, footprint.variables, (variable) => variable.global === true);
    return footprint;
  }
}

/** `undefined` when the operand's value, or a part of it, is the expression's own. */
function usageOfOperands(expression: Expression): "inspected" | "taken" | undefined {
  switch (expression.kind) {
    case "index":
    case "pointee":
    case "logical":
    case "sequence":
      return undefined;
    case "opaque":
    case "is":
      return "inspected";
    case "primitive":
      return INSPECTING_OPERATORS.has(expression.operator) ? "inspected" : "taken";
    default:
      return "taken";
  }
}
