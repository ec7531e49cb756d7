import { GoSyntaxError } from "../syntax/error.js";
import { Parser } from "../syntax/parser.js";

/** The part of a file before its declarations. Reading it costs a fraction of a parse. */
export interface Header {
  readonly packageName: string;
  /** The text after `//` of each comment line above the package clause, with whether a blank line comes later. */
  readonly comments: readonly { readonly text: string; readonly isDetached: boolean }[];
  readonly imports: readonly string[];
}

/** Throws a `GoSyntaxError` unless the text begins with a package clause. */
export function parseHeader(text: string): Header {
  const parser = new Parser(text);
  const lines = parser.comments.filter(({ type }) => type === "Line");
  const keyword = parser.expect("package");
  const lastBlankLine = Array.from(text.slice(0, keyword).matchAll(/\n(?=[ \t\r]*\n)/g)).at(-1)?.index ?? -1;
  const comments = lines.map(({ value, start }) => ({ text: value, isDetached: start < lastBlankLine }));
  return { packageName: parser.ident().name, comments, imports: importsAfterClause(parser) };
}

/** Imports that are half typed give the paths before the error. The full parse reports it. */
function importsAfterClause(parser: Parser): string[] {
  const paths: string[] = [];
  try {
    while (["import", "(", ")", ";", ".", "IDENT", "STRING"].includes(parser.token)) {
      if (parser.at("STRING")) paths.push(parser.text.slice(parser.start + 1, parser.end - 1));
      parser.next();
    }
  } catch (error) {
    if (!(error instanceof GoSyntaxError)) throw error;
  }
  return paths;
}
