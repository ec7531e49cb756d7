import { withText } from "../../../go/packages/index.js";
import { fileAt } from "../../../go/packages/package.js";
import type { Span } from "../../../go/syntax/ast.js";
import { type FileScope, scopeOf } from "../../../go/types/index.js";
import type { Edit } from "../../../model/repair.js";

/**
 * The declarations that some edits touch, under the file's package clause and imports, as a Go file of their own.
 * Reading only that again keeps the cost of a repair from growing with the file.
 */
export class Excerpt {
  readonly text: string;
  /** The edits, in the offsets of the excerpt. */
  readonly edits: readonly Edit[];
  /** What to add to an offset below the imports to get that of the whole file. */
  readonly shift: number;

  constructor(
    private readonly whole: FileScope,
    edits: readonly Edit[],
  ) {
    const { source, tree } = whole.file;
    const { text } = source;
    const { decls } = tree;
    const lastImport = decls.findLast((decl) => decl.type === "GenDecl" && decl.tok === "import");
    const first = Math.min(...edits.map(({ start }) => start));
    const last = Math.max(...edits.map(({ end }) => end));
    // gofmt aligns columns across the declarations of a paragraph, so cuts are made only at blank lines.
    const isParted = (above: Span | undefined, below: Span | undefined): boolean =>
      !above || !below || /\n\s*\n/.test(text.slice(above.end, below.start));
    const opening = decls.findLast((decl, index) => decl.start <= first && isParted(decls[index - 1], decl));
    const closing = decls.findIndex((decl, index) => decl.end >= last && isParted(decl, decls[index + 1]));
    const headerEnd = (lastImport ?? tree.name).end;
    const start = opening && opening.start > headerEnd ? opening.start : 0;
    const header = start > 0 ? `${text.slice(0, headerEnd)}\n\n` : "";
    this.shift = start - header.length;
    this.text = header + text.slice(start, closing < 0 ? undefined : decls[closing + 1]?.start);
    this.edits = edits.map((edit) => ({ ...edit, start: edit.start - this.shift, end: edit.end - this.shift }));
  }

  /** The names of the excerpt, or of a revision of it. Those that other declarations give are unknown. */
  scopeOf(text = this.text): FileScope {
    const { file, pkg } = this.whole;
    const alone = withText({ ...pkg.source, files: [file], incomplete: true }, file.source.path, text);
    return scopeOf(alone, fileAt(alone, file.source.path));
  }
}
