import type { SourceFile } from "../../model/place.js";
import type { File } from "../syntax/ast.js";

/** The same object for as long as the text at its path stays the same, so it can key a `WeakMap`. */
export interface GoFile {
  readonly source: SourceFile;
  readonly tree: File;
  /** Its name ends in `_test.go`. */
  readonly isTest: boolean;
}

/**
 * The files of one folder that have the same package clause. Linting any of them gives the same object, so it can
 * key a `WeakMap`, and it does not say which one is being linted: `fileAt` finds that.
 *
 * Files may declare the same name (build tags, a folder of separate programs), and such a name is unknown. Where that
 * could hide a channel bug in the linted file, it gets a package of its own, without the files that clash with it.
 */
export interface GoPackage {
  readonly name: string;
  /** In order of path. Test files are among them only when a test file is being linted. */
  readonly files: readonly GoFile[];
  /** The linted file, if this package is its own. */
  readonly preferred: GoFile | undefined;
  /** The minor version in the `go` line of go.mod, such as 22 for `go 1.22.3`. Absent outside a module. */
  readonly goVersion: number | undefined;
  /** A sibling could not be read or parsed, so unseen code may use anything declared at package level. */
  readonly incomplete: boolean;
}

export function fileAt(pkg: GoPackage, path: string): GoFile {
  const file = pkg.files.find(({ source }) => source.path === path);
  if (!file) throw new Error(`${path} is not a file of package ${pkg.name}.`);
  return file;
}
