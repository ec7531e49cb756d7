import { type Scope, scopeOf } from "../../facts/scope.js";
import type { Omission } from "../../facts/slice.js";
import type { Expression } from "../../model/expression.js";
import { cached } from "../../model/maps.js";
import type { Site } from "../../model/place.js";
import type { Routine, Variable } from "../../model/program.js";
import type { Each, If, Label, Loop, Select, SelectCase, Statement, Try } from "../../model/statement.js";
import { abruptEndOf, armCosts, holdsOnlySend } from "./arm-costs.js";
import { Assembler, constant, mark, read, UNDEFINED } from "./assembler.js";
import { Flattener } from "./flatten.js";
import type { Case, Code, Handler, Mark, Region } from "./instruction.js";
import { allocateSlots } from "./liveness.js";
import { hasEffects, needsLines } from "./operands.js";
import { parkingOf } from "./parking.js";

const compiled = new WeakMap<Routine | Omission, Code>();
let codeCount = 0;

export function codeOf(routine: Routine, omission: Omission | undefined): Code {
  if (omission?.routine !== routine)
    return cached(compiled, routine, () => new Compiler(routine).compile(routine.body));
  const isKept = (statement: Statement): boolean => omission.kept.has(statement);
  return cached(compiled, omission, () => new Compiler(routine).compile(routine.body.filter(isKept)));
}

/** A `finally` block, compiled once. Whoever enters it leaves the way back in `selector`. */
interface Finalizer {
  readonly start: Mark;
  readonly selector: Variable;
  readonly targets: Mark[];
}

interface JumpTargets {
  readonly break: Mark;
  readonly continue: Mark;
  readonly finalizerDepth: number;
}

class Compiler {
  private readonly out = new Assembler();
  private readonly flatten = new Flattener(this.out, (statements) => {
    this.statements(statements);
  });
  private readonly scope: Scope;
  private readonly returned = this.out.temporary();
  private readonly epilogue = mark();
  private readonly targets = new Map<Label, JumpTargets>();
  private readonly switches = new Map<Statement, Region>();
  private readonly gotoMarks = new Map<Label, Mark>();
  private readonly finalizers: Finalizer[] = [];
  private loopDepth = 0;

  constructor(private readonly routine: Routine) {
    this.scope = scopeOf(routine);
  }

  compile(body: readonly Statement[]): Code {
    const { out, routine, returned } = this;
    out.assign(read(returned), UNDEFINED);
    this.statements(body);
    out.place(this.epilogue);
    out.emit({ op: "runDeferred" });
    out.emit({ op: "leave", value: routine.result ?? read(returned) });
    const slots = allocateSlots(out.lines, routine, returned);
    return { id: ++codeCount, routine, lines: out.lines, slots, epilogue: this.epilogue.line, returned };
  }

  private statements(statements: readonly Statement[]): void {
    for (const statement of statements) {
      this.out.withTemporaries(() => {
        this.statement(statement);
      });
    }
  }

