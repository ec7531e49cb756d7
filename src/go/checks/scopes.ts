import { type GoFile, loadPackage, packageMentions } from "../packages/index.js";
import { type FileScope, scopeOf } from "../types/index.js";

const declaresPanic = /panic\b(?:(?<=\b(?:func|var|const|type)[ \t]+panic)|[ \t]*(?:=|func\b))/;
const flowScopes = new WeakMap<GoFile, FileScope>();

/** The names of a file and of its whole package. */
export function packageWideScope(file: GoFile, options?: { tests: boolean }): FileScope {
  return scopeOf(loadPackage(file.source.path, file.source.text, options), file);
}

/** Enough to follow control flow. Siblings matter to that only by redeclaring `panic`, so they are seldom parsed. */
export function flowScope(file: GoFile): FileScope {
  const { source, tree } = file;
  if (source.text.includes("panic") && packageMentions(source.path, source.text, declaresPanic)) {
    return packageWideScope(file);
  }
  let scope = flowScopes.get(file);
  if (!scope) {
    const alone = { name: tree.name.name, files: [file], goVersion: undefined, incomplete: true };
    flowScopes.set(file, (scope = scopeOf(alone, file)));
  }
  return scope;
}
