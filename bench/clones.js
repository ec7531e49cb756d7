// Reads other projects' code from clones that are kept outside this repository. It never changes a clone.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";

/** Finds the clone of `OWNER/NAME` in a folder of clones. */
export function cloneOf(clones, repository) {
  const flat = repository.replace("/", "+");
  const names = [`${flat}/repo`, flat, path.basename(repository)];
  const clone = names.map((name) => path.join(clones, name)).find((folder) => existsSync(folder));
  if (!clone) throw new Error(`${clones} has no clone of ${repository}`);
  return clone;
}

function git(clone, args, input) {
  try {
    return execFileSync("git", ["-C", clone, ...args], { input, maxBuffer: Infinity, stdio: "pipe" });
  } catch (error) {
    throw new Error(`git ${args.join(" ")} failed in ${clone}: ${error.stderr ?? error.message}`.trim(), {
      cause: error,
    });
  }
}

/** The regular files of a commit, as a map from path to blob id. */
export function filesAt(clone, commit) {
  const entries = git(clone, ["ls-tree", "-rz", commit]).toString().split("\0");
  const matches = entries.map((entry) => /^100\d+ blob (\w+)\t(.*)$/s.exec(entry)).filter(Boolean);
  return new Map(matches.map(([, blob, file]) => [file, blob]));
}

/** Writes pairs of path and blob id into a folder. Leaves out the blobs that a partial clone lacks. */
export function writeBlobs(clone, files, folder) {
  const output = git(clone, ["cat-file", "--batch"], files.map(([, blob]) => `${blob}\n`).join(""));
  let offset = 0;
  for (const [file] of files) {
    const start = output.indexOf("\n", offset) + 1;
    const [, type, size] = output.toString("latin1", offset, start - 1).split(" ");
    offset = type === "missing" ? start : start + Number(size) + 1;
    if (type === "missing") continue;
    mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    writeFileSync(path.join(folder, file), output.subarray(start, offset - 1));
  }
}
