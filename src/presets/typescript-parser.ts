import { createRequire } from "node:module";
import { join } from "node:path";
import type { Linter } from "eslint";
import { isStackOverflow, Refusal } from "../typescript/source/limits.js";
import { parseScript } from "../typescript/source/parser.js";

type Parse = (text: string, options: unknown) => Linter.ESLintParseResult;

const ENTRY = join("@typescript-eslint", "parser", "dist", "index.js");
let chosen: Parse | undefined;

/**
 * Prefers the parser that the user's configuration has loaded: their typed rules work only with the compiler that came
 * with it. Nothing is looked up beside the linted file, since that would run the code of the project being checked.
 */
function chooseParser(): Parse {
  const loaded = Object.entries(createRequire(import.meta.url).cache).find(([path]) => path.endsWith(ENTRY));
  return (
    (loaded?.[1]?.exports as { parseForESLint: Parse } | undefined)?.parseForESLint ?? (parseScript as unknown as Parse)
  );
}

export function parseTypescript(text: string, options: unknown): Linter.ESLintParseResult {
  return (chosen ??= chooseParser())(text, options);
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
