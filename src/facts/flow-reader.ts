import type { Call, Expression, Target } from "../model/expression.js";
import { append } from "../model/maps.js";
import type { Site } from "../model/place.js";
import type { Routine, Variable } from "../model/program.js";
import type { Close, Receive, Select, Send, Statement } from "../model/statement.js";
import { blocksOf, expressionsOf, operandsOf } from "../model/walk.js";
import {
  type Flow,
  FlowGraph,
  type Location,
  type Operation,
  type Sink,
  type Source,
  type Step,
} from "./flow-graph.js";
import { isOpenEnded } from "./positions.js";
import { isBuiltin, routineIn, Trait } from "./summary.js";

const UNSEEN: Flow = { to: "unseen", steps: [] };
const TESTED: Flow = { to: "test", steps: [] };

function to(sink: Sink | undefined, ...steps: Step[]): Flow[] {
  return sink ? [{ to: sink, steps }] : [];
}

function after(step: Step, flows: readonly Flow[]): Flow[] {
  return flows.map((flow) => ({ to: flow.to, steps: [step, ...flow.steps] }));
}

/** Adds the flows, sources and operations of one routine to the graph. */
export class FlowReader {
  private repeats = false;

  constructor(
    private readonly graph: FlowGraph,
    private readonly routine: Routine,
  ) {}

  read(): void {
    const { routine } = this;
    for (const parameter of routine.parameters) this.graph.assigned.add(parameter);
    this.statements(routine.body);
    if (routine.result) this.value(routine.result, to(routine));
  }

  private statements(statements: readonly Statement[]): void {
    for (const statement of statements) {
      const { repeats } = this;
      this.repeats ||= statement.kind === "loop" && isOpenEnded(statement);
      this.statement(statement);
      for (const block of blocksOf(statement)) this.statements(block);
      this.repeats = repeats;
    }
  }

  private statement(statement: Statement): void {
    switch (statement.kind) {
      case "declare":
        if (statement.value) this.store(statement.variable, statement.value);
        break;
      case "assign":
        this.assign(statement.target, statement.value);
        break;
      case "return":
        if (statement.value) this.value(statement.value, to(this.routine));
        break;
      case "throw":
        this.value(statement.value, [UNSEEN]);
        break;
      case "each":
        this.value(statement.collection, [...this.itemTo(statement.key), ...this.itemTo(statement.value)]);
        break;
      case "send":
      case "receive":
      case "close":
        this.operate(statement, undefined);
        break;
      case "select":
        for (const { operation } of statement.cases) this.operate(operation, statement);
        break;
      default:
        for (const expression of expressionsOf(statement)) this.value(expression, []);
    }
  }

  private itemTo(variable: Variable | undefined): Flow[] {
    if (variable) this.graph.assigned.add(variable);
    return to(variable, "-*");
  }

  private operate(statement: Send | Receive | Close, select: Select | undefined): void {
    const { kind, site, channel } = statement;
    const operation = { kind, site, routine: this.routine, statement, select, repeats: this.repeats };
    append(this.graph.operations, this.routine, operation);
    this.value(channel, [...to(operation), ...(kind === "receive" ? this.itemTo(statement.value) : [])]);
    if (kind === "send") this.value(statement.value, this.into(channel));
  }

  private into(container: Expression): Flow[] {
    const steps: Step[] = ["+*"];
    for (let outer = container; outer.kind === "index"; outer = outer.object) steps.push("+*");
    const location = this.graph.locationOf(container);
    return location ? [...to("container"), ...to(location, ...steps)] : [UNSEEN];
  }

  private assign(target: Target, value: Expression): void {
    const location = this.graph.locationOf(target);
    if (target.kind === "index") {
      this.value(target.object, []);
      this.value(target.key, this.into(target.object));
      this.value(value, this.into(target.object));
    } else if (target.kind === "pointee" || !location) {
      this.value(target, []);
      this.value(value, [UNSEEN, ...to(location)]);
    } else {
      if (target.kind === "field") this.value(target.object, []);
      this.store(location, value);
    }
  }

  private store(location: Location, value: Expression): void {
    if (value.kind !== "channel") this.graph.assigned.add(location);
    this.value(value, to(location));
  }

  private source(
    kind: Source["kind"],
    site: Site,
    flows: readonly Flow[],
    more?: Pick<Source, "capacity" | "expires" | "isClock">,
  ): void {
    this.graph.sources.push({ kind, site, routine: this.routine, flows: [...flows], ...more });
  }

  private link(location: Location, flows: readonly Flow[]): void {
    for (const flow of flows) append(this.graph.flows, location, flow);
  }