  private statement(statement: Statement): void {
    const { out, flatten } = this;
    switch (statement.kind) {
      case "declare":
        this.declare(statement.variable, statement.value ?? UNDEFINED);
        break;
      case "assign":
        flatten.assignment(statement.target, statement.value);
        break;
      case "evaluate": {
        const value = flatten.expression(statement.expression);
        if (hasEffects(value)) out.emit({ op: "evaluate", value });
        break;
      }
      case "if":
        this.if(statement);
        break;
      case "loop":
        this.loop(statement);
        break;
      case "each":
        this.each(statement);
        break;
      case "block": {
        const end = mark();
        this.targets.set(statement.label, { break: end, continue: end, finalizerDepth: this.finalizers.length });
        for (const each of statement.body) this.switches.set(each, { statement, end });
        this.statements(statement.body);
        out.place(end);
        break;
      }
      case "break":
      case "continue": {
        // Code that does not compile can name a label that is not around it.
        const targets = this.targets.get(statement.label);
        if (targets) this.leaveTo(targets[statement.kind], targets.finalizerDepth);
        else out.emit({ op: "halt" });
        break;
      }
      case "goto":
        out.jump(this.gotoMark(statement.label));
        break;
      case "label":
        out.place(this.gotoMark(statement.label));
        break;
      case "return":
        if (statement.value) flatten.assignment(read(this.returned), statement.value);
        if (statement !== this.routine.body.at(-1)) out.emit({ op: "returnEarly", site: statement.site });
        this.leaveTo(this.epilogue, 0);
        break;
      case "throw":
        out.emit({ op: "throw", site: statement.site, value: flatten.expression(statement.value) });
        break;
      case "try":
        this.try(statement);
        break;
      case "defer":
      case "spawn":
        out.emit({ op: statement.kind, site: statement.site, call: flatten.call(statement.call), result: undefined });
        break;
      case "exit":
      case "halt":
      case "yield":
        out.emit({ op: statement.kind });
        break;
      case "send":
      case "receive":
        this.communicate(statement.site, [{ operation: statement, body: [] }]);
        break;
      case "select":
        this.communicate(statement.site, statement.cases, statement.default);
        break;
      case "close":
        out.emit({ op: "close", site: statement.site, close: statement, channel: this.hold(statement.channel) });
        break;
      case "wait": {
        const { site, field, releasable = false } = statement;
        out.emit({ op: "wait", site, object: this.hold(statement.object), field, releasable });
        break;
      }
      case "sleep":
        out.emit({ op: "sleep", site: statement.site, duration: this.hold(statement.duration) });
        break;
    }
  }

  private hold(expression: Expression): Variable {
    return this.out.hold(this.flatten.expression(expression));
  }

  private declare(variable: Variable | undefined, value: Expression): void {
    if (!variable) return;
    if (this.scope.shared.has(variable) && !variable.global) this.out.emit({ op: "bind", variable });
    this.flatten.assignment(read(variable), value);
  }

  private gotoMark(label: Label): Mark {
    const target = this.gotoMarks.get(label) ?? mark();
    this.gotoMarks.set(label, target);
    return target;
  }

  private if(statement: If): void {
    const [then, otherwise, end] = [mark(), mark(), mark()];
    const [thenCost, otherwiseCost] = armCosts(statement, this.loopDepth > 0, this.routine);
    this.flatten.condition(statement.condition, {
      site: statement.site,
      yes: { to: then, cost: thenCost, verdict: true, ends: abruptEndOf(statement.then) },
      no: {
        to: otherwise,
        cost: otherwiseCost,
        verdict: false,
        ends: abruptEndOf(statement.otherwise),
        skipsSend: holdsOnlySend(statement, this.routine),
      },
      region: { statement, end, whole: this.switches.get(statement) },
    });
    this.out.place(then);
    this.statements(statement.then);
    if (statement.otherwise.length > 0) this.out.jump(end);
    this.out.place(otherwise);
    this.statements(statement.otherwise);
    this.out.place(end);
  }

  private loop(statement: Loop): void {
    const { out } = this;
    const [head, post, end] = [mark(), mark(), mark()];
    const tests = conjuncts(statement.condition).map((condition) => ({ condition, guesses: out.hold(constant(0)) }));
    const first = tests[0]?.condition;
    const probe = first && !needsLines(first) && !hasEffects(first) ? first : undefined;
    const entry = { op: "enterLoop", probe, region: { statement, end } } as const;
    out.emit({ ...entry, again: false });
    const counted = statement.post.length > 0 && tests.some(({ condition }) => isBound(condition));
    const wasRepeating = out.repeating;
    out.repeating ||= !counted;
    out.place(head);
    for (const { condition, guesses } of tests) {
      out.emit({ op: "testLoop", condition: this.flatten.expression(condition), guesses, exit: end });
    }
    this.loopBody(statement, end, post);
    out.place(post);
    out.exact = counted;
    this.statements(statement.post);
    out.exact = false;
    out.emit({ ...entry, again: true });
    out.jump(head);
    out.repeating = wasRepeating;
    out.place(end);
  }

