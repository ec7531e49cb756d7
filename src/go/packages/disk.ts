import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { MAX_FILE_BYTES } from "../syntax/parse.js";

/** The coarsest clock of a common file system. A file this young could change again and keep its times. */
const CLOCK_TICK_MS = 2000;

export interface Reading {
  /** Empty if the file cannot be read, which makes it a file of no known package. */
  readonly text: string;
  /** Changes whenever the file does. Absent when that cannot be promised. */
  readonly stamp: string | undefined;
}

function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return typeof error === "object" && error !== null && "syscall" in error;
}

function isAbsent({ code }: NodeJS.ErrnoException): boolean {
  return code === "ENOENT" || code === "ENOTDIR";
}

/** The paths that the go command would consider, sorted. Absent if the folder is there but cannot be listed. */
export function listGoFiles(folder: string): string[] | undefined {
  try {
    const names = readdirSync(folder).filter((name) => /^[^._].*\.go$/s.test(name));
    return names.sort().map((name) => join(folder, name));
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
    const settled = Date.now() - stats.ctimeMs > CLOCK_TICK_MS;
    const stamp = settled ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join() : undefined;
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
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, "utf8") : undefined;
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return undefined;
  }
}
