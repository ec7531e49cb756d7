import type { Edit } from "../../../model/repair.js";
import type { Source } from "./source.js";
import { is } from "../../../typescript/source/syntax.js";

/** In the text of a piece, these indent and outdent all the lines that follow, old and new. */
export const INDENT = "\uE000";
export const OUTDENT = "\uE001";
/** A line break inside a template literal, which must stay as it is. */
const LITERAL_BREAK = "\uE002";

/** An edit whose text is written with `\n`, a tab for each level, and semicolons, whatever the file's style. */
export interface Piece extends Edit {
  /** The indentation of its lines, before any `INDENT`. */
  readonly margin: string;
  /** Orders the pieces that start at one offset. */
  readonly rank: number;
}

/** Turns pieces into edits in the file's own style. Absent when two of them overlap. */
export function layOut(source: Source, pieces: readonly Piece[]): Edit[] | undefined {
  const { newline, indent, semicolons } = source.style;
  const edits: Edit[] = [];
  let depth = 0;
  let done = 0;
  for (const { start, end, text, margin } of pieces.toSorted(inOrder)) {
    if (start < done) return undefined;
    if (depth > 0) edits.push(...lineStarts(source, done, start).map((at) => insertion(at, indent.repeat(depth))));
    const styled = (semicolons ? text : text.replace(/;(?=[\n\uE000\uE001]|$)/g, "")).replace(
      /[\uE000-\uE002]|\n\t*/g,
      (mark, offset: number, whole: string) => {
        if (mark === LITERAL_BREAK) return newline;
        if (whole[offset + mark.length] === "\n" && mark.startsWith("\n")) return newline;
        if (mark.startsWith("\n")) return newline + margin + indent.repeat(depth + mark.length - 1);
        depth += mark === INDENT ? 1 : -1;
        return "";
      },
    );
    edits.push({ start, end, text: styled });
    done = end;
  }
  return edits;
}

function inOrder(a: Piece, b: Piece): number {
  return a.start - b.start || a.end - b.end || a.rank - b.rank;
}

function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

/** Where the lines between two offsets start, but for blank ones and those inside a literal. */
function lineStarts(source: Source, from: number, to: number): number[] {
  const { text } = source.code;
  return Array.from(text.slice(from, to).matchAll(/\n(?!\r?\n)/g), ({ index }) => from + index + 1).filter(
    (at) => !isInLiteral(source, at - 1),
  );
}

function isInLiteral(source: Source, offset: number): boolean {
  return is(source.code.getNodeByRangeIndex(offset), "TemplateElement", "Literal");
}

/** A stretch of the file as the text of a piece, ready to go anywhere. */
export function lifted(source: Source, start: number, end: number, margin: string): string {
  return source.code.text.slice(start, end).replace(/\r?\n([ \t]*)/g, (_, blanks: string, offset: number) => {
    if (isInLiteral(source, start + offset)) return LITERAL_BREAK + blanks;
    return `\n${blanks.slice(margin.length)}`;
  });
}

/** A block with these lines in it. */
export function block(...lines: string[]): string {
  return `{\n\t${lines.join("\n").replaceAll("\n", "\n\t")}\n}`;
}
