import type { Expr, ForStmt, RangeStmt } from "../../../go/syntax/ast.js";
import { unparen } from "../../../go/syntax/walk.js";
import { constantOf, typeOf, underlying } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import { isSame, type Reference, referenceOf } from "./reference.js";

export type Loop = Cursor<ForStmt | RangeStmt>;

/** How often a loop runs at most: a number, the value of a variable, or the length of one. */
export type Bound = number | { readonly of: Reference; readonly isLength: boolean };

/** Within its function, innermost first. */
export function loopsAround(cursor: Cursor): Loop[] {
  return cursor.upwards.slice(1).flatMap((above) => above.as("ForStmt", "RangeStmt") ?? []);
}

/** Whether the loop's own header brings it to an end, whatever other goroutines do. */
export function isBounded(loop: Loop): boolean {
  const { node, scope } = loop;
  if (node.type === "ForStmt") return node.cond !== undefined && node.post !== undefined;
  const { kind } = underlying(typeOf(scope, node.x));
  // A range over a channel has one variable at most.
  if (kind === "unknown" || kind === "foreign") return node.value !== undefined;
  return kind !== "channel" && kind !== "function";
}

export function boundOf(loop: Loop): Bound | undefined {
  const { node, scope } = loop;
  if (node.type === "ForStmt") {
    const counter = counterOf(loop);
    if (!counter) return undefined;
    const limit = boundFrom(loop, counter.limit);
    const extra = Number(counter.inclusive) - counter.first;
    if (extra === 0) return limit;
    return typeof limit === "number" ? limit + extra : undefined;
  }
  const collection = unparen(node.x);
  if (collection.type === "CompositeLit" && collection.typeExpr?.type === "ArrayType") {
    const isListed = !collection.typeExpr.len && collection.elts.every(({ type }) => type !== "KeyValueExpr");
    return isListed ? collection.elts.length : undefined;
  }
  if (collection.type === "CompositeLit") return collection.elts.length;
  const type = underlying(typeOf(scope, collection));
  if (type.kind === "basic" && type.name !== "string") return boundFrom(loop, collection);
  const of = referenceOf(loop, collection);
  return of && ["slice", "array", "map", "basic"].includes(type.kind) ? { of, isLength: true } : undefined;
}

/** The parts of `for i := first; i < limit; i++`. */
export function counterOf(loop: Loop): { first: number; limit: Expr; inclusive: boolean } | undefined {
  if (loop.node.type !== "ForStmt") return undefined;
  const { init, cond, post } = loop.node;
  if (init?.type !== "AssignStmt" || cond?.type !== "BinaryExpr" || post?.type !== "IncDecStmt") return undefined;
  const counter = referenceOf(loop, init.lhs[0]);
  const first = init.rhs[0] && constantOf(loop.scope, init.rhs[0]);
  const countsOnlyInHeader = counter?.variable.usage.writes.every(({ target }) => target.start < loop.node.body.start);
  const counts =
    countsOnlyInHeader && post.tok === "++" && [cond.x, post.x].every((use) => isSame(referenceOf(loop, use), counter));
  if (!counts || typeof first !== "number" || (cond.op !== "<" && cond.op !== "<=")) return undefined;
  return { first, limit: cond.y, inclusive: cond.op === "<=" };
}

function boundFrom(loop: Loop, limit: Expr): Bound | undefined {
  const isLength = limit.type === "CallExpr" && loop.scope.builtinOf(limit.fun) === "len";
  const of = referenceOf(loop, isLength ? limit.args[0] : limit);
  if (of) return { of, isLength };
  const value = constantOf(loop.scope, limit);
  return typeof value === "number" ? value : undefined;
}

/** Whether nothing but a panic or a block can end the loop. */
export function isEndless(loop: Loop): boolean {
  if (loop.node.type !== "ForStmt" || loop.node.cond) return false;
  return !mayLeave(loop);
}

/** Whether the loop has a `return`, or a jump that ends it before its header does. */
export function mayLeave(loop: Loop): boolean {
  const label = loop.parent?.as("LabeledStmt")?.node.label.name;
  return loop.findOwn("ReturnStmt", "BranchStmt").some((jump) => {
    const { node } = jump;
    if (node.type === "ReturnStmt") return true;
    if (!node.label)
      return (
        node.tok === "break" &&
        jump.around("ForStmt", "RangeStmt", "SelectStmt", "SwitchStmt", "TypeSwitchStmt")?.node === loop.node
      );
    const { name } = node.label;
    return name === label
      ? node.tok === "break"
      : !loop.findOwn("LabeledStmt").some((inner) => inner.node.label.name === name);
  });
}
