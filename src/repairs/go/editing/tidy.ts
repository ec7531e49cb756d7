import type { ImportSpec, LabeledStmt, Node, Span, Stmt } from "../../../go/syntax/ast.js";
import { GoSyntaxError } from "../../../go/syntax/parse.js";
import { walk } from "../../../go/syntax/walk.js";
import type { FileScope } from "../../../go/types/index.js";
import { applyEdits, type Edit } from "../../../model/repair.js";
import { realign } from "./alignment.js";
import { Cursor } from "./cursor.js";
import { Excerpt } from "./excerpt.js";
import { addImport, pathOfImport, removeImports } from "./imports.js";

/**
 * Completes edits of a file's code: adds `imports`, removes the imports that they orphan, restores gofmt's columns and
 * uses the file's line ends. Absent when the result would not compile because of what the edits did.
 */
export function tidy(scope: FileScope, edits: readonly Edit[], imports: readonly string[] = []): Edit[] | undefined {
  const { source, tree } = scope.file;
  const lineBreak = /\r?\n/.exec(source.text)?.[0] ?? "\n";
  const withLineEnds = (edit: Edit): Edit => ({ ...edit, text: edit.text.replace(/\r?\n/g, lineBreak) });
  const sorted = edits.map(withLineEnds).sort((a, b) => a.start - b.start || a.end - b.end);
  if (sorted.some((edit, index) => edit.start < (sorted[index - 1]?.end ?? 0))) return undefined;

  const excerpt = new Excerpt(scope, sorted);
  const changed = rangesAfter(excerpt.edits);
  const [before, after] = [excerpt.scopeOf(), reparse(excerpt, changed)];
  if (!after || countCompileErrors(after, changed) > countCompileErrors(before, excerpt.edits)) return undefined;

  const [usesBefore, usesAfter] = [importUses(before), importUses(after)];
  const isOrphan = (spec: ImportSpec): boolean => {
    const path = pathOfImport(spec);
    return usesBefore.has(path) && !usesAfter.has(path) && usesBefore.get(path) === importUses(scope).get(path);
  };
  const importEdits = [
    ...imports.toSorted().map((path) => addImport(source.text, tree, path)),
    ...removeImports(source.text, tree, tree.imports.filter(isOrphan)),
  ];
  const { start, end, text } = difference(excerpt.text, after.file.source.text);
  return [...importEdits.map(withLineEnds), { start: start + excerpt.shift, end: end + excerpt.shift, text }];
}

/** Where the text of each edit lies once all are applied. */
function rangesAfter(sorted: readonly Edit[]): Span[] {
  let shift = 0;
  return sorted.map(({ start, end, text }) => {
    const stretch = { start: start + shift, end: start + shift + text.length };
    shift += text.length - (end - start);
    return stretch;
  });
}

function reparse(excerpt: Excerpt, changed: readonly Span[]): FileScope | undefined {
  try {
    return excerpt.scopeOf(realign(applyEdits(excerpt.text, excerpt.edits), changed));
  } catch (error) {
    if (error instanceof GoSyntaxError) return undefined;
    throw error;
  }
}

/** Counts what the compiler refuses and an edit is apt to cause, in the declarations that hold the stretches. */
function countCompileErrors(scope: FileScope, stretches: readonly Span[]): number {
  const decls = new Set(stretches.flatMap(({ start }) => scope.declAround(start) ?? []));
  const cursors = [...decls].map((decl) => Cursor.fileOf(scope).locate(decl));
  return cursors.reduce((count, decl) => count + unusedVariables(decl) + badLabels(decl.node), 0);
}

function unusedVariables({ node: decl, scope }: Cursor): number {
  let count = 0;
  walk(decl, (node) => {
    const entity = node.type === "Ident" && node.name !== "_" ? scope.entityOf(node) : undefined;
    if (entity?.kind !== "variable" || entity.ident !== node || !entity.local) return;
    if (entity.origin?.kind !== "parameter" && entity.usage.mentions.length <= entity.usage.writes.length) count++;
  });
  return count;
}

/** Labels that nothing jumps to, and those that a `goto` reaches only by jumping over a declaration. */
function badLabels(owner: Node): number {
  let count = 0;
  const firstJumps = new Map<string, number>();
  const labels: LabeledStmt[] = [];
  const declarationsBefore = new Map<Node, Stmt | undefined>();
  walk(owner, (node) => {
    if (node.type === "FuncLit" && node !== owner) {
      count += badLabels(node);
      return false;
    }
    if (node.type === "LabeledStmt") labels.push(node);
    if (node.type === "BranchStmt" && node.label && !firstJumps.has(node.label.name)) {
      firstJumps.set(node.label.name, node.start);
    }
    const isClause = node.type === "CaseClause" || node.type === "CommClause";
    let declaration: Stmt | undefined;
    for (const stmt of node.type === "BlockStmt" ? node.list : isClause ? node.body : []) {
      if (stmt.type === "LabeledStmt") declarationsBefore.set(stmt, declaration);
      if (stmt.type === "DeclStmt" || (stmt.type === "AssignStmt" && stmt.tok === ":=")) declaration = stmt;
    }
    return true;
  });
  const isBad = (labelled: LabeledStmt): boolean =>
    (firstJumps.get(labelled.label.name) ?? -1) < (declarationsBefore.get(labelled)?.start ?? 0);
  return count + labels.filter(isBad).length;
}

const usesByFile = new WeakMap<FileScope, Map<string, number>>();

/** How often the file names each of its imports. */
function importUses(scope: FileScope): Map<string, number> {
  const known = usesByFile.get(scope);
  if (known) return known;
  const uses = new Map<string, number>();
  walk(scope.file.tree, (node) => {
    const entity = node.type === "SelectorExpr" && node.x.type === "Ident" ? scope.entityOf(node.x) : undefined;
    if (entity?.kind === "import") uses.set(entity.path, (uses.get(entity.path) ?? 0) + 1);
  });
  usesByFile.set(scope, uses);
  return uses;
}

/** One edit, of whole lines, that turns one text into the other. */
function difference(before: string, after: string): Edit {
  const [old, fresh] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  const shorter = Math.min(old.length, fresh.length);
  let head = 0;
  while (head < shorter && old[head] === fresh[head]) head++;
  let tail = 0;
  while (head + tail < shorter && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  return {
    start: old.slice(0, head).join("").length,
    end: old.slice(0, old.length - tail).join("").length,
    text: fresh.slice(head, fresh.length - tail).join(""),
  };
}
