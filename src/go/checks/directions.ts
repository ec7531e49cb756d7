import type { CallExpr, ChanType, Expr, Field, FuncLit, Ident, Node } from "../syntax/ast.js";
import { Parents } from "../syntax/parents.js";
import { unparen } from "../syntax/walk.js";
import { type FileScope, typeOf, underlying } from "../types/index.js";
import { hasTwoWayParameter, isSignatureFree } from "./signatures.js";

export type Direction = "send" | "recv";

/** A `chan T` parameter that could be narrowed. */
export interface OneWayParameter {
  readonly name: Ident;
  readonly field: Field;
  readonly chan: ChanType;
  readonly direction: Direction;
}

/** The scope must include the package's tests, which may rely on a signature too. */
export function findOneWayParameters(scope: FileScope): OneWayParameter[] {
  const parentsByDecl = new Map<Node, Parents>();
  return scope.file.tree.functions.filter(hasTwoWayParameter).flatMap((fn) => {
    const decl = scope.declAround(fn.start) ?? fn;
    const parents = parentsByDecl.get(decl) ?? new Parents(decl);
    parentsByDecl.set(decl, parents);
    const found = fn.typeExpr.params.list.flatMap((field) => {
      const chan = field.typeExpr;
      if (chan.type !== "ChanType" || chan.dir !== "both") return [];
      return field.names.flatMap((name) => {
        const direction = onlyDirection(scope, name, parents);
        return direction ? [{ name, field, chan, direction }] : [];
      });
    });
    if (found.length === 0) return [];
    return (fn.type === "FuncDecl" ? isSignatureFree(scope, fn) : isOnlyCalled(scope, fn, parents)) ? found : [];
  });
}

function mentionsOf(scope: FileScope, name: Expr | undefined): readonly Ident[] | undefined {
  const entity = name?.type === "Ident" ? scope.entityOf(name) : undefined;
  return entity?.kind === "variable" && entity.local && entity.ident === name ? entity.usage.mentions : undefined;
}

/** A literal keeps its type to itself if it is called on the spot, or through a variable that is only ever called. */
function isOnlyCalled(scope: FileScope, literal: FuncLit, parents: Parents): boolean {
  const isCallee = (expr: Expr): boolean => {
    const call = parents.of(expr);
    return call?.type === "CallExpr" && unparen(call.fun) === expr;
  };
  const parent = parents.of(literal);
  if (parent?.type !== "AssignStmt") return isCallee(literal);
  return mentionsOf(scope, parent.lhs[parent.rhs.indexOf(literal)])?.every(isCallee) ?? false;
}

function onlyDirection(scope: FileScope, name: Ident, parents: Parents): Direction | undefined {
  const needs = new Set(mentionsOf(scope, name)?.map((mention) => needOf(scope, mention, parents.of(mention))));
  needs.delete("neither");
  if (needs.size !== 1) return undefined;
  return needs.has("send") ? "send" : needs.has("recv") ? "recv" : undefined;
}

type Need = ChanType["dir"] | "neither";

/** What one use asks of a channel. Any use that is not understood asks for both directions. */
function needOf(scope: FileScope, mention: Ident, parent: Node | undefined): Need {
  const is = (expr: Expr | undefined): boolean => expr !== undefined && unparen(expr) === mention;
  const isNil = (expr: Expr | undefined): boolean => expr !== undefined && scope.builtinOf(expr) === "nil";
  switch (parent?.type) {
    case "SendStmt":
      return is(parent.chan) ? "send" : "both";
    case "UnaryExpr":
      return parent.op === "<-" ? "recv" : "both";
    case "RangeStmt":
      return is(parent.x) ? "recv" : "both";
    case "BinaryExpr":
      return isNil(parent.x) || isNil(parent.y) ? "neither" : "both";
    case "AssignStmt":
      return isNil(parent.rhs[parent.lhs.findIndex(is)]) ? "neither" : "both";
    case "CallExpr":
      return needOfCallee(scope, parent, parent.args.findIndex(is));
    default:
      return "both";
  }
}

function needOfCallee(scope: FileScope, { fun }: CallExpr, index: number): Need {
  const builtin = scope.builtinOf(fun);
  if (builtin === "close") return "send";
  if (builtin === "len" || builtin === "cap") return "neither";
  const callee = underlying(typeOf(scope, fun));
  const parameter = callee.kind === "function" ? callee.parameters[index] : undefined;
  return parameter?.kind === "channel" ? parameter.direction : "both";
}
