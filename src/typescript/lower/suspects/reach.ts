import type { TSESTree } from "@typescript-eslint/utils";
import { isFunction, type Node, sourceOf, unwrap } from "../../source/tree.js";
import type { Unit } from "../unit.js";
import type { Outcome, Poll } from "./polls.js";

const NOTHING_READY = /^(?:undefined|null|false)$|(?:DEFAULT|NO_VALUE)$/;
const LEAVING = /^(?:Break|Continue|Return|Throw)Statement$/;
/** Conditions nested deeper than this are taken to be unknown. */
const MAX_DEPTH = 8;

/** Follows one outcome of a poll through the conditions that test it. */
export class Reach {
  constructor(
    private readonly unit: Unit,
    private readonly poll: Poll,
    private readonly outcome: Outcome,
  ) {}

  /** False only when the conditions on the way to the node rule the outcome out. */
  includes(node: Node): boolean {
    for (let inner = node; inner.parent && !isFunction(inner.parent); inner = inner.parent) {
      if (!this.enters(inner.parent, inner)) return false;
    }
    return true;
  }

  /** The value of a condition, if the outcome decides it. */
  judge(condition: Node, depth = 0): boolean | undefined {
    const test = unwrap(condition);
    if (depth > MAX_DEPTH) return undefined;
    if (this.isSubject(test)) return this.poll.kind === "select" ? undefined : this.outcome !== "default";
    if (test.type === "UnaryExpression" && test.operator === "!") return negate(this.judge(test.argument, depth + 1));
    if (test.type === "LogicalExpression" && test.operator !== "??") {
      const sides = [test.left, test.right].map((side) => this.judge(side, depth + 1));
      const decisive = test.operator === "||";
      return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
    }
    if (test.type !== "BinaryExpression" || !/^[=!]==?$/.test(test.operator)) return undefined;
    const other = this.isSubject(test.left) ? test.right : this.isSubject(test.right) ? test.left : undefined;
    const isEqual = other && this.matches(other);
    return test.operator.startsWith("=") ? isEqual : negate(isEqual);
  }

  private isSubject(node: Node): boolean {
    return this.poll.subjects.some((subject) => sourceOf(subject) === sourceOf(node));
  }

  private matches(value: Node): boolean | undefined {
    const text = this.unit.textOf(value);
    if (NOTHING_READY.test(text)) return this.outcome === "default";
    if (this.poll.kind !== "select") return text === "true" ? this.outcome !== "default" : undefined;
    const position = /^\d+$/.test(text)
      ? Number(text)
      : this.poll.cases.findIndex((each) => each && this.unit.textOf(each) === text);
    return position < 0 ? undefined : position === this.outcome;
  }

  private enters(outer: Node, inner: Node): boolean {
    switch (outer.type) {
      case "IfStatement":
      case "ConditionalExpression":
        return inner === outer.test || this.judge(outer.test) !== (inner === outer.alternate);
      case "WhileStatement":
      case "ForStatement":
        return inner !== outer.body || !outer.test || this.judge(outer.test) !== false;
      case "BlockStatement":
      case "Program":
        return !this.leavesBefore(outer.body, inner);
      case "SwitchCase":
        return this.entersClause(outer) && !this.leavesBefore(outer.consequent, inner);
      default:
        return true;
    }
  }

  private entersClause(clause: TSESTree.SwitchCase): boolean {
    const taken = this.clausesTaken(clause.parent);
    return taken?.includes(clause) ?? true;
  }

  /** The clause that is chosen and those that it falls into; `undefined` when the switch is on something else. */
  private clausesTaken({ discriminant, cases }: TSESTree.SwitchStatement): TSESTree.SwitchCase[] | undefined {
    const answers = cases.map(({ test }) => (test ? this.matches(test) : false));
    if (!this.isSubject(discriminant) || answers.includes(undefined)) return undefined;
    const first = answers.includes(true) ? answers.indexOf(true) : cases.findIndex(({ test }) => !test);
    const rest = first < 0 ? [] : cases.slice(first);
    const last = rest.findIndex(({ consequent }) => consequent.some((each) => this.exitOf(each, 0)));
    return last < 0 ? rest : rest.slice(0, last + 1);
  }

  private leavesBefore(statements: readonly Node[], inner: Node): boolean {
    return statements.some((each) => each.range[1] <= inner.range[0] && this.exitOf(each, 0));
  }

  /** The statement by which this one is surely left. */
  private exitOf(statement: Node | null, depth: number): Node | undefined {
    if (!statement || depth > MAX_DEPTH) return undefined;
    const firstExit = (body: readonly Node[]): Node | undefined =>
      body.map((each) => this.exitOf(each, depth + 1)).find(Boolean);
    switch (statement.type) {
      case "BlockStatement":
        return firstExit(statement.body);
      case "IfStatement": {
        const answer = this.judge(statement.test);
        return answer === undefined
          ? undefined
          : this.exitOf(answer ? statement.consequent : statement.alternate, depth + 1);
      }
      case "SwitchStatement": {
        const exit = firstExit(this.clausesTaken(statement)?.flatMap(({ consequent }) => consequent) ?? []);
        return exit?.type === "BreakStatement" && !exit.label ? undefined : exit;
      }
      case "ExpressionStatement":
        return this.poll.kind === "signal" && this.outcome === 0 && this.isSubject(statement.expression)
          ? statement
          : undefined;
      default:
        return LEAVING.test(statement.type) ? statement : undefined;
    }
  }
}

function negate(answer: boolean | undefined): boolean | undefined {
  return answer === undefined ? undefined : !answer;
}
