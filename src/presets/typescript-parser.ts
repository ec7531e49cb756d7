import { createRequire } from "node:module";
import { join } from "node:path";
import type { Linter } from "eslint";

interface Parser {
  parseForESLint(text: string, options: unknown): Linter.ESLintParseResult;
}

const PACKAGE = "@typescript-eslint/parser";
const require = createRequire(import.meta.url);
let parser: Parser | undefined;

/**
 * The copy that the user's configuration has loaded, if any: their typed rules work only with the compiler that came
 * with it. Nothing is looked up beside the linted file, since that would run the code of the project being checked.
 */
function loadParser(): Parser {
  const entry = join(PACKAGE, "dist", "index.js");
  return require(Object.keys(require.cache).find((path) => path.endsWith(entry)) ?? PACKAGE) as Parser;
}

/** typescript-eslint's parser, loaded with the first TypeScript file, so that other runs do not pay for the compiler. */
export function parseTypescript(text: string, options: unknown): Linter.ESLintParseResult {
  return (parser ??= loadParser()).parseForESLint(text, options);
}

export function lazyTypescriptParser(version: string): Linter.Parser {
  return { meta: { name: "typescript-eslint/parser", version }, parseForESLint: parseTypescript };
}
