import type { CallExpr, CommClause, Expr, FuncDecl, FuncLit, SelectStmt, UnaryExpr } from "../../../go/syntax/ast.js";
import { unparen } from "../../../go/syntax/walk.js";
import { isExported, memberOf, typeOf } from "../../../go/types/index.js";
import { Cursor } from "../editing/cursor.js";
import { isSame, parametersOf, type Reference, referenceOf } from "./reference.js";

/** The channel of a send, a receive, a `range` or a close. */
export function operandOf({ node, scope }: Cursor): Expr | undefined {
  if (node.type === "SendStmt") return node.chan;
  if (node.type === "RangeStmt" || (node.type === "UnaryExpr" && node.op === "<-")) return node.x;
  return node.type === "CallExpr" && scope.builtinOf(node.fun) === "close" ? node.args[0] : undefined;
}

export function channelOf(operation: Cursor): Reference | undefined {
  return referenceOf(operation, operandOf(operation));
}

/** The call that a cursor is, or that its statement consists of. */
export function callOf(cursor: Cursor): Cursor<CallExpr> | undefined {
  const { node } = cursor;
  if (node.type === "GoStmt" || node.type === "DeferStmt") return cursor.locate(node.call);
  return (node.type === "ExprStmt" ? cursor.locate(unparen(node.x)) : cursor).as("CallExpr");
}

/** The statement that is just this call, deferred or not. */
export function statementOfCall(call: Cursor): Cursor | undefined {
  const statement = call.statement?.as("ExprStmt", "DeferStmt");
  return statement && callOf(statement)?.node === callOf(call)?.node ? statement : undefined;
}

/** The `x` of a statement that is `x.method(…)`, deferred or not. */
export function receiverOfCall(statement: Cursor, method: string): Reference | undefined {
  const fun = callOf(statement)?.node.fun;
  return fun?.type === "SelectorExpr" && fun.sel.name === method ? referenceOf(statement, fun.x) : undefined;
}

export function isWait(statement: Cursor): boolean {
  return statement.node.type === "ExprStmt" && receiverOfCall(statement, "Wait") !== undefined;
}

/** The statements of a function, outside its nested ones, that close a channel. */
export function closesIn(holder: Cursor, channel: Reference): Cursor[] {
  return holder.findOwn("ExprStmt", "DeferStmt").filter((statement) => {
    const call = callOf(statement);
    return call && isSame(channelOf(call), channel);
  });
}

export function receivesIn(cursor: Cursor): Cursor<UnaryExpr>[] {
  return cursor.findOwn("UnaryExpr").filter(({ node }) => node.op === "<-");
}

export function clausesOf(select: Cursor<SelectStmt>): Cursor<CommClause>[] {
  return select.node.body.list.map((clause) => select.locate(clause));
}

/** The send or receive of a clause. Absent in `default`. */
export function operationOf(clause: Cursor<CommClause>): Cursor | undefined {
  const comm = clause.node.comm && clause.locate(clause.node.comm);
  return comm && (comm.as("SendStmt") ?? receivesIn(comm)[0]);
}

/** The clause whose `case` is this send or receive. */
export function clauseHeadedBy(operation: Cursor): Cursor<CommClause> | undefined {
  const clause = operation.around("CommClause");
  return clause && operationOf(clause)?.node === operation.node ? clause : undefined;
}

export function filesAround({ scope }: Cursor): Cursor[] {
  return scope.pkg.files.map((file) => Cursor.fileOf(file));
}

/** Where a function is named, or the literal itself if it has no name. For a method, any selector of its name. */
export function usesOf(fn: Cursor<FuncDecl | FuncLit>): Cursor[] {
  const { node, scope } = fn;
  if (node.type === "FuncLit") {
    const assignment = fn.parent?.as("AssignStmt")?.node;
    const variable = referenceOf(fn, assignment?.lhs[assignment.rhs.indexOf(node)])?.variable;
    if (!variable) return [fn];
    const { mentions, writes } = variable.usage;
    const reads = mentions.filter((mention) => !writes.some(({ target }) => target === mention));
    return reads.map((mention) => Cursor.fileOf(scope).locate(mention));
  }
  const { name } = node.name;
  const entity = scope.entityOf(node.name);
  return filesAround(fn).flatMap((file): Cursor[] => {
    if (node.recv) return file.named(name).flatMap((use) => (isSelected(use) && use.parent ? [use.parent] : []));
    return file.named(name).filter((use) => use.node !== node.name && file.scope.entityOf(use.node) === entity);
  });
}

function isSelected(name: Cursor): boolean {
  return name.parent?.as("SelectorExpr")?.node.sel === name.node;
}

/** The call in which a use of a function is the callee. */
export function callThrough(use: Cursor): Cursor<CallExpr> | undefined {
  const call = use.around("CallExpr");
  const fun = call && unparen(call.node.fun);
  const callee = fun?.type === "IndexExpr" || fun?.type === "IndexListExpr" ? fun.x : fun;
  return callee === use.node ? call : undefined;
}

export function isRecursive(fn: Cursor<FuncDecl | FuncLit>): boolean {
  return usesOf(fn).some((use) => use.node !== fn.node && fn.contains(use));
}

/** The function of this package that a call runs, where the call names it or holds it. */
export function calleeOf(call: Cursor<CallExpr>): Cursor<FuncDecl | FuncLit> | undefined {
  const { scope } = call;
  const whole = unparen(call.node.fun);
  const fun = whole.type === "IndexExpr" || whole.type === "IndexListExpr" ? whole.x : whole;
  if (fun.type === "FuncLit") return call.locate(fun);
  const member = fun.type === "SelectorExpr" ? memberOf(typeOf(scope, fun.x), fun.sel.name) : undefined;
  const entity = member?.kind === "method" ? member.entity : scope.referentOf(fun);
  if (entity?.kind === "function" && entity.scope.pkg === scope.pkg)
    return Cursor.fileOf(entity.scope).locate(entity.decl);
  if (entity?.kind !== "variable" || !entity.local) return undefined;
  const values = [
    ...(entity.origin ? [entity.origin.kind === "value" ? entity.origin.expr : undefined] : []),
    ...entity.usage.writes.map(({ value }) => value),
  ];
  const [value] = values;
  return values.length === 1 && value?.type === "FuncLit" ? Cursor.fileOf(scope).locate(value) : undefined;
}

/** The parameter that receives an argument of a call of one of the package's functions. */
export function parameterFor(argument: Cursor): Reference | undefined {
  const call = argument.parent?.as("CallExpr");
  const callee = call && calleeOf(call);
  const position = call?.node.args.findIndex((each) => each === argument.node) ?? -1;
  if (!callee || position < 0) return undefined;
  const parameters = parametersOf(callee.node);
  return referenceOf(callee, parameters[Math.min(position, parameters.length - 1)]);
}
/** Whether code of another package can call it by name. */
export function isCalledFromOutside({ node, scope }: Cursor<FuncDecl | FuncLit>): boolean {
  return node.type === "FuncDecl" && isExported(node.name.name) && scope.pkg.source.name !== "main";
}
