import type { SourceFile } from "../../../model/place.js";
import type { Edit, Repair } from "../../../model/repair.js";
import type { Node, Span } from "../../../go/syntax/ast.js";
import { walk } from "../../../go/syntax/walk.js";
import type { FileScope } from "../../../go/types/index.js";
import { pathOfImport } from "./imports.js";
import { endsLine, indentationAt, isOneLine, lineAt, lineEnd, lineStart, linesToRemove, startsLine } from "./lines.js";
import type { Cursor } from "./cursor.js";
import { tidy } from "./tidy.js";

export interface FileRepair<Id extends string = string> extends Repair<Id> {
  readonly file: SourceFile;
}

/** Stands for a line break inside a raw string, which must not be indented. Go source cannot contain it. */
const RAW_BREAK = "\0";

/** gofmt unfolds a function that is longer than about this. */
const LONGEST_ONE_LINER = 100;

/**
 * A repair of one file, being written. Code is given as if it stood at the left margin, with tabs and `\n`.
 * A step that cannot be done, such as an edit of another file, abandons the draft, so steps need no checks between them.
 */
export class Draft {
  private readonly scope: FileScope;
  private readonly text: string;
  private readonly edits: Edit[] = [];
  private readonly imports = new Set<string>();
  /** The names made so far, by the declaration that each is in. */
  private readonly names = new Map<Node, Set<string>>();
  private readonly unfolded = new Set<Node>();
  private readonly labels = new Map<Node, string>();
  private abandoned = false;

  /** Edits the file that a cursor is in. */
  constructor(cursor: Cursor) {
    this.scope = cursor.scope;
    this.text = cursor.scope.file.source.text;
  }

  /** Gives an empty text, to stand in for code that could not be written. */
  abandon(): string {
    this.abandoned = true;
    return "";
  }

  /** The repair, or nothing if the draft was abandoned or would not compile. */
  finish<Id extends string>(id: Id, data: Repair["data"] = {}): FileRepair<Id>[] {
    if (this.abandoned || this.edits.length === 0) return [];
    const unmasked = this.edits.map((edit) => ({ ...edit, text: edit.text.replaceAll(RAW_BREAK, "\n") }));
    const edits = tidy(this.scope, unmasked, [...this.imports]);
    return edits ? [{ id, data, edits, file: this.scope.file.source }] : [];
  }

  /** Replaces a stretch of the file of `near` by text that is used as it is. */
  edit(near: Cursor, { start, end }: Span, text: string): void {
    if (near.scope !== this.scope) this.abandon();
    else if (lineAt(this.text, start).length + text.length - (end - start) > LONGEST_ONE_LINER) this.unfold(near);
    this.edits.push({ start, end, text });
  }

  /** Replaces a node, or a part of its lines, by code. */
  replace(cursor: Cursor, code: string, span: Span = cursor.node): void {
    if (cursor.statement?.node === cursor.node) this.unfold(cursor);
    this.edit(cursor, span, this.indent(code, this.indentationOf(cursor)));
  }

  /** Replaces a statement by code that is built around it. The comment on its line is given too, to go with it. */
  wrap(statement: Cursor, build: (comment: string) => string): void {
    const { start, end } = statement.node;
    const comment = this.text.slice(end, this.extentOf(statement).end).replace(/^[\s;]*/, "");
    this.replace(statement, build(comment && ` ${comment}`), { start, end: comment ? lineEnd(this.text, end) : end });
  }

  /** Above a statement and the comments that lead up to it. */
  insertBefore(statement: Cursor, code: string): void {
    this.unfold(statement);
    const indentation = this.indentationOf(statement);
    const lines = this.indent(code, indentation);
    const { start } = statement.node;
    if (!startsLine(this.text, start)) this.insert(statement, start, `${lines}\n${indentation}`);
    else this.insert(statement, lineStart(this.text, this.extentOf(statement).start), `${indentation}${lines}\n`);
  }

