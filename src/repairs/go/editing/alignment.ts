import { applyEdits, type Edit } from "../../../model/repair.js";
import type { File, Node, Span } from "../../../go/syntax/ast.js";
import { parse } from "../../../go/syntax/parse.js";
import { walk } from "../../../go/syntax/walk.js";
import { endsLine, indentationAt, isOneLine, lineStart, nextLineStart, startsLine } from "./lines.js";

/** gofmt stops aligning the values of a literal at a key that is much longer than its neighbours and than this. */
const LONGEST_ALIGNED_KEY = 40;

/** Each gives the offsets at which the cells of one column begin, from the leftmost column to the rightmost. */
const COLUMNS: readonly ((text: string, tree: File) => number[])[] = [
  (text, tree) => cellsOf(text, tree, secondCell),
  (text, tree) => cellsOf(text, tree, (node) => (node.type === "Field" ? node.tag : undefined)),
  trailingComments,
];

/**
 * Lines up again what gofmt keeps in columns, on the lines that changed and the runs of lines next to them.
 * `changed` are stretches of `text`.
 */
export function realign(text: string, changed: readonly Span[]): string {
  // Padding moves offsets but not lines.
  const lineOf = (offset: number): number => text.slice(0, offset).split("\n").length - 1;
  const lines = changed.map(({ start, end }) => ({ first: lineOf(start) - 1, last: lineOf(end) + 1 }));
  let tree = parse(text);
  for (const column of COLUMNS) {
    const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
    const isNear = (cell: number): boolean =>
      lines.some(({ first, last }) => (starts[first] ?? 0) <= cell && cell < (starts[last + 1] ?? text.length));
    const edits = runsOf(text, column(text, tree))
      .filter((run) => run.some(isNear))
      .flatMap((run) => pad(text, run));
    if (edits.length === 0) continue;
    text = applyEdits(text, edits);
    tree = parse(text);
  }
  return text;
}

/** The type of a struct field, the value of a key, and the body of a function on one line. */
function secondCell(node: Node, text: string): Span | undefined {
  if (node.type === "Field") return node.names.length > 0 ? node.typeExpr : undefined;
  if (!isOneLine(text, node)) return undefined;
  if (node.type === "FuncDecl") return node.body;
  return node.type === "KeyValueExpr" && node.key.end - node.key.start <= LONGEST_ALIGNED_KEY ? node.value : undefined;
}

function cellsOf(text: string, tree: File, cellOf: (row: Node, text: string) => Span | undefined): number[] {
  const cells: number[] = [];
  walk(tree, (node) => {
    for (const row of rowsOf(node)) {
      const cell = startsLine(text, row.start) ? cellOf(row, text) : undefined;
      if (cell && isOneLine(text, { start: row.start, end: cell.start })) cells.push(cell.start);
    }
  });
  return cells.sort((a, b) => a - b);
}

function rowsOf(node: Node): readonly Node[] {
  if (node.type === "StructType") return node.fields.list;
  if (node.type === "CompositeLit") return node.elts;
  return node.type === "File" ? node.decls : [];
}

function trailingComments(text: string, { comments }: File): number[] {
  return comments.filter(({ start, end }) => !startsLine(text, start) && endsLine(text, end)).map(({ start }) => start);
}

/** A column goes on for as long as each next line has a cell in it, at the same indentation. */
function runsOf(text: string, cells: readonly number[]): number[][] {
  const runs: number[][] = [];
  for (const cell of cells) {
    const run = runs.at(-1);
    const above = run?.at(-1);
    const continues =
      above !== undefined &&
      nextLineStart(text, above) === lineStart(text, cell) &&
      indentationAt(text, above) === indentationAt(text, cell);
    if (run && continues) run.push(cell);
    else runs.push([cell]);
  }
  return runs;
}

function pad(text: string, run: readonly number[]): Edit[] {
  const rows = run.map((cell) => {
    const start = lineStart(text, cell);
    const lead = text.slice(start, cell).trimEnd();
    return { start: start + lead.length, end: cell, width: Array.from(lead).length };
  });
  const widest = rows.reduce((most, { width }) => Math.max(most, width), 0);
  return rows
    .map(({ start, end, width }) => ({ start, end, text: " ".repeat(widest - width + 1) }))
    .filter((edit) => edit.text !== text.slice(edit.start, edit.end));
}
