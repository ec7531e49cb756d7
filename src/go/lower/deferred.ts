import type { BlockStmt, CallExpr, Node } from "../syntax/ast.js";
import { walk } from "../syntax/walk.js";
import type { FileScope } from "../types/index.js";
import { memberOf, typeOf } from "../types/index.js";
import { bodyOf } from "./callees.js";

/** The nodes of a function, without those of the literals in it. */
function ownNodes<Type extends Node["type"]>(body: BlockStmt, type: Type): Extract<Node, { type: Type }>[] {
  const nodes: Node[] = [];
  walk(body, (node) => {
    if (node.type === type) nodes.push(node);
    // Only a literal can put a statement inside an expression.
    return node.type !== "FuncLit" && (type === "CallExpr" || !node.type.endsWith("Expr"));
  });
  return nodes as Extract<Node, { type: Type }>[];
}

export function deferredCallsIn(body: BlockStmt): CallExpr[] {
  return ownNodes(body, "DeferStmt").map(({ call }) => call);
}

/** Whether a deferred call may stop a panic. Only a `recover` in the deferred function itself does. */
export function mayRecover(scope: FileScope, { fun }: CallExpr): boolean {
  const code = bodyOf(scope, fun);
  if (code) return ownNodes(code.body, "CallExpr").some((call) => code.scope.builtinOf(call.fun) === "recover");
  const callee =
    scope.referentOf(fun) ?? (fun.type === "SelectorExpr" ? memberOf(typeOf(scope, fun.x), fun.sel.name) : undefined);
  if (callee && ["builtin", "foreign", "unseen"].includes(callee.kind)) return false;
  // A function of a library type, such as a context's `cancel`, is the library's own.
  const type = typeOf(scope, fun);
  return type.kind !== "named" || type.entity.scope.pkg.libraryPath === undefined;
}
