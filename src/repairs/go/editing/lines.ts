import type { Span } from "../../../go/syntax/ast.js";

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** Where the line break begins, be it LF or CRLF. */
export function lineEnd(text: string, offset: number): number {
  const feed = text.indexOf("\n", offset);
  if (feed < 0) return text.length;
  return text[feed - 1] === "\r" ? feed - 1 : feed;
}

export function nextLineStart(text: string, offset: number): number {
  return text.indexOf("\n", offset) + 1 || text.length;
}

export function lineAt(text: string, offset: number): string {
  return text.slice(lineStart(text, offset), lineEnd(text, offset));
}

export function indentationAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(lineAt(text, offset))?.[0] ?? "";
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === "";
}

/** Whether nothing but a comment follows on the line. */
export function endsLine(text: string, offset: number): boolean {
  return /^[\s;]*(?:\/\*.*\*\/\s*)?(?:\/\/.*)?$/.test(text.slice(offset, lineEnd(text, offset)));
}

export function isOneLine(text: string, { start, end }: Span): boolean {
  return end <= lineEnd(text, start);
}

/** The whole lines of a stretch, and a blank one beside them if removing them would leave it stranded. */
export function linesToRemove(text: string, span: Span): Span {
  const start = lineStart(text, span.start);
  const end = nextLineStart(text, span.end);
  const above = lineAt(text, start - 1).trim();
  const below = lineAt(text, end).trim();
  if (above === "" && /^[})]?$/.test(below)) return { start: lineStart(text, start - 1), end };
  return { start, end: below === "" && /[{(:]$/.test(above) ? nextLineStart(text, end) : end };
}
