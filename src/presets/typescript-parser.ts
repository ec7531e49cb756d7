import { createRequire } from "node:module";
import { join } from "node:path";
import type { Linter } from "eslint";
import { isStackOverflow, isTooLarge, Refusal, TOO_LARGE } from "./script-limits.js";

interface Parser {
  parseForESLint(text: string, options: unknown): Linter.ESLintParseResult;
}

const PACKAGE = "@typescript-eslint/parser";
const require = createRequire(import.meta.url);
let chosen: { readonly parser: Parser; readonly isOurs: boolean } | undefined;

/**
 * Prefers the copy that the user's configuration has loaded: their typed rules work only with the compiler that came
 * with it. Ours is bundled with a compiler of its own, so the project's versions do not matter. Nothing is looked up
 * beside the linted file, since that would run the code of the project being checked.
 */
function chooseParser(): NonNullable<typeof chosen> {
  const entry = join(PACKAGE, "dist", "index.js");
  const loaded = Object.keys(require.cache).find((path) => path.endsWith(entry));
  return { parser: require(loaded ?? PACKAGE) as Parser, isOurs: loaded === undefined };
}

/** typescript-eslint's parser, loaded with the first TypeScript file, so that other runs do not pay for the compiler. */
export function parseTypescript(text: string, options: unknown): Linter.ESLintParseResult {
  chosen ??= chooseParser();
  // What the project's own parser took before the preset was added, it must still take.
  if (chosen.isOurs && isTooLarge(text)) throw new Refusal(TOO_LARGE);
  return chosen.parser.parseForESLint(text, options);
}

export function lazyTypescriptParser(version: string): Linter.Parser {
  return {
    meta: { name: "typescript-eslint/parser", version },
    parseForESLint(text: string, options: unknown) {
      try {
        return parseTypescript(text, options);
      } catch (error) {
        if (!isStackOverflow(error)) throw error;
        throw new Refusal("This code is nested or chained too deep for ESLint's stack. The chanlint command has more.");
      }
    },
  };
}
