import type { Expression } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { If, Label, Statement } from "../../model/statement.js";
import type { BlockStmt, CaseClause, Expr, IfStmt, SwitchStmt, TypeSwitchStmt } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import { typeOfEntity } from "../types/index.js";
import { declare, HALT, hold, logical } from "./build.js";
import { enterBreakable, leaveBreakable, siteOf } from "./context.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";
import { equality, typeTest } from "./operators.js";
import { lowerStatements } from "./statements.js";
import { copyOf } from "./values.js";
import { variableOf } from "./variables.js";

/** A longer chain of conditions is laid out flat. */
const MAX_NESTED_ARMS = 12;

interface Arm {
  readonly site: Site;
  /** Runs before the condition is tested. */
  readonly setUp: readonly Statement[];
  readonly condition: Expression;
  readonly body: readonly Statement[];
  readonly lastCase?: boolean;
}

/** The context in which to lower the arms of a chain, which may come to lie inside one another. */
function insideChain(context: Context, length: number): Context {
  return length <= 1 ? context : { ...context, depth: context.depth + (length > MAX_NESTED_ARMS ? 1 : length - 1) };
}

function testOf({ site, condition, lastCase }: Arm, then: readonly Statement[], otherwise: readonly Statement[]): If {
  return { kind: "if", site, condition, then, otherwise, lastCase };
}

function chain(arms: readonly Arm[], fallback: Statement[]): Statement[] {
  if (arms.length <= MAX_NESTED_ARMS) {
    return arms.reduceRight(
      (otherwise, arm): Statement[] => [...arm.setUp, testOf(arm, arm.body, otherwise)],
      fallback,
    );
  }
  const label = { name: "chain" };
  const flat = arms.flatMap((arm) => [...arm.setUp, testOf(arm, [...arm.body, { kind: "break", label }], [])]);
  return [{ kind: "block", label, body: [...flat, ...fallback] }];
}

export function lowerIf(outer: Context, statement: IfStmt): Statement[] {
  const links: IfStmt[] = [];
  let rest: IfStmt["else"] = statement;
  for (; rest?.type === "IfStmt"; rest = rest.else) links.push(rest);
  const context = insideChain(outer, links.length);
  const arms = links.map(({ init, cond, body }) => ({
    site: siteOf(context, cond),
    setUp: init ? lowerStatements(context, [init]) : [],
    condition: lowerExpression(context, cond),
    body: lowerStatements(context, body.list),
  }));
  return chain(arms, rest ? lowerStatements(context, rest.list) : []);
}

export function lowerSwitch(context: Context, { init, tag, body }: SwitchStmt, label: string | undefined): Statement[] {
  const statements = lowerStatements(context, [init]);
  const value = tag && hold(lowerExpression(context, tag), statements);
  const matches = (inner: Context, expr: Expr): Expression =>
    value ? equality(inner, "==", value, expr) : lowerExpression(inner, expr);
  return [...statements, ...lowerClauses(context, body, label, matches, () => [])];
}

export function lowerTypeSwitch(context: Context, statement: TypeSwitchStmt, label: string | undefined): Statement[] {
  const { init, assign, body } = statement;
  const guard = assign.type === "ExprStmt" ? assign.x : assign.rhs[0];
  const assertion = guard && unparen(guard);
  if (assertion?.type !== "TypeAssertExpr") return [HALT];
  const statements = lowerStatements(context, [init]);
  const value = hold(lowerExpression(context, assertion.x), statements);
  const bind = (clause: CaseClause): Statement[] => {
    const entity = context.scope.variableOfClause(clause);
    return entity?.usage.mentions.length ? [declare(variableOf(entity), copyOf(value, typeOfEntity(entity)))] : [];
  };
  return [...statements, ...lowerClauses(context, body, label, (inner, expr) => typeTest(inner, value, expr), bind)];
}

function lowerClauses(
  outer: Context,
  { list: clauses }: BlockStmt<CaseClause>,
  label: string | undefined,
  matches: (context: Context, expr: Expr) => Expression,
  prologue: (clause: CaseClause) => Statement[],
): Statement[] {
  const [context, breakable] = enterBreakable(insideChain(outer, clauses.length), label, false);
  const arms: Arm[] = [];
  let fallback: Statement[] | undefined;
  let entry: Label | undefined;
  for (const clause of clauses) {
    const last = clause.body.at(-1);
    const fallsThrough = last?.type === "BranchStmt" && last.tok === "fallthrough" && clause !== clauses.at(-1);
    const nextCase = fallsThrough ? { name: "fallthrough" } : undefined;
    const landing: Statement[] = entry ? [{ kind: "label", label: entry }] : [];
    const body = [...landing, ...prologue(clause), ...lowerStatements({ ...context, nextCase }, clause.body)];
    entry = nextCase;
    if (clause.list.length === 0) {
      fallback = body;
      continue;
    }
    const conditions = clause.list.map((expr) => matches(context, expr));
    const site = siteOf(context, { start: clause.start, end: clause.colon });
    const lastCase = !fallback && clause === clauses.at(-1);
    arms.push({ site, setUp: [], condition: logical("||", conditions), body, lastCase });
  }
  return leaveBreakable(breakable, chain(arms, fallback ?? []));
}