  private each(statement: Each): void {
    const { out } = this;
    const [head, next, end] = [mark(), mark(), mark()];
    const collection = this.hold(statement.collection);
    const [index, key, value] = [out.hold(constant(0)), this.out.temporary(), this.out.temporary()];
    const entry = { op: "enterLoop", probe: read(collection), region: { statement, end } } as const;
    out.emit({ ...entry, again: false });
    out.place(head);
    out.emit({ op: "nextItem", collection, index, key, value, exit: end });
    this.declare(statement.key, read(key));
    this.declare(statement.value, read(value));
    this.loopBody(statement, end, next);
    out.place(next);
    out.emit({ ...entry, again: true });
    out.jump(head);
    out.place(end);
  }

  private loopBody({ label, body }: Loop | Each, end: Mark, next: Mark): void {
    this.targets.set(label, { break: end, continue: next, finalizerDepth: this.finalizers.length });
    this.loopDepth++;
    this.statements(body);
    this.loopDepth--;
  }

  private try(statement: Try): void {
    if (!statement.finally) {
      this.tryCatch(statement);
      return;
    }
    const { out } = this;
    const end = mark();
    const finalizer: Finalizer = { start: mark(), selector: this.out.temporary(), targets: [] };
    const handler = this.guarded(false, () => {
      this.finalizers.push(finalizer);
      this.tryCatch(statement);
      this.finalizers.pop();
    });
    this.runFinalizer(finalizer);
    out.jump(end);
    out.place(handler.start);
    this.runFinalizer(finalizer);
    out.emit({ op: "throw", site: undefined, value: read(handler.thrown) });
    out.place(finalizer.start);
    this.statements(statement.finally);
    out.emit({ op: "resume", selector: finalizer.selector, targets: finalizer.targets });
    out.place(end);
  }

  private tryCatch({ body, catch: clause }: Try): void {
    if (!clause) {
      this.statements(body);
      return;
    }
    const end = mark();
    const handler = this.guarded(true, () => {
      this.statements(body);
    });
    this.out.jump(end);
    this.out.place(handler.start);
    this.declare(clause.variable, read(handler.thrown));
    this.statements(clause.body);
    this.out.place(end);
  }

  private guarded(catches: boolean, compileBody: () => void): Handler {
    const handler: Handler = { start: mark(), thrown: this.out.temporary(), catches, outer: this.out.handler };
    this.out.handler = handler;
    compileBody();
    this.out.handler = handler.outer;
    return handler;
  }

  private runFinalizer({ start, selector, targets }: Finalizer): void {
    const back = mark();
    this.out.assign(read(selector), constant(targets.push(back) - 1));
    this.out.jump(start);
    this.out.place(back);
  }

  private leaveTo(target: Mark, finalizerDepth: number): void {
    for (const finalizer of this.finalizers.slice(finalizerDepth).reverse()) this.runFinalizer(finalizer);
    this.out.jump(target);
  }

  private communicate(site: Site, clauses: readonly SelectCase[], fallback?: Select["default"]): void {
    const { out } = this;
    const [otherwise, end] = [mark(), mark()];
    const cases = clauses.map(({ operation }): Case => {
      const channel = this.hold(operation.channel);
      const value = operation.kind === "send" ? this.hold(operation.value) : this.out.temporary();
      return { operation, channel, value, ok: this.out.temporary(), to: mark() };
    });
    const parks = fallback ? undefined : parkingOf(clauses, this.routine);
    out.emit({ op: "communicate", site, cases, default: fallback && { site: fallback.site, to: otherwise }, parks });
    cases.forEach(({ operation, value, ok, to }, index) => {
      out.place(to);
      if (operation.kind === "receive") {
        this.declare(operation.value, read(value));
        this.declare(operation.ok, read(ok));
      }
      this.statements(clauses[index]?.body ?? []);
      out.jump(end);
    });
    out.place(otherwise);
    this.statements(fallback?.body ?? []);
    out.place(end);
  }
}

function conjuncts(condition: Expression | undefined): Expression[] {
  if (!condition) return [];
  if (condition.kind !== "logical" || condition.operator !== "&&") return [condition];
  return [...conjuncts(condition.left), ...conjuncts(condition.right)];
}

function isBound(condition: Expression): boolean {
  return condition.kind === "primitive" && ["<", "<=", ">", ">="].includes(condition.operator);
}