  /** Below a statement, a declaration or a field, and the comment on its line. */
  insertAfter(cursor: Cursor, code: string, end = cursor.node.end): void {
    this.unfold(cursor);
    const offset = endsLine(this.text, end) ? lineEnd(this.text, end) : end;
    this.insert(cursor, offset, this.indent(`\n${code}`, this.indentationOf(cursor)));
  }

  /** As the first statement of a block, a clause or a function. */
  prepend(holder: Cursor, code: string): void {
    const [first] = holder.body;
    if (first) {
      this.insertBefore(first, code);
      return;
    }
    const opening = holder.as("CommClause", "CaseClause")?.node.colon;
    const indentation = this.indentationOf(holder);
    const lines = this.indent(`\n${code}`, indentation + this.unit);
    if (opening === undefined) this.abandon();
    else this.insert(holder, endsLine(this.text, opening + 1) ? lineEnd(this.text, opening) : opening + 1, lines);
  }

  /** Removes a statement or a clause. Its comments stay. */
  remove(cursor: Cursor, span: Span = cursor.node): void {
    const { start, end } = span;
    const [, semicolon = "", rest] = /^([\s;]*)(.*)/.exec(this.text.slice(end, lineEnd(this.text, end))) ?? [];
    if (startsLine(this.text, start) && rest === "") this.edit(cursor, linesToRemove(this.text, span), "");
    else if (rest?.startsWith("}")) {
      const lead = this.text.slice(0, start).replace(/[\s;]*$/, "");
      this.edit(cursor, { start: lead.length, end: lead.endsWith("{") ? end + semicolon.length : end }, "");
    } else this.edit(cursor, { start, end: end + semicolon.length }, "");
  }

  /** Removes a statement with its comments, and gives their code. */
  cut(statement: Cursor): string {
    const extent = this.extentOf(statement);
    this.remove(statement, extent);
    return this.codeOf(statement, extent);
  }

  /** The label of a statement, which is given one if it has none. */
  labelOf(statement: Cursor, preferredName: string): string {
    const existing = statement.parent?.as("LabeledStmt")?.node.label.name ?? this.labels.get(statement.node);
    if (existing !== undefined) return existing;
    const label = this.freshName(statement, preferredName);
    this.labels.set(statement.node, label);
    if (!startsLine(this.text, statement.node.start)) return this.abandon();
    const outdented = this.indentationOf(statement).slice(this.unit.length);
    this.insert(statement, lineStart(this.text, statement.node.start), `${outdented}${label}:\n`);
    return label;
  }

  /** The code of a node, or of a stretch that begins at its indentation, moved to the left margin. */
  codeOf(cursor: Cursor, span: Span = cursor.node): string {
    const raws: Span[] = [];
    walk(cursor.parent?.node ?? cursor.node, (node) => {
      if (node.type === "BasicLit" && node.value.includes("\n")) raws.push(node);
    });
    const indentation = this.indentationOf(cursor);
    return cursor.textOf(span).replace(/\r?\n([ \t]*)/g, (_all, lead: string, index: number) => {
      const offset = span.start + index;
      if (raws.some(({ start, end }) => start < offset && offset < end)) return RAW_BREAK + lead;
      return `\n${lead.slice(indentation.length).replaceAll(this.unit, "\t")}`;
    });
  }

  /** A statement with the comments directly above it and the one after it on its line. */
  extentOf({ node, scope }: Cursor): Span {
    const { text } = scope.file.source;
    let { start } = node;
    for (const comment of scope.file.tree.comments.filter(({ end }) => end <= node.start).reverse()) {
      if (!startsLine(text, comment.start) || !/^[ \t\r]*\n[ \t]*$/.test(text.slice(comment.end, start))) break;
      start = comment.start;
    }
    return { start, end: endsLine(text, node.end) ? lineEnd(text, node.end) : node.end };
  }

  /** The first of the preferred, or else a numbered one, that means nothing anywhere in the declaration around a cursor. */
  freshName(near: Cursor, ...preferred: [string, ...string[]]): string {
    const decl = near.scope.declAround(near.node.start) ?? near.node;
    const taken = this.names.get(decl) ?? new Set();
    walk(decl, (node) => {
      if (node.type === "Ident") taken.add(node.name);
    });
    const isFree = (name: string): boolean => !taken.has(name) && !near.scope.lookupAt(name, near.node.start);
    let name = preferred.find(isFree);
    for (let number = 2; name === undefined; number++) name = [preferred[0] + String(number)].find(isFree);
    this.names.set(decl, taken.add(name));
    return name;
  }

