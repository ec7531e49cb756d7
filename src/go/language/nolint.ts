/** Reads `//nolint` comments as golangci-lint does. */
import type { Comment, File, Span } from "../syntax/ast.js";
import { pathTo } from "../syntax/walk.js";

const nolintComment =
  /^[ \t]*nolint(?::[ \t]*(?<list>[\w-]+(?:\/[\w-]+)?(?:[ \t]*,[ \t]*[\w-]+(?:\/[\w-]+)?)*))?(?:\s+(?<reason>.*)|(?=\/\/)|$)/i;

export interface Nolint {
  readonly comment: Comment;
  /** What it silences, in whole lines. */
  readonly scope: Span;
  /** The one rule that it silences, as in `//nolint:chanlint/no-deadlock`. Absent for all of them. */
  readonly ruleId: string | undefined;
  /** The text to delete if it silences nothing. Absent when it does not name chanlint, and so may serve others. */
  readonly mention: Span | undefined;
  readonly reason: string;
}

/** In source order. A comment that names several of our rules gives one for each. */
export function findNolints(tree: File, text: string): Nolint[] {
  return tree.comments.flatMap((comment, index): Nolint[] => {
    const match = comment.type === "Line" ? nolintComment.exec(comment.value) : null;
    if (!match) return [];
    const names = (match.groups?.list ?? "all").toLowerCase().split(/\s*,\s*/);
    const ours = names.filter((name) => name.split("/")[0] === "chanlint");
    if (ours.length === 0 && !names.includes("all")) return [];
    const reason = match.groups?.reason?.replace(/^\/\/\s*/, "") ?? "";
    const common = { comment, scope: scopeOf(tree, text, comment, index), reason };
    const named = ours.map((name) => ({
      ...common,
      ruleId: name === "chanlint" ? undefined : name,
      mention: names.length === 1 ? comment : entryOf(comment, name),
    }));
    const isGeneral = names.includes("all") && !ours.includes("chanlint");
    return isGeneral ? [{ ...common, ruleId: undefined, mention: undefined }] : named;
  });
}

/** A name in a list of linters, with one comma. */
function entryOf(comment: Comment, name: string): Span {
  const entry = new RegExp(String.raw`(?<=[:,]\s*)${name}\s*,|,\s*${name}(?![\w-]|/\w)(?!\s*,)`, "i").exec(
    comment.value,
  );
  const start = comment.start + "//".length + (entry?.index ?? 0);
  return { start, end: start + (entry?.[0].length ?? 0) };
}

/**
 * After code, a comment covers its line. Among the comments directly above a statement or declaration it covers all of
 * that, and above the package clause the whole file.
 */
function scopeOf(tree: File, text: string, comment: Comment, index: number): Span {
  const start = text.lastIndexOf("\n", comment.start) + 1;
  if (text.slice(start, comment.start).trim() !== "") return { start, end: comment.end };
  if (comment.start < tree.package) return { start, end: text.length };

  let code = startOfNextLine(text, comment.end);
  for (let next = tree.comments[++index]; next?.start === code; next = tree.comments[++index]) {
    code = startOfNextLine(text, next.end);
  }
  const node = pathTo(tree, code, code + 1).find((covering) => covering.start === code);
  const lineEnd = text.indexOf("\n", node?.end ?? code);
  return { start, end: lineEnd < 0 ? text.length : lineEnd };
}

/** Skips one line break and the indentation after it. */
function startOfNextLine(text: string, offset: number): number {
  const gap = /[ \t\r]*\n?[ \t]*/y;
  gap.lastIndex = offset;
  gap.test(text);
  return gap.lastIndex;
}
