import type { Expression, Target } from "../../model/expression.js";
import type { Variable } from "../../model/program.js";
import type { Handler, Instruction, Line, Mark } from "./instruction.js";

export const UNDEFINED: Expression = { kind: "constant", value: undefined };

export function read(variable: Variable): Target {
  return { kind: "variable", variable };
}

export function constant(value: number | boolean): Expression {
  return { kind: "constant", value };
}

export function mark(): Mark {
  return { line: -1 };
}

/** Collects the lines of one routine. */
export class Assembler {
  readonly lines: Line[] = [];
  handler: Handler | undefined;
  repeating = false;
  exact = false;

  private readonly temporaries: Variable[] = [];
  private inUse = 0;

  temporary(): Variable {
    return (this.temporaries[this.inUse++] ??= { name: "" });
  }

  /** Frees the temporaries of a statement after it, so that a long routine needs few slots. */
  withTemporaries(compileStatement: () => void): void {
    const { inUse } = this;
    compileStatement();
    this.inUse = inUse;
  }

  emit(instruction: Instruction): void {
    this.lines.push({ instruction, handler: this.handler, repeating: this.repeating, live: [], dead: false });
  }

  place(target: Mark): void {
    target.line = this.lines.length;
  }

  jump(to: Mark): void {
    this.emit({ op: "jump", to });
  }

  assign(target: Target, value: Expression): void {
    this.emit({ op: "assign", target, value, exact: this.exact });
  }

  /** Evaluates now and keeps the value. */
  hold(value: Expression): Variable {
    const variable = this.temporary();
    this.assign(read(variable), value);
    return variable;
  }
}