  /** Spells a member of a standard package at a cursor, and imports the package if the file does not. */
  qualify(at: Cursor, path: string, member: string): string {
    const spec = this.scope.file.tree.imports.find((other) => pathOfImport(other) === path && other.name?.name !== "_");
    const name = spec?.name?.name ?? path.slice(path.lastIndexOf("/") + 1);
    if (name === ".") return member;
    const meaning = at.scope.lookupAt(name, at.node.start);
    if (spec ? meaning?.kind !== "import" : meaning !== undefined) return this.abandon();
    if (!spec) this.imports.add(path);
    return `${name}.${member}`;
  }

  /** Spells a builtin at a cursor, where it must not be shadowed. */
  builtin(at: Cursor, name: string): string {
    return at.scope.lookupAt(name, at.node.start)?.kind === "builtin" ? name : this.abandon();
  }

  private insert(near: Cursor, offset: number, text: string): void {
    this.edit(near, { start: offset, end: offset }, text);
  }

  /** A tab, unless the file is indented with spaces. */
  private get unit(): string {
    return /\{\r?\n(\t| +)\S/.exec(this.text)?.[1] ?? "\t";
  }

  private indent(code: string, indentation: string): string {
    return code.replace(
      /\n(\t*)(?=[^\n])/g,
      (_all, tabs: string) => `\n${indentation}${this.unit.repeat(tabs.length)}`,
    );
  }

  /** The indentation of the line that a node is on, or will be on once the blocks around it are unfolded. */
  private indentationOf(cursor: Cursor): string {
    const { node, parent, scope } = cursor;
    const { text } = scope.file.source;
    if (node.type === "LabeledStmt") return this.indentationOf(cursor.locate(node.stmt));
    if (!parent || startsLine(text, node.start)) return indentationAt(text, node.start);
    if (cursor.statement?.node === node || parent.parent?.as("StructType"))
      return this.indentationOf(parent) + this.unit;
    const isOnParentsLine = isOneLine(text, { start: parent.node.start, end: node.start });
    return isOnParentsLine ? this.indentationOf(parent) : indentationAt(text, node.start);
  }

  /** Gives each item its own line in the blocks and structs around a cursor that are written on one line. */
  private unfold(cursor: Cursor): void {
    for (let holder = cursor.parent; holder; holder = holder.parent) {
      const { node } = holder;
      const isBraced = node.type === "BlockStmt" || (node.type === "FieldList" && holder.parent?.as("StructType"));
      if (!isBraced || !isOneLine(this.text, node) || this.unfolded.has(node)) continue;
      this.unfolded.add(node);
      const indentation = this.indentationOf(holder);
      let done = node.start + 1;
      const breakUpTo = (end: number, lead: string): void => {
        const comments = this.text.slice(done, end).replace(/^[\s;]+|[\s;]+$/g, "");
        this.edit(cursor, { start: done, end }, `${comments && ` ${comments}`}\n${lead}`);
      };
      // On one line gofmt writes `struct{`, and pads a function's brace into a column. On several it puts one space.
      const header = this.text.slice(0, node.start).trimEnd().length;
      if (!startsLine(this.text, node.start)) this.edit(cursor, { start: header, end: node.start }, " ");
      for (const item of node.list) {
        breakUpTo(item.start, indentation + this.unit);
        done = item.end;
      }
      breakUpTo(node.end - 1, indentation);
    }
  }
}

/** Indents code by one level, for use inside a block. */
export function nested(code: string): string {
  return code.replace(/^(?=.)/gm, "\t");
}

/** `go func() { … }()`, and the same with `defer`. */
export function runLiteral(keyword: "go" | "defer", ...statements: string[]): string {
  return `${keyword} func() {\n${nested(statements.join("\n"))}\n}()`;
}
