import { hasChannelSyntax } from "../packages/mentions.js";
import type { BlockStmt, Expr, FuncDecl } from "../syntax/ast.js";
import { contains, unparen } from "../syntax/walk.js";
import { memoize } from "../types/cache.js";
import type { FileScope, PackageScope } from "../types/index.js";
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

/** Whether some code shows a channel, or names a function or method of its package that does. */
export function usesChannels({ scope, body }: Body): boolean {
  const functions = functionsByName(scope.pkg);
  return (
    hasChannelSyntax(body) ||
    contains(body, (node) => node.type === "Ident" && (functions.get(node.name)?.some(showsChannel) ?? false))
  );
}

const functionsByName = memoize(({ files }: PackageScope) => {
  const byName = new Map<string, FuncDecl[]>();
  for (const decl of files.flatMap(({ file }) => file.tree.decls)) {
    if (decl.type !== "FuncDecl") continue;
    const others = byName.get(decl.name.name);
    if (others) others.push(decl);
    else byName.set(decl.name.name, [decl]);
  }
  return byName;
});

const verdicts = new WeakMap<FuncDecl, boolean>();

function showsChannel(decl: FuncDecl): boolean {
  if (!verdicts.has(decl)) verdicts.set(decl, hasChannelSyntax(decl));
  return verdicts.get(decl) === true;
}
