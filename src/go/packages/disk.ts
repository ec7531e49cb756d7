import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { noteInput } from "../../model/inputs.js";
import { MAX_FILE_BYTES } from "../syntax/parse.js";

/** The coarsest clock of a common file system. A file this young could change again and keep its times. */
const CLOCK_TICK_MS = 2000;

export interface Reading {
  /** Empty if the file cannot be read, which makes it a file of no known package. */
  readonly text: string;
  readonly stamp: string | undefined;
}

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return typeof error === "object" && error !== null && "syscall" in error;
}

function isAbsent({ code }: NodeJS.ErrnoException): boolean {
  return code === "ENOENT" || code === "ENOTDIR";
}

/** Changes whenever the file does. Absent when that cannot be promised. */
export function stampOf({ ino, size, mtimeMs, ctimeMs }: Stats): string | undefined {
  return Date.now() - ctimeMs > CLOCK_TICK_MS ? [ino, size, mtimeMs, ctimeMs].join() : undefined;
}

/**
 * The paths that the go command would consider, sorted: for an import, without the tests. Absent if the folder is there
 * but cannot be listed.
 */
export function listGoFiles(folder: string, kind: "package" | "import"): string[] | undefined {
  noteInput(kind, folder);
  try {
    const names = readdirSync(folder).filter((name) => /^[^._].*\.go$/s.test(name));
    const wanted = kind === "package" ? names : names.filter((name) => !name.endsWith("_test.go"));
    return wanted.sort().map((name) => join(folder, name));
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return isAbsent(error) ? [] : undefined;
  }
}

/** Gives `previous` if it still holds, and nothing for a folder or a pipe. Drops a byte-order mark, as ESLint does. */
export function readGoFile(path: string, previous: Reading | undefined): Reading | undefined {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return undefined;
    const stamp = stampOf(stats);
    if (stamp !== undefined && stamp === previous?.stamp) return previous;
    const text = stats.size > MAX_FILE_BYTES ? "" : readFileSync(path, "utf8");
    return { text: text.startsWith("\uFEFF") ? text.slice(1) : text, stamp };
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return { text: "", stamp: undefined };
  }
}

/** The text of a go.mod or a go.work, if it is there and can be read. */
export function readManifest(path: string): string | undefined {
  noteInput("file", path);
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, "utf8") : undefined;
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return undefined;
  }
}