  /** Reads an expression whose value goes these ways. */
  private value(expression: Expression, flows: readonly Flow[]): void {
    switch (expression.kind) {
      case "constant":
        if (expression.isChannel && flows.length > 0) this.source("nil", this.routine.place, flows);
        break;
      case "variable":
        this.link(expression.variable, flows);
        break;
      case "field": {
        // `ticker.C` is the ticker, as far as a flow goes.
        const isOfLibrary = expression.owner?.isBuiltin === true;
        if (!isOfLibrary && flows.length > 0) this.link(this.graph.fieldOf(expression.name, expression.owner), flows);
        this.value(expression.object, isOfLibrary ? flows : []);
        break;
      }
      case "index": {
        const { object, key, missing } = expression;
        const position = key.kind === "constant" && typeof key.value === "number" ? String(key.value) : "*";
        this.value(object, after(`-${position}`, flows));
        this.value(key, []);
        if (missing) this.value(missing, flows);
        break;
      }
      case "address": {
        const location = this.graph.locationOf(expression.target);
        if (location) this.graph.assigned.add(location);
        this.value(expression.target, [UNSEEN, ...flows]);
        break;
      }
      case "object":
        this.object(expression);
        break;
      case "list":
        expression.items.forEach((item, position) => {
          this.value(item, after(`+${String(position)}`, flows));
        });
        break;
      case "filled":
      case "map":
        for (const operand of operandsOf(expression)) this.value(operand, after("+*", flows));
        break;
      case "channel":
        if (!expression.internal) this.source("make", expression.site, flows, { capacity: expression.capacity });
        this.value(expression.capacity, []);
        break;
      case "sequence":
        this.statements(expression.statements);
        this.value(expression.value, flows);
        break;
      case "primitive":
        this.primitive(expression, flows);
        break;
      case "call":
        this.call(expression, flows);
        break;
      default: {
        const passesOn = expression.kind === "pointee" || expression.kind === "logical";
        for (const operand of operandsOf(expression)) this.value(operand, passesOn ? flows : []);
      }
    }
  }

  private object({ shape, fields }: Extract<Expression, { kind: "object" }>): void {
    if (shape?.declaration) append(this.graph.builders, shape.declaration, this.routine);
    for (const [name, value] of fields) this.store(this.graph.fieldOf(name, shape), value);
    for (const name of shape?.channelFields ?? []) {
      if (!fields.some(([other]) => other === name))
        this.source("nil", this.routine.place, to(this.graph.fieldOf(name, shape)));
    }
  }

  private primitive({ operator, operands }: Extract<Expression, { kind: "primitive" }>, flows: readonly Flow[]): void {
    const [first] = operands;
    operands.forEach((operand, index) => {
      if (operator === "escape") this.value(operand, [UNSEEN]);
      else if (operator === "==" || operator === "!=" || operator === "length") this.value(operand, [TESTED]);
      else if (operator === "push" && index > 0 && first) this.value(operand, this.into(first));
      else if (operator === "remove") this.value(operand, index === 0 ? after("-*", flows) : []);
      // Appending moves the items, so their positions no longer count.
      else if (operator === "concat" || operator === "slice") this.value(operand, after("-*", after("+*", flows)));
      else this.value(operand, operator === "copy" ? flows : []);
    });
  }

  private call(call: Call, flows: readonly Flow[]): void {
    const { callee, self, arguments: given, spread } = call;
    const known = callee.kind === "method" ? callee.otherwise : routineIn(callee);
    if (known && isBuiltin(known)) {
      this.libraryCall(call, known, flows);
      return;
    }
    const targets = callee.kind === "method" ? this.graph.declarations.methodsNamed(callee.name) : known ? [known] : [];
    const isValue = !known && callee.kind !== "method" && callee.kind !== "opaque";
    const elsewhere = known && !spread ? [] : [UNSEEN, ...to(isValue ? "callback" : undefined)];
    if (callee.kind !== "method") this.value(callee, isValue ? to(this.ending(call)) : []);
    if (self) this.value(self, [...elsewhere, ...targets.flatMap((target) => this.passTo(target, -1))]);
    given.forEach((argument, index) => {
      if (argument.kind === "constant" && !argument.isChannel) return;
      this.value(argument, [...elsewhere, ...targets.flatMap((target) => this.passTo(target, index))]);
    });
    for (const target of targets) this.link(target, flows);
  }

  private passTo(callee: Routine, index: number): Flow[] {
    return [{ to: { kind: "parameter", callee, index }, steps: [] }];
  }

  /** A library's channel is one with all that stands for it: a context, its children, its `cancel` and its `Done()`. */
  private libraryCall(call: Call, callee: Routine, flows: readonly Flow[]): void {
    const { traits } = this.graph.effects.of(callee);
    const { self, site } = call;
    if (self) {
      const isAccessor = call.callee.kind === "method" && !(traits & Trait.operates);
      const ends = traits & (Trait.arms | Trait.closes);
      this.value(self, isAccessor ? flows : ends ? to(this.ending(call)) : []);
    } else if (traits & Trait.makes) {
      this.source("library", site, flows, {
        expires: (traits & Trait.expires) !== 0,
        isClock: (traits & Trait.ticks) !== 0,
      });
    }
    for (const argument of call.arguments) this.value(argument, self ? [UNSEEN] : [UNSEEN, ...flows]);
  }

  private ending(call: Call): Operation {
    const { routine, repeats } = this;
    return { kind: "close", site: call.site, call, routine, statement: undefined, select: undefined, repeats };
  }
}
