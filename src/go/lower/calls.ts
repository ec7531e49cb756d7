import type { Call, Expression } from "../../model/expression.js";
import type { Variable } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import { GUESSES } from "../guesses.js";
import type { CallExpr, Expr, SelectorExpr } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import { constructorInUse, functionThatMayNotReturn, importedFunction } from "../types/imported.js";
import type { Entity, FileScope, Member } from "../types/index.js";
import { isTypeExpression, memberOf, typeDenotedBy, typeOf, underlying } from "../types/index.js";
import { callOf, closure, evaluate, read } from "./build.js";
import { lowerBuiltin, lowerConversion } from "./builtins.js";
import { bodyOf, usesChannels } from "./callees.js";
import { siteOf } from "./context.js";
import type { Context } from "./context.js";
import { lowerExpression, lowerValue } from "./expressions.js";
import { lowerIntrinsic } from "./intrinsics.js";
import { dispatchTo } from "./methods.js";
import { functionValue } from "./routines.js";
import { callUnseenFunction, callUnseenMethod } from "./unseen.js";
import { variantOfFunction, variantOfMethod } from "./variants.js";

export function lowerCall(context: Context, call: CallExpr): Expression {
  const { scope } = context;
  const fun = unparen(call.fun);
  if (isTypeExpression(scope, fun)) return lowerConversion(context, call, typeDenotedBy(scope, fun));
  const callee = scope.referentOf(fun);
  if (callee?.kind === "builtin") return lowerBuiltin(context, call, callee.name);
  const variant = callee && fun.type === "SelectorExpr" && variantOfFunction(scope, call, fun);
  if (variant) return callWith(context, call, { callee: closure(variant) });
  if (callee?.kind === "foreign") return lowerForeignCall(context, call, callee.path, callee.name);
  if (callee?.kind === "function" && callee.scope.pkg.libraryPath === "chanlint/model") {
    return lowerIntrinsic(context, call, callee.name);
  }
  if (!callee && fun.type === "SelectorExpr" && !isTypeExpression(scope, fun.x)) {
    const member = memberOf(typeOf(scope, fun.x), fun.sel.name);
    if (member.kind !== "field") return lowerMethodCall(context, call, fun, member);
  }
  return callWith(context, call, { callee: lowerExpression(context, fun) });
}

function lowerForeignCall(context: Context, call: CallExpr, path: string, name: string): Expression {
  const entity = functionToFollow(context.scope, call, path, name);
  return entity?.kind === "function"
    ? callWith(context, call, { callee: functionValue(entity) })
    : callUnseenFunction(context, call, path, name);
}

/** An imported function whose signature shows no channel, but which matters at this call all the same. */
function functionToFollow(scope: FileScope, call: CallExpr, path: string, name: string): Entity | undefined {
  if (!scope.pkg.source.imports?.get(path) || GUESSES.fatal.test(name)) return undefined;
  const carriesChannel = (argument: Expr): boolean => {
    const { kind } = underlying(typeOf(scope, argument));
    const code = kind === "function" ? bodyOf(scope, argument) : undefined;
    return kind === "channel" || (code !== undefined && usesChannels(code));
  };
  if (call.args.some(carriesChannel)) return importedFunction(scope.pkg, path, name);
  return constructorInUse(scope, call) ?? functionThatMayNotReturn(scope.pkg, path, name);
}

function lowerMethodCall(context: Context, call: CallExpr, selector: SelectorExpr, member: Member): Expression {
  const dispatch = dispatchTo(lowerExpression(context, selector.x), member, selector.sel.name);
  if (member.kind !== "method") return callUnseenMethod(context, call, member, dispatch);
  const variant = variantOfMethod(context.scope, call, member.entity);
  return callWith(context, call, variant ? { ...dispatch, callee: closure(variant) } : dispatch);
}

export function callWith(context: Context, call: CallExpr, { callee, self }: Pick<Call, "callee" | "self">): Call {
  const spread = call.ellipsis || passesResults(context.scope, call);
  const given = call.args.map((argument) => lowerValue(context, argument));
  return { kind: "call", site: siteOf(context, call), callee, self, arguments: given, spread };
}

/** As in `f(g())`, where `g` has several results. */
function passesResults(scope: FileScope, { fun, args }: CallExpr): boolean {
  const only = args.length === 1 ? args[0] : undefined;
  if (only?.type !== "CallExpr") return false;
  const { kind } = typeOf(scope, only);
  if (kind !== "unknown") return kind === "tuple";
  // A second parameter that is a slice may be variadic, and then one result would do.
  const signature = underlying(typeOf(scope, fun));
  const second = signature.kind === "function" ? signature.parameters[1] : undefined;
  return second !== undefined && second.kind !== "slice";
}

/** The call of a `go` or a `defer`. Builtins and other calls that the model spells out get a routine to run in. */
export function lowerPostponedCall(context: Context, call: CallExpr): Call {
  const lowered = lowerExpression(context, call);
  if (lowered.kind === "call") return lowered;
  const parameters: Variable[] = [];
  const given: Expression[] = [];
  const pass = (value: Expression): Expression => {
    const parameter = { name: "argument" };
    parameters.push(parameter);
    given.push(value);
    return read(parameter);
  };
  // A `recover` that is itself the deferred call stops no panic.
  const body = lowered.kind === "recover" ? [] : evaluate(lowered).map((statement) => withOperands(statement, pass));
  const { name, place } = context.function;
  return callOf(siteOf(context, call), { name, place, nested: true, parameters, body }, given);
}

function withOperands(statement: Statement, replace: (operand: Expression) => Expression): Statement {
  if (statement.kind === "close") return { ...statement, channel: replace(statement.channel) };
  if (statement.kind === "throw") return { ...statement, value: replace(statement.value) };
  if (statement.kind !== "evaluate") return statement;
  const { expression } = statement;
  if (expression.kind !== "opaque" && expression.kind !== "primitive") return statement;
  return { ...statement, expression: { ...expression, operands: (expression.operands ?? []).map(replace) } };
}
