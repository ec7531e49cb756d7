import type { CallExpr, Expr, FuncDecl, FuncLit, Ident } from "../../../go/syntax/ast.js";
import { unparen } from "../../../go/syntax/walk.js";
import { indirect, memberOf, type Type, typeOfEntity, type VariableEntity } from "../../../go/types/index.js";
import { Cursor } from "../editing/cursor.js";

/** A variable, or a field reached from one, such as `s.queue.items`. */
export interface Reference {
  readonly variable: VariableEntity;
  readonly fields: readonly string[];
}

/** What an expression in the file of `near` refers to. `&x` counts as `x`. */
export function referenceOf(near: Cursor, expression: Expr | undefined): Reference | undefined {
  const fields: string[] = [];
  for (let expr = expression && unparen(expression); expr; expr = unparen(expr.x)) {
    if (expr.type === "Ident") {
      const variable = near.scope.entityOf(expr);
      return variable?.kind === "variable" ? { variable, fields } : undefined;
    }
    if (expr.type === "SelectorExpr") fields.unshift(expr.sel.name);
    else if (expr.type !== "UnaryExpr" || expr.op !== "&") break;
  }
  return undefined;
}

export function isSame(a: Reference | undefined, b: Reference | undefined): boolean {
  return a !== undefined && a.variable === b?.variable && a.fields.join() === b.fields.join();
}

/** Absent when the variable is out of scope or shadowed there. */
export function spellAt(reference: Reference | undefined, at: Cursor, offset = at.node.start): string | undefined {
  if (!reference || at.scope.lookupAt(reference.variable.name, offset) !== reference.variable) return undefined;
  return [reference.variable.name, ...reference.fields].join(".");
}

export function lastNameOf({ variable, fields }: Reference): string {
  return fields.at(-1) ?? variable.name;
}

export function typeOfReference({ variable, fields }: Reference): Type {
  return fields.reduce((type, field) => memberOf(type, field).type, typeOfEntity(variable));
}

export function declarationOf({ scope, ident }: VariableEntity): Cursor<Ident> {
  return Cursor.fileOf(scope).locate(ident);
}

export function isParameter({ origin }: VariableEntity): boolean {
  return origin?.kind === "parameter";
}

/** One entry for each parameter, named or not. */
export function parametersOf({ typeExpr }: FuncDecl | FuncLit): (Ident | undefined)[] {
  return typeExpr.params.list.flatMap<Ident | undefined>(({ names }) => (names.length > 0 ? names : [undefined]));
}

/** What a reference inside a function is called by the function's caller. */
export function outward(
  reference: Reference | undefined,
  callee: Cursor<FuncDecl | FuncLit> | undefined,
  call: Cursor<CallExpr> | undefined,
): Reference | undefined {
  if (!reference || !callee) return undefined;
  const { variable, fields } = reference;
  if (!callee.contains(declarationOf(variable))) return reference;
  if (!call) return undefined;
  const fun = unparen(call.node.fun);
  const isReceiver = callee.as("FuncDecl")?.node.recv?.list[0]?.names[0] === variable.ident;
  const receiver = isReceiver && fun.type === "SelectorExpr" ? fun.x : undefined;
  const argument =
    variable.typeExpr?.type === "Ellipsis"
      ? undefined
      : call.node.args[parametersOf(callee.node).indexOf(variable.ident)];
  const outer = referenceOf(call, receiver ?? argument);
  return outer && { variable: outer.variable, fields: [...outer.fields, ...fields] };
}

export function mentions(cursor: Cursor, variable: VariableEntity): boolean {
  return cursor.find("Ident").some(({ node, scope }) => scope.entityOf(node) === variable);
}

/** Whether code uses a local variable that another stretch of code declares. */
export function dependsOn(user: Cursor, declarer: Cursor): boolean {
  return user.find("Ident").some(({ node, scope }) => {
    const entity = scope.entityOf(node);
    if (!entity || !("ident" in entity) || !entity.local) return false;
    return declarer.node.start <= entity.ident.start && entity.ident.end <= declarer.node.end;
  });
}

/** Whether every name that code does not declare itself would mean the same at another place in its file. */
export function meansTheSameAt(code: Cursor, offset: number): boolean {
  return code.find("Ident").every(({ node, scope }) => {
    const entity = scope.entityOf(node);
    if (!entity || ("ident" in entity && code.node.start <= entity.ident.start && entity.ident.end <= code.node.end)) {
      return true;
    }
    return scope.lookupAt(node.name, offset) === entity;
  });
}

/** `sync.WaitGroup` for a value of that type or a pointer to one, if the type is of a package that the runtime models. */
export function libraryTypeOf(reference: Reference | undefined): string | undefined {
  const type = reference && indirect(typeOfReference(reference));
  const path = type?.kind === "named" ? type.entity.scope.pkg.libraryPath : undefined;
  return type?.kind === "named" && path !== undefined
    ? `${path.slice(path.lastIndexOf("/") + 1)}.${type.entity.name}`
    : undefined;
}
