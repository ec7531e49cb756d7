import type { Span } from "../../../go/syntax/ast.js";
import { walk } from "../../../go/syntax/walk.js";
import type { Entity, FileScope } from "../../../go/types/index.js";

/**
 * The stretches that use an import or a variable that nothing outside all of them does. Removing two of these at once
 * could leave it unused, which does not compile, though removing either alone would not.
 */
export function holdingLastUses(scope: FileScope, stretches: readonly Span[]): Set<Span> {
  const holders = new Map<Entity, Set<Span>>();
  const live = new Set<Entity>();
  let next = 0;
  walk(scope.file.tree, (node) => {
    if (node.type === "ImportSpec") return false;
    const entity = node.type === "Ident" ? scope.entityOf(node) : undefined;
    if (entity?.kind !== "import" && entity?.kind !== "variable") return true;
    while ((stretches[next]?.end ?? Infinity) <= node.start) next++;
    const stretch = stretches[next];
    if (stretch && stretch.start <= node.start)
      holders.set(entity, (holders.get(entity) ?? new Set<Span>()).add(stretch));
    else if (entity.kind === "import" || !entity.local || entity.origin?.kind === "parameter") live.add(entity);
    else if (entity.ident !== node && !entity.usage.writes.some(({ target }) => target === node)) live.add(entity);
    return true;
  });
  return new Set([...holders].flatMap(([entity, spans]) => (live.has(entity) || spans.size < 2 ? [] : [...spans])));
}
