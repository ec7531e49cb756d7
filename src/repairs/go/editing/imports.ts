import type { Edit } from "../../../model/repair.js";
import type { File, GenDecl, ImportSpec, Span } from "../../../go/syntax/ast.js";
import { lineAt, lineEnd, lineStart, linesToRemove, nextLineStart, startsLine } from "./lines.js";

export function pathOfImport(spec: ImportSpec): string {
  return spec.path.value.slice(1, -1);
}

function importsOf(decl: GenDecl): ImportSpec[] {
  return decl.specs.filter((spec) => spec.type === "ImportSpec");
}

function importDecls(tree: File): GenDecl[] {
  return tree.decls.filter((decl) => decl.type === "GenDecl").filter(({ tok }) => tok === "import");
}

function isStandard(spec: ImportSpec): boolean {
  return !/^[^/]*\./.test(pathOfImport(spec));
}

/** Imports a package of the standard library, where goimports would put it. */
export function addImport(text: string, tree: File, path: string): Edit {
  const insert = (offset: number, code: string): Edit => ({ start: offset, end: offset, text: code });
  // cgo's preamble belongs to the lone `import "C"` below it.
  const decls = importDecls(tree).filter((decl) => importsOf(decl).some((spec) => pathOfImport(spec) !== "C"));
  const decl = decls.find(({ grouped }) => grouped) ?? decls[0];
  const [first] = decl ? importsOf(decl) : [];
  if (!decl || !first) return insert(lineEnd(text, tree.name.end), `\n\nimport "${path}"`);

  if (!decl.grouped) {
    const end = lineEnd(text, decl.end);
    const lines = [`"${path}"`, text.slice(first.start, end)];
    if (isStandard(first) && pathOfImport(first) < path) lines.reverse();
    return { start: first.start, end, text: `(\n\t${lines.join(isStandard(first) ? "\n\t" : "\n\n\t")}\n)` };
  }
  if (!startsLine(text, first.start)) return insert(lineStart(text, decl.start), `import "${path}"\n`);

  const group = firstGroup(text, importsOf(decl).filter(isStandard));
  const before = group.findLast((spec) => pathOfImport(spec) < path);
  if (before) return insert(lineEnd(text, before.end), `\n\t"${path}"`);
  let top = lineStart(text, (group[0] ?? first).start);
  while (
    lineAt(text, top - 1)
      .trim()
      .startsWith("//")
  )
    top = lineStart(text, top - 1);
  return insert(top, `\t"${path}"\n${group.length > 0 ? "" : "\n"}`);
}

/** gofmt sorts each run of imports on adjacent lines. */
function firstGroup(text: string, specs: readonly ImportSpec[]): ImportSpec[] {
  const gap = specs.findIndex((spec, index) => {
    const previous = specs[index - 1];
    return previous && nextLineStart(text, previous.end) < lineStart(text, spec.start);
  });
  return specs.slice(0, gap < 0 ? undefined : gap);
}

export function removeImports(text: string, tree: File, orphans: readonly ImportSpec[]): Edit[] {
  const removals = importDecls(tree).flatMap((decl): Span[] => {
    const gone = importsOf(decl).filter((spec) => orphans.includes(spec));
    return gone.length > 0 && gone.length === decl.specs.length ? [decl] : gone;
  });
  const stretches: { start: number; end: number }[] = [];
  for (const { start, end } of removals) {
    const last = stretches.at(-1);
    if (last && text.slice(nextLineStart(text, last.end), start).trim() === "") last.end = end;
    else stretches.push({ start, end });
  }
  return stretches.map((span) => ({ ...(startsLine(text, span.start) ? linesToRemove(text, span) : span), text: "" }));
}
