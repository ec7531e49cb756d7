import { readFileSync, statSync } from "node:fs";
import type { Linter } from "eslint";
import { allBut, COMPONENT_FILES, SCRIPT_FILES } from "./files.js";

const DISABLE_COMMENT = /eslint-disable[^*\n]*[\s,]no-unreachable(?![\w-])/;

function mayDisableCoreRule(file: string): boolean {
  try {
    return statSync(file).isFile() && DISABLE_COMMENT.test(readFileSync(file, "utf8"));
  } catch (error) {
    // The text of an editor's new buffer or of a Markdown block has a path and no file.
    if (error instanceof Error && "syscall" in error) return false;
    throw error;
  }
}

/**
 * Our `no-unreachable` reports the same dead code as ESLint's, and with suggestions. A file that disables ESLint's by
 * name keeps it: with the rule off, ESLint would call that comment unused, and `--fix` would delete it.
 */
export const REPLACE_CORE_RULE: Linter.Config = {
  name: "chanlint/core-no-unreachable",
  // ESLint takes a function wherever it takes a pattern, though its types do not say so.
  ignores: [allBut([...SCRIPT_FILES, ...COMPONENT_FILES]), mayDisableCoreRule as unknown as string],
  rules: { "no-unreachable": "off" },
};
