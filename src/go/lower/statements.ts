import type { Statement } from "../../model/statement.js";
import type { BranchStmt, ReturnStmt, Stmt } from "../syntax/ast.js";
import { lowerAssignment, lowerDeclaration, lowerIncrement } from "./assignments.js";
import { lowerIf, lowerSwitch, lowerTypeSwitch } from "./branches.js";
import { assign, evaluate, HALT, hold, item, read } from "./build.js";
import { lowerPostponedCall } from "./calls.js";
import { asReceive, lowerSelect, lowerSend, receiveFrom } from "./channels.js";
import { MAX_DEPTH, siteOf } from "./context.js";
import type { Context } from "./context.js";
import { lowerExpression, lowerValue } from "./expressions.js";
import { lowerFor, lowerRange } from "./loops.js";
import { packResults } from "./routines.js";

export function lowerStatements(context: Context, statements: readonly (Stmt | undefined)[]): Statement[] {
  if (context.depth >= MAX_DEPTH) return [HALT];
  context.depth++;
  const lowered: Statement[] = [];
  // `flatMap` is several times slower, and every statement comes through here.
  for (const statement of statements) {
    if (statement) for (const each of lowerStatement(context, statement, undefined)) lowered.push(each);
  }
  context.depth--;
  return lowered;
}

function lowerStatement(context: Context, statement: Stmt, label: string | undefined): Statement[] {
  switch (statement.type) {
    case "ExprStmt": {
      const receive = asReceive(statement.x);
      return receive ? [receiveFrom(context, receive, receive)] : evaluate(lowerExpression(context, statement.x));
    }
    case "SendStmt":
      return [lowerSend(context, statement)];
    case "AssignStmt":
      return lowerAssignment(context, statement);
    case "IncDecStmt":
      return lowerIncrement(context, statement);
    case "DeclStmt":
      return lowerDeclaration(context, statement.decl);
    case "GoStmt":
    case "DeferStmt": {
      const kind = statement.type === "GoStmt" ? "spawn" : "defer";
      // It would run when the body's routine ends, and not the function.
      if (kind === "defer" && context.iteration) return [HALT];
      return [{ kind, site: siteOf(context, statement), call: lowerPostponedCall(context, statement.call) }];
    }
    case "ReturnStmt":
      return lowerReturn(context, statement);
    case "BranchStmt":
      return lowerBranch(context, statement);
    case "LabeledStmt": {
      const { label: name, stmt } = statement;
      const inner =
        stmt.type === "LabeledStmt" ? lowerStatements(context, [stmt]) : lowerStatement(context, stmt, name.name);
      const target = context.function.gotoLabels().get(name.name);
      return target ? [{ kind: "label", label: target }, ...inner] : inner;
    }
    case "BlockStmt":
      return lowerStatements(context, statement.list);
    case "IfStmt":
      return lowerIf(context, statement);
    case "SwitchStmt":
      return lowerSwitch(context, statement, label);
    case "TypeSwitchStmt":
      return lowerTypeSwitch(context, statement, label);
    case "SelectStmt":
      return lowerSelect(context, statement, label);
    case "ForStmt":
      return lowerFor(context, statement, label);
    case "RangeStmt":
      return lowerRange(context, statement, label);
    default:
      return [];
  }
}

function lowerReturn(context: Context, statement: ReturnStmt): Statement[] {
  const { results, returnsLate } = context.function;
  const site = siteOf(context, statement);
  const values = statement.results.map((result) => lowerValue(context, result));
  if (!returnsLate) {
    return leave(context, { kind: "return", site, value: packResults(values.length > 0 ? values : results.map(read)) });
  }
  const statements: Statement[] = [];
  const held = results.length > 1 ? values.map((value) => hold(value, statements)) : values;
  for (const [index, variable] of results.entries()) {
    const value = held[0] && held.length < results.length ? item(held[0], index) : held[index];
    if (value) statements.push(assign(read(variable), value));
  }
  return [...statements, ...leave(context, { kind: "return", site })];
}

/** Carries out a `return`, or a jump to somewhere outside the routine of an iteration. */
export function leave({ iteration }: Context, exit: Statement): Statement[] {
  return iteration ? iteration.leave(exit) : [exit];
}

function lowerBranch(context: Context, { tok, label }: BranchStmt): Statement[] {
  if (tok === "fallthrough") return [context.nextCase ? { kind: "goto", label: context.nextCase } : HALT];
  if (tok === "goto") {
    const landing = label && !context.iteration ? context.function.gotoLabels().get(label.name) : undefined;
    return [landing ? { kind: tok, label: landing } : HALT];
  }
  const target = context.breakables.findLast(
    ({ name, isLoop }) => (!label || name === label.name) && (isLoop || tok === "break"),
  );
  if (!target) return [HALT];
  target.used = true;
  const jump = { kind: tok, label: target.label };
  return target.iteration === context.iteration ? [jump] : leave(context, jump);
}
