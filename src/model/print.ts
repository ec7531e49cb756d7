import type { Call, Expression, MakeChannel, Opaque } from "./expression.js";
import { type Place, positionOf } from "./place.js";
import type { Program, Root, Routine, Shape, Variable } from "./program.js";
import type { Close, Label, Receive, Select, Send, Statement, Try } from "./statement.js";

const INFIX_OPERATORS = new Set(["+", "-", "*", "/", "div", "%", "==", "!=", "<", "<=", ">", ">="]);

export interface Listing extends Pick<Program, "scheduling"> {
  readonly roots: readonly Root[];
  /** Listed though no root leads to them, since the checks read them. */
  readonly selecting: readonly Routine[];
}

/** A listing of the roots, and of the routines and globals of the user's code that they refer to. */
export function printProgram(program: Listing): string {
  return new Printer().program(program);
}

function where(place: Place): string {
  return `${place.file.path.split(/[\\/]/).at(-1) ?? ""}:${String(positionOf(place).line)}`;
}

function braces(lines: readonly string[]): string {
  return lines.length === 0 ? "{}" : `{\n${lines.join("\n").replace(/^/gm, "  ")}\n}`;
}

/** Joins the parts that are present. */
function words(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

/** Gives distinct things distinct names: `x`, `x'2`, `x'3`. */
class Names {
  private readonly given = new Map<object, string>();
  private readonly counts = new Map<string, number>();

  of(thing: object, wanted: string): string {
    let name = this.given.get(thing);
    if (name === undefined) {
      const count = (this.counts.get(wanted) ?? 0) + 1;
      name = count === 1 ? wanted : `${wanted}'${String(count)}`;
      this.counts.set(wanted, count);
      this.given.set(thing, name);
    }
    return name;
  }
}

class Printer {
  private readonly routineNames = new Names();
  /** Begun afresh for each routine that captures nothing. */
  private names = new Names();
  /** A closure shares the names of the routine that it is written in. */
  private readonly namesAround = new Map<Routine, Names>();
  /** What the listing has referred to. It grows while it is printed. */
  private readonly reached = new Set<Routine | Variable>();
  private readonly shapes = new Set<Shape>();
  private readonly methodNames = new Set<string>();

  program({ scheduling, roots, selecting }: Listing): string {
    const header = roots.map(({ kind, routine }) => `root ${kind} ${this.routineName(routine)}`);
    const sections = [[`scheduling ${scheduling}`, ...header].join("\n")];
    for (const routine of selecting) this.reached.add(routine);
    for (const item of this.reached) {
      sections.push("body" in item ? this.routine(item) : this.global(item));
      if (sections.length > this.reached.size) this.reachMethods();
    }
    return `${sections.join("\n\n")}\n`;
  }

  /** A method call is resolved when it runs, so it may reach that method of any shape that is made. */
  private reachMethods(): void {
    for (const shape of this.shapes) {
      for (const name of this.methodNames) {
        const method = shape.method(name);
        if (method) this.routineName(method);
      }
    }
  }

  private routineName(routine: Routine): string {
    const { name, place } = routine;
    if (!place.file.builtin) this.reached.add(routine);
    if (routine.nested) this.namesAround.set(routine, this.names);
    return this.routineNames.of(routine, name ?? `func@${String(positionOf(place).line)}`);
  }

  private routine(routine: Routine): string {
    const { self, parameters, rest, result, place, body } = routine;
    this.names = this.namesAround.get(routine) ?? new Names();
    const list = [
      ...parameters.map((parameter) => this.variable(parameter)),
      ...(rest ? [`...${this.variable(rest)}`] : []),
    ];
    return words(
      `// ${where(place)}\nroutine`,
      self && `(${this.variable(self)})`,
      `${this.routineName(routine)}(${list.join(", ")})`,
      result && `gives ${this.expression(result)}`,
      this.block(body),
    );
  }

  private global(variable: Variable): string {
    const { initial } = variable;
    return `global ${this.variable(variable)} = ${initial ? this.expression(initial) : "unknown"}`;
  }

  private variable(variable: Variable): string {
    if (variable.global) this.reached.add(variable);
    return this.names.of(variable, variable.name);
  }

  private label(label: Label): string {
    return this.names.of(label, `@${label.name}`);
  }

  private block(statements: readonly Statement[]): string {
    return braces(statements.map((statement) => this.statement(statement)));
  }

  private statement(statement: Statement): string {
    switch (statement.kind) {
      case "declare":
        return words(
          "let",
          this.variable(statement.variable),
          statement.value && `= ${this.expression(statement.value)}`,
        );
      case "assign":
        return `${this.expression(statement.target)} = ${this.expression(statement.value)}`;
      case "evaluate":
        return this.expression(statement.expression);
      case "if":
        return words(
          `if ${this.expression(statement.condition)} ${this.block(statement.then)}`,
          statement.otherwise.length > 0 && `else ${this.block(statement.otherwise)}`,
        );
      case "loop":
        return words(
          `${this.label(statement.label)} loop`,
          statement.condition && `while ${this.expression(statement.condition)}`,
          this.block(statement.body),
          statement.post.length > 0 && `then ${this.block(statement.post)}`,
        );
      case "each":
        return words(
          `${this.label(statement.label)} each ${this.bindings(statement.key, statement.value)}`,
          `in ${this.expression(statement.collection)} ${this.block(statement.body)}`,
        );
      case "block":
        return `${this.label(statement.label)} ${this.block(statement.body)}`;
      case "break":
      case "continue":
      case "goto":
      case "label":
        return `${statement.kind} ${this.label(statement.label)}`;
      case "return":
      case "throw":
        return words(statement.kind, statement.value && this.expression(statement.value));
      case "try":
        return this.try(statement);
      case "defer":
      case "spawn":
        return `${statement.kind} ${this.call(statement.call)}`;
      case "exit":
      case "halt":
      case "yield":
        return statement.kind;
      case "send":
      case "receive":
      case "close":
        return this.operation(statement);
      case "select":
        return this.select(statement);
      case "wait":
        return `wait while ${this.expression(statement.object)}.${statement.field}`;
      case "sleep":
        return `sleep ${this.expression(statement.duration)}`;
    }
  }

  private bindings(...variables: readonly (Variable | undefined)[]): string {
    return variables.map((variable) => (variable ? this.variable(variable) : "_")).join(", ");
  }

  private try({ body, catch: handler, finally: cleanup }: Try): string {
    return words(
      `try ${this.block(body)}`,
      handler && `catch ${this.variable(handler.variable)} ${this.block(handler.body)}`,
      cleanup && `finally ${this.block(cleanup)}`,
    );
  }

  private select({ cases, default: fallback }: Select): string {
    const arms = cases.map(({ operation, body }) => `case ${this.operation(operation)} ${this.block(body)}`);
    return `select ${braces(fallback ? [...arms, `default ${this.block(fallback.body)}`] : arms)}`;
  }

  private operation(operation: Send | Receive | Close): string {
    const start = `${operation.kind} ${this.expression(operation.channel)}`;
    switch (operation.kind) {
      case "send":
        return words(start, `<- ${this.expression(operation.value)}`, operation.late && `[${operation.late} if late]`);
      case "receive":
        return words(
          start,
          (operation.value ?? operation.ok) && `-> ${this.bindings(operation.value, operation.ok)}`,
          operation.draining && "[draining]",
          operation.signal && "[signal]",
          operation.site.unchecked && "[unchecked]",
        );
      case "close":
        return words(
          start,
          operation.ending && `[${operation.ending}]`,
          operation.repeatable && "[repeatable]",
          operation.flushes && "[flushes]",
        );
    }
  }

  private expression(expression: Expression): string {
    switch (expression.kind) {
      case "constant":
        return typeof expression.value === "string" ? JSON.stringify(expression.value) : String(expression.value);
      case "variable":
        return this.variable(expression.variable);
      case "field":
        return `${this.expression(expression.object)}.${expression.name}`;
      case "index":
        return `${this.expression(expression.object)}[${this.expression(expression.key)}]`;
      case "pointee":
        return `(*${this.expression(expression.pointer)})`;
      case "address":
        return `(&${this.expression(expression.target)})`;
      case "opaque":
        return this.opaque(expression);
      case "function":
        return this.routineName(expression.routine);
      case "object": {
        if (expression.shape) this.shapes.add(expression.shape);
        const fields = expression.fields.map(([name, value]) => `${name}: ${this.expression(value)}`);
        return `${expression.shape?.name ?? ""}{${[...fields, ...(expression.open ? ["..."] : [])].join(", ")}}`;
      }
      case "list":
        return `[${this.list(expression.items)}]`;
      case "filled":
        return `filled(${this.list([expression.length, expression.item])})`;
      case "map":
        return `map(${expression.entries.map((entry) => `[${this.list(entry)}]`).join(", ")})`;
      case "channel":
        return this.channel(expression);
      case "primitive":
        return INFIX_OPERATORS.has(expression.operator)
          ? `(${this.list(expression.operands, ` ${expression.operator} `)})`
          : `${expression.operator}(${this.list(expression.operands)})`;
      case "is":
        return `(${this.expression(expression.value)} is ${expression.shape.name})`;
      case "logical":
        return `(${this.list([expression.left, expression.right], ` ${expression.operator} `)})`;
      case "sequence":
        return `do ${braces([...expression.statements.map((step) => this.statement(step)), this.expression(expression.value)])}`;
      case "choice":
      case "recover":
        return `${expression.kind}()`;
      case "call":
        return this.call(expression);
    }
  }

  private list(expressions: readonly Expression[], separator = ", "): string {
    return expressions.map((expression) => this.expression(expression)).join(separator);
  }

  private opaque({ operands = [], pure, present, untracked, output }: Opaque): string {
    const traits = words(pure, present && "present", untracked && "untracked", output && "output");
    return `unknown${traits && `<${traits}>`}${operands.length > 0 ? `(${this.list(operands)})` : ""}`;
  }

  private channel({ capacity, clock, internal, follows }: MakeChannel): string {
    const traits = words(internal && "internal", clock, follows && `follows ${this.expression(follows)}`);
    return `channel${traits && `<${traits}>`}(${this.expression(capacity)})`;
  }

  private call({ callee, self, arguments: rest, spread }: Call): string {
    if (callee.kind === "method") this.methodNames.add(callee.name);
    const receiver = self ? `${this.expression(self)}${callee.kind === "method" ? "." : "::"}` : "";
    const name = callee.kind === "method" ? callee.name : this.expression(callee);
    return `${receiver}${name}(${this.list(rest)}${spread ? "..." : ""})`;
  }
}
