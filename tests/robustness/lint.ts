import path from "node:path";
import { runInNewContext } from "node:vm";
import { Linter } from "eslint";
import chanlint from "../../src/index.js";

/** Far beyond any honest run. The test runner cannot interrupt a loop that never yields, and this can. */
const HANG_MILLISECONDS = 100_000;

const linter = new Linter();

/** Runs every rule on a text that has no siblings. */
export function lint(text: string, extension: string): Linter.LintMessage[] {
  const verify = () => linter.verify(text, chanlint.configs.strict, path.resolve("unsaved", `sample${extension}`));
  try {
    return runInNewContext("verify()", { verify }, { timeout: HANG_MILLISECONDS });
  } catch (error) {
    // ESLint attaches the whole tree, which would bury the message.
    throw Object.assign(error as Error, { currentNode: undefined });
  }
}
