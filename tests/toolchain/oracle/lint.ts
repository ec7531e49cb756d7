import path from "node:path";
import { Linter } from "eslint";
import chanlint from "../../../src/index.js";
import { inModule } from "./go.js";

/** Lints each source as a package of its own. */
export function lintAll(sources: readonly string[]): Promise<Linter.LintMessage[][]> {
  return inModule([], async (cwd) => {
    const linter = new Linter({ cwd });
    return sources.map((source) => {
      try {
        return linter.verify(source, chanlint.configs.recommended, path.join(cwd, "program.go"));
      } catch (cause) {
        throw new Error(`The linter crashed on this program:\n${source}`, { cause });
      }
    });
  });
}
