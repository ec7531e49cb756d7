import type { Call, Expression, Target } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Statement } from "../../model/statement.js";
import { operandsOf } from "../../model/walk.js";
import { constant, mark, read, type Assembler } from "./assembler.js";
import type { Arm, Region } from "./instruction.js";
import { callWithOperands, eagerOperandsOf, needsLines, targetWithOperands, withOperands } from "./operands.js";

export interface Decision {
  readonly site?: Site;
  readonly yes: Arm;
  readonly no: Arm;
  readonly region?: Region;
}

/** Moves the calls, receives and choices of expressions onto lines of their own, keeping the order of evaluation. */
export class Flattener {
  constructor(
    private readonly out: Assembler,
    private readonly compile: (statements: readonly Statement[]) => void,
  ) {}

  expression(expression: Expression): Expression {
    if (!needsLines(expression)) return expression;
    switch (expression.kind) {
      case "sequence":
        this.compile(expression.statements);
        return this.expression(expression.value);
      case "call": {
        const result = this.out.temporary();
        this.out.emit({ op: "call", site: expression.site, call: this.call(expression), result });
        return read(result);
      }
      case "choice":
        return this.choice(expression);
      case "logical":
        return this.logical(expression.operator, expression.left, expression.right);
      default:
        return withOperands(expression, this.inOrder(eagerOperandsOf(expression)));
    }
  }

  call(call: Call): Call {
    const operands = operandsOf(call);
    return operands.some(needsLines) ? callWithOperands(call, this.inOrder(operands)) : call;
  }

  assignment(target: Target, value: Expression): void {
    if (target.kind === "variable") {
      this.out.assign(target, this.expression(value));
      return;
    }
    const replace = this.inOrder([...eagerOperandsOf(target), value]);
    this.out.assign(targetWithOperands(target, replace), replace(value));
  }

  condition(condition: Expression, decision: Decision): void {
    const { site, yes, no, region } = decision;
    if (condition.kind === "primitive" && condition.operator === "!" && condition.operands[0]) {
      this.condition(condition.operands[0], { ...decision, yes: no, no: yes });
    } else if (condition.kind === "logical") {
      const onward = { to: mark(), cost: Math.min(yes.cost, no.cost) };
      this.condition(condition.left, { ...decision, [condition.operator === "&&" ? "yes" : "no"]: onward });
      this.out.place(onward.to);
      this.condition(condition.right, decision);
    } else {
      const flat = condition.kind === "choice" ? condition : this.expression(condition);
      this.out.emit({ op: "branch", site, condition: flat, yes, no, region });
    }
  }

  /** An operand that comes before a call is held in a slot, since the call could change what it reads. */
  private inOrder(operands: readonly Expression[]): (operand: Expression) => Expression {
    const lastWithLines = operands.findLastIndex(needsLines);
    let position = 0;
    return (operand) => {
      const isEarly = position++ < lastWithLines && operand.kind !== "constant" && operand.kind !== "function";
      const flat = this.expression(operand);
      return isEarly ? read(this.out.hold(flat)) : flat;
    };
  }

  private choice(choice: Expression): Expression {
    const result = this.out.hold(constant(false));
    const [chosen, end] = [mark(), mark()];
    this.condition(choice, { yes: { to: chosen, cost: 0 }, no: { to: end, cost: 0 } });
    this.out.place(chosen);
    this.out.assign(read(result), constant(true));
    this.out.place(end);
    return read(result);
  }

  private logical(operator: "&&" | "||", left: Expression, right: Expression): Expression {
    const result = read(this.out.hold(this.expression(left)));
    const onward = { to: mark(), cost: 1 };
    const end = { to: mark(), cost: 1 };
    this.condition(result, operator === "&&" ? { yes: onward, no: end } : { yes: end, no: onward });
    this.out.place(onward.to);
    this.assignment(result, right);
    this.out.place(end.to);
    return result;
  }
}
