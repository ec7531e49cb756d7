import type { SourceFile } from "../../model/place.js";
import type { File } from "../syntax/ast.js";
import { type Constraint, oldestRelease } from "./constraint.js";
import type { Imports } from "./imports.js";

/** The same object for as long as the text at its path stays the same, so it can key a `WeakMap`. */
export interface GoFile {
  readonly source: SourceFile;
  readonly tree: File;
  /** Its name ends in `_test.go`. */
  readonly isTest: boolean;
  /** Absent when every build has it. */
  readonly constraint?: Constraint | undefined;
}

/**
 * Files of one folder that have the same package clause. Linting any of them gives the same object, so it can key a
 * `WeakMap`, and it does not say which one is being linted: `fileAt` finds that. It is replaced when one of its files
 * changes, or an imported package that was read through it.
 */
export interface GoPackage {
  readonly name: string;
  /** Tells one build from the others. Absent when it has the files of every build, so that a name may be declared twice. */
  readonly build?: string;
  /** In order of path. Test files are among them only when a test file is being linted. */
  readonly files: readonly GoFile[];
  /** It is not the most ordinary build. */
  readonly isVariant?: boolean;
  /** The paths of the test files in which no run starts, as when their runs belong to another build. */
  readonly idleTests?: ReadonlySet<string>;
  /** The minor version in the `go` line of go.mod, such as 22 for `go 1.22.3`. Absent outside a module. */
  readonly goVersion: number | undefined;
  /** A timer's channel keeps its value through `Stop` and `Reset`, as it did before Go 1.23. */
  readonly hasBufferedTimers?: boolean | undefined;
  /** Some of its code is missing, as when a sibling does not parse, and may use anything declared at package level. */
  readonly incomplete: boolean;
  /** Absent when imports are not followed. */
  readonly imports?: Imports | undefined;
}

export function fileAt(pkg: GoPackage, path: string): GoFile {
  const file = pkg.files.find(({ source }) => source.path === path);
  if (!file) throw new Error(`${path} is not a file of package ${pkg.name}.`);
  return file;
}

/** The minor version of the language that a file is written in. `undefined` when nothing says. */
export function languageVersionOf({ goVersion }: GoPackage, { constraint }: GoFile): number | undefined {
  const release = constraint ? oldestRelease(constraint) : 0;
  // A build line has set the version of its file since Go 1.21, and cannot go below that.
  return release > 0 ? Math.max(release, 21) : goVersion;
}
