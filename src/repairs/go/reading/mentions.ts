/** Everything that a package does with one variable or field, in the runs that were explored or in any other. */
import type { Expr } from "../../../go/syntax/ast.js";
import { unparen } from "../../../go/syntax/walk.js";
import { indirect, isExported, memberOf, type Type, typeOf, underlying } from "../../../go/types/index.js";
import { Cursor } from "../editing/cursor.js";
import { filesAround } from "./operations.js";
import { declarationOf, lastNameOf, type Reference, referenceOf, typeOfReference } from "./reference.js";

/** `handOn` is any use that gives the value to other code. */
export type Role = "send" | "receive" | "range" | "close" | "assign" | "compare" | "measure" | "select" | "handOn";

export interface Mention {
  readonly cursor: Cursor<Expr>;
  readonly role: Role;
}

/** For a field, its mentions on whichever object. */
export function mentionsOf(reference: Reference): Mention[] {
  return cursorsOf(reference).map((cursor) => ({ cursor, role: roleOf(cursor) }));
}

export function mentionsAs(reference: Reference, ...roles: Role[]): Cursor<Expr>[] {
  return mentionsOf(reference).flatMap(({ cursor, role }) => (roles.includes(role) ? [cursor] : []));
}

function cursorsOf(reference: Reference): Cursor<Expr>[] {
  const { variable, fields } = reference;
  const file = Cursor.fileOf(variable.scope);
  if (fields.length === 0 && variable.local) return variable.usage.mentions.map((mention) => file.locate(mention));
  const name = lastNameOf(reference);
  const namesakes = filesAround(file).flatMap((each) => each.named(name));
  if (fields.length === 0)
    return namesakes.filter(({ node, scope }) => node !== variable.ident && scope.entityOf(node) === variable);
  const owner = declarerOfField(reference);
  return namesakes.flatMap(({ node, parent }) => {
    const selector = parent?.as("SelectorExpr");
    if (selector?.node.sel !== node) return [];
    // An object of unknown type may be one of these.
    const other = declarerOf(typeOf(selector.scope, selector.node.x), name);
    return owner && other && other !== owner ? [] : [selector];
  });
}

/** What tells apart the types that have a member of one name. */
function declarerOf(holder: Type, name: string): object | undefined {
  const owner = underlying(indirect(memberOf(holder, name).owner));
  if (owner.kind === "struct") return owner.node;
  return owner.kind === "unknown" ? undefined : owner;
}

export function roleOf({ node, parent }: Cursor<Expr>): Role {
  const user = parent?.node;
  switch (user?.type) {
    case "SendStmt":
      return user.chan === node ? "send" : "handOn";
    case "UnaryExpr":
      return user.op === "<-" ? "receive" : "handOn";
    case "RangeStmt":
      return user.x === node ? "range" : "assign";
    case "AssignStmt":
      return user.lhs.includes(node) ? "assign" : "handOn";
    case "IncDecStmt":
      return "assign";
    case "BinaryExpr":
      return "compare";
    case "SelectorExpr":
      return "select";
    case "CallExpr": {
      const builtin = parent?.scope.builtinOf(user.fun);
      if (builtin === "close") return "close";
      return builtin === "len" || builtin === "cap" ? "measure" : "handOn";
    }
    default:
      return "handOn";
  }
}

/** Whether code of another package can name it. */
export function isPublic(reference: Reference): boolean {
  const { variable, fields } = reference;
  if (fields.length === 0 && variable.local) return false;
  return isExported(lastNameOf(reference)) && variable.scope.pkg.source.name !== "main";
}

/** The assignments that can replace its value. One to an object that its function has just made only sets it up. */
export function replacementsOf(reference: Reference): Cursor<Expr>[] {
  return mentionsAs(reference, "assign").filter((target) => {
    const assigned = referenceOf(target, target.node);
    return !(assigned && assigned.fields.length > 0 && isMadeIn(assigned.variable, target));
  });
}

/** Whether a variable starts as a new object, in the function that a cursor is in. */
export function isMadeIn(variable: Reference["variable"], near: Cursor): boolean {
  const origin = declarationOf(variable).function?.node === near.function?.node ? variable.origin : undefined;
  return origin?.kind === "value" && makesObject(near, origin.expr);
}

function makesObject(near: Cursor, expression: Expr): boolean {
  const expr = unparen(expression);
  if (expr.type === "UnaryExpr" && expr.op === "&") return makesObject(near, expr.x);
  return expr.type === "CompositeLit" || (expr.type === "CallExpr" && near.scope.builtinOf(expr.fun) === "new");
}

/** Whether two references are to one field, of whichever objects. */
export function isSameField(a: Reference, b: Reference): boolean {
  const [one, other] = [a, b].map(declarerOfField);
  return one !== undefined && one === other && lastNameOf(a) === lastNameOf(b);
}

function declarerOfField(reference: Reference): object | undefined {
  const { variable, fields } = reference;
  if (fields.length === 0) return undefined;
  return declarerOf(typeOfReference({ variable, fields: fields.slice(0, -1) }), lastNameOf(reference));
}
