import type { Expr, Node, UnaryExpr } from "../syntax/ast.js";
import { pathTo, unparen } from "../syntax/walk.js";
import type { FileScope, Type } from "../types/index.js";
import { constantOf, typeOf, underlying } from "../types/index.js";
import { ERROR } from "../types/type.js";

/** What one mention does with a received value. */
type Use = "tested" | "data" | "neither";

/** Whether a single-value receive gives data that nothing tells apart from the zero of a closed channel. */
export function isUsedUnchecked(scope: FileScope, receive: UnaryExpr, element: Type): boolean {
  const structure = underlying(element);
  // For these the zero value is an answer in its own right.
  if (element === ERROR || (structure.kind === "basic" && structure.name === "bool")) return false;
  const uses = usesOf(scope, receive);
  return uses.includes("data") && !uses.includes("tested");
}

function usesOf(scope: FileScope, receive: UnaryExpr): Use[] {
  const ancestors = ancestorsOf(scope, receive);
  const parent = ancestors.find(({ type }) => type !== "ParenExpr");
  if (parent?.type !== "AssignStmt" && parent?.type !== "ValueSpec") return [useOf(scope, receive, ancestors)];
  const [targets, values] = parent.type === "ValueSpec" ? [parent.names, parent.values] : [parent.lhs, parent.rhs];
  if (targets.length !== values.length) return [];
  const target = targets[values.findIndex((value) => unparen(value) === receive)];
  const isPlain = parent.type === "ValueSpec" || parent.tok === "=" || parent.tok === ":=";
  if (target?.type !== "Ident" || !isPlain) return ["data"];
  const entity = scope.entityOf(target);
  if (entity?.kind !== "variable") return [];
  return entity.usage.mentions.map((mention) => useOf(scope, mention, ancestorsOf(scope, mention)));
}

/** Innermost first. */
function ancestorsOf(scope: FileScope, node: Expr): Node[] {
  const path = pathTo(scope.declAround(node.start) ?? node, node.start, node.end);
  return path.slice(0, Math.max(path.indexOf(node), 0)).reverse();
}

/** Follows the value outwards, through what is computed from it, to see whether it decides a branch. */
function useOf(scope: FileScope, mention: Expr, ancestors: readonly Node[]): Use {
  let child: Node = mention;
  for (const parent of ancestors) {
    switch (parent.type) {
      case "ParenExpr":
      case "SelectorExpr":
      case "IndexExpr":
      case "StarExpr":
        break;
      case "CallExpr":
        // Spreading a nil slice adds nothing, so `append(all, batch.items...)` comes to no harm.
        if (parent.ellipsis && parent.args.at(-1) === child && !isPointer(scope, mention)) return "neither";
        break;
      case "UnaryExpr":
        if (parent.op === "!") return "tested";
        break;
      case "TypeAssertExpr":
        return "tested";
      case "BinaryExpr":
        if (parent.op === "&&" || parent.op === "||") return "tested";
        if (!/^(?:[=!<>]=|[<>])$/.test(parent.op)) return "data";
        return isFixed(scope, parent.x === child ? parent.y : parent.x) ? "tested" : "data";
      case "IfStmt":
      case "ForStmt":
      case "SwitchStmt":
      case "RangeStmt":
        return "tested";
      case "ReturnStmt":
      case "ExprStmt":
        return child === mention ? "neither" : "data";
      case "AssignStmt": {
        const isDiscarded = parent.lhs.every((target) => target.type === "Ident" && target.name === "_");
        return isDiscarded || parent.lhs.includes(mention) ? "neither" : "data";
      }
      default:
        return "data";
    }
    child = parent;
  }
  return "data";
}

function isPointer(scope: FileScope, expr: Expr): boolean {
  return underlying(typeOf(scope, expr)).kind === "pointer";
}

/** Nil, a constant, an empty literal or a package-level name: something that can mark the end of a stream. */
function isFixed(scope: FileScope, operand: Expr): boolean {
  const expr = unparen(operand);
  if (expr.type === "CompositeLit" || constantOf(scope, expr) !== undefined) return true;
  const entity = scope.referentOf(expr);
  if (entity?.kind !== "variable") return entity !== undefined;
  // `var zero T` is how generic code spells it.
  return !entity.local || (entity.origin === undefined && entity.usage.writes.length === 0);
}
