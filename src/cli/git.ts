import { spawnSync } from "node:child_process";
import { hasCode, oneLine, reasonFor } from "./errors.js";

/** Git is missing, or refused the command. */
export class GitError extends Error {}

export function git(folder: string, args: readonly string[], input?: string): Buffer {
  // A file system monitor is a program that the repository's own settings name.
  const command = ["-c", "core.fsmonitor=false", ...args];
  const { error, status, stdout, stderr } = spawnSync("git", command, { cwd: folder, input, maxBuffer: Infinity });
  if (error) throw new GitError(hasCode(error, "ENOENT") ? "git is not installed" : reasonFor(error));
  if (status !== 0) throw new GitError(oneLine(stderr.toString()).replace(/^fatal: /, ""));
  return stdout;
}

/** The records of a command that was given `-z`. */
export function gitRecords(folder: string, args: readonly string[]): string[] {
  return git(folder, args).toString().split("\0").slice(0, -1);
}
