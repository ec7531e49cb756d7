import type { TSESLint } from "@typescript-eslint/utils";
import { is, type Node, stringOf } from "../../../typescript/source/syntax.js";

/** How a file is laid out, so that new lines look like the old ones. */
export interface Style {
  readonly newline: string;
  readonly indent: string;
  readonly quote: string;
  readonly semicolons: boolean;
}

export function detectStyle({ text }: TSESLint.SourceCode, nodes: readonly Node[]): Style {
  const statements = nodes.filter((node) => is(node, "ExpressionStatement", "ReturnStatement", "ImportDeclaration"));
  const strings = nodes.filter((node) => stringOf(node) !== undefined && !is(node.parent, "JSXAttribute"));
  const indents = nodes
    .filter((node) => is(node, "BlockStatement"))
    .flatMap((node) => {
      const [first] = node.body;
      const step = first && indentationAt(text, first.range[0]).slice(indentationAt(text, node.range[0]).length);
      return step ? [step] : [];
    });
  return {
    newline: text.includes("\r\n") ? "\r\n" : "\n",
    indent: commonest(indents) ?? "  ",
    quote: commonest(strings.map(({ range }) => text.charAt(range[0]))) ?? '"',
    semicolons: commonest(statements.map(({ range }) => text[range[1] - 1] === ";")) ?? true,
  };
}

export function lineStartAt(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

export function indentationAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStartAt(text, offset), offset))?.[0] ?? "";
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStartAt(text, offset), offset).trim() === "";
}

function commonest<Item>(items: readonly Item[]): Item | undefined {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
