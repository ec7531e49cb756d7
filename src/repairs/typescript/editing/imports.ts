import type { Edit } from "../../../model/repair.js";
import { originOf } from "../../../typescript/source/origins.js";
import type { Draft } from "./draft.js";
import type { Source } from "./source.js";
import { calls, is, keyName, type Node, stringOf } from "../../../typescript/source/syntax.js";

/** A name that an `import` or a `require` declares. */
interface Binding {
  readonly module: string;
  /** Absent when it stands for the whole module. */
  readonly exported: string | undefined;
  readonly local: string;
  readonly node: Node;
}

function bindingsOf({ code }: Source): Binding[] {
  return code.ast.body.flatMap((statement): Binding[] => {
    if (is(statement, "VariableDeclaration")) return statement.declarations.flatMap(requiredBy);
    if (!is(statement, "ImportDeclaration") || statement.importKind === "type") return [];
    return statement.specifiers.flatMap((node) => {
      const isNamed = is(node, "ImportSpecifier");
      if (isNamed && node.importKind === "type") return [];
      const exported = isNamed ? keyName(node.imported) : undefined;
      return { module: statement.source.value, exported, local: node.local.name, node };
    });
  });
}

function requiredBy(declarator: Node): Binding[] {
  if (!is(declarator, "VariableDeclarator") || !calls(declarator.init, "require")) return [];
  const { id } = declarator;
  const module = stringOf(declarator.init.arguments[0]) ?? "";
  if (is(id, "Identifier")) return [{ module, exported: undefined, local: id.name, node: id }];
  return (is(id, "ObjectPattern") ? id.properties : []).flatMap((node) =>
    is(node, "Property") && is(node.value, "Identifier")
      ? { module, exported: keyName(node.key), local: node.value.name, node }
      : [],
  );
}

/** The last name of a callee as its module exports it, whatever the file renames it to. */
export function exportedName(source: Source, callee: Node): string | undefined {
  return originOf(source.names, callee)?.path.at(-1);
}

const addedByDraft = new WeakMap<Draft, Map<string, string>>();

/** How to write an export of these modules at a place. It is imported if need be. */
export function importedName(draft: Draft, modules: readonly string[], name: string, at: Node): string {
  const { source } = draft;
  const visible = bindingsOf(source).filter(
    ({ local, node }) => source.variable(local, at) === source.variable(local, node),
  );
  const submodule = visible.find(
    ({ module }) => modules.includes(module.replace(`/${name}`, "/*")) && module.endsWith(name),
  );
  const ours = visible.filter(({ module }) => modules.includes(module));
  const present = ours.find(({ exported }) => exported === name) ?? submodule;
  if (present) return present.local;
  const whole = ours.find(({ exported }) => exported === undefined);
  if (whole) return `${whole.local}.${name}`;

  const neighbour = ours.findLast(({ module }) => module === ours[0]?.module)?.node;
  // With nothing imported, the channel's own module is this one.
  if (!neighbour) return is(source.variable(name, at)?.defs[0]?.node, "FunctionDeclaration") ? name : draft.decline();
  const added = addedByDraft.get(draft) ?? new Map<string, string>();
  addedByDraft.set(draft, added);
  let local = added.get(name);
  if (local === undefined) {
    local = draft.freshName(source.code.ast, name, `${name}Channel`);
    added.set(name, local);
    const renamed = is(neighbour, "Property") ? `${name}: ${local}` : `${name} as ${local}`;
    draft.appendItem(neighbour, local === name ? name : renamed);
  }
  return local;
}

/** Removes the imported names whose last use the edits take away. */
export function removeOrphans(draft: Draft, edits: readonly Edit[]): void {
  if (edits.every(({ start, end }) => start === end)) return;
  const { source } = draft;
  const isGone = ({ range }: Node): boolean => edits.some(({ start, end }) => start <= range[0] && range[1] <= end);
  const written = new Set(edits.flatMap(({ text }) => text.match(/[\w$]+/g) ?? []));
  const bindings = bindingsOf(source).filter(({ exported }) => exported !== undefined);
  const orphans = bindings.filter(({ local, node }) => {
    const mentions = source.mentionsOf(source.variable(local, node));
    return mentions.length > 0 && mentions.every(isGone) && !written.has(local);
  });
  for (const { node } of orphans) {
    const before = source.code.getTokenBefore(node);
    const after = source.code.getTokenAfter(node);
    const next = after?.value === "," ? source.code.getTokenAfter(after) : undefined;
    if (before?.value === ",") draft.replace([before.range[0], node.range[1]], "");
    else if (next && next.value !== "}") draft.replace([node.range[0], next.range[0]], "");
    else if (is(node.parent, "ImportDeclaration") && node.parent.specifiers.length === 1) draft.remove(node.parent);
  }
}
