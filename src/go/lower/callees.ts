import type { BlockStmt, Expr } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import type { FileScope } from "../types/index.js";
import { memberOf, typeOf } from "../types/index.js";

export interface Body {
  readonly scope: FileScope;
  readonly body: BlockStmt;
}

/** The code of a function value, where that shows without a run: a literal, a declaration, or a local that names one. */
export function bodyOf(scope: FileScope, expression: Expr): Body | undefined {
  const expr = unparen(expression);
  if (expr.type === "FuncLit") return { scope, body: expr.body };
  const selected = expr.type === "SelectorExpr" ? expr : undefined;
  const found = scope.referentOf(expr) ?? (selected && memberOf(typeOf(scope, selected.x), selected.sel.name));
  const entity = found?.kind === "method" ? found.entity : found;
  if (entity?.kind === "function") return entity.decl.body && { scope: entity.scope, body: entity.decl.body };
  if (entity?.kind !== "variable" || !entity.local || entity.usage.writes.length > 0) return undefined;
  const value = entity.origin?.kind === "value" ? entity.origin.expr : undefined;
  return value?.type === "FuncLit" ? { scope, body: value.body } : undefined;
}
