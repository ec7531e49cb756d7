/** The project's sources as a git revision has them. */
import fs from "node:fs";
import path from "node:path";
import { UsageError } from "../errors.js";
import { git, GitError, gitRecords } from "../git.js";
import { SOURCE_FILE } from "../search/index.js";
import { isInside } from "../text.js";

/** What the analysis reads besides sources. */
const MANIFEST = /(?:^|\/)(?:go\.mod|go\.work|package\.json|[jt]sconfig[^/]*\.json)$/;
const LINK_MODE = "120000";
/** Git's answer is held in memory, so a large repository is read in parts. */
const FILES_PER_READ = 2000;

export interface Revision {
  /** The root of the working tree. */
  readonly root: string;
  readonly commit: string;
}

interface Entry {
  readonly name: string;
  readonly object: string;
  readonly isLink: boolean;
}

export function findRevision(name: string): Revision {
  const ask = (...args: string[]): string =>
    git(process.cwd(), ["rev-parse", ...args])
      .toString()
      .trim();
  try {
    const root = path.resolve(ask("--show-cdup"));
    return { root, commit: ask("--verify", "--quiet", "--end-of-options", `${name}^{commit}`) };
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    const reason = error.message || "git has no such commit; a shallow clone must fetch it first";
    throw new UsageError(`cannot use --new-from-rev ${name}: ${reason}`);
  }
}

/** The former path of each file that has been renamed since, by its present path. */
export function renamesSince({ root, commit }: Revision): Map<string, string> {
  const flags = ["-z", "--name-status", "--find-renames", "--diff-filter=R"];
  const fields = gitRecords(root, ["diff-index", ...flags, commit, "--"]);
  const renames = new Map<string, string>();
  for (let index = 0; index < fields.length; index += 3) {
    const [, from = "", to = ""] = fields.slice(index, index + 3);
    renames.set(path.join(root, to), path.join(root, from));
  }
  return renames;
}

/**
 * Writes the sources into an empty folder, and gives their names. Unlike a checkout, this runs no hook or filter and
 * leaves the repository untouched.
 */
export function writeSnapshot({ root, commit }: Revision, folder: string): string[] {
  const entries = listEntries(root, commit).filter(({ name }) => isInside(folder, path.join(folder, name)));
  const links: [target: Buffer | string, link: string][] = [];
  for (const [{ name, isLink }, content] of readEntries(root, entries)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (isLink) links.push([content, file]);
    else fs.writeFileSync(file, content);
    if (path.basename(name) === "package.json") {
      links.push([path.join(root, name, "../node_modules"), path.join(file, "../node_modules")]);
    }
  }
  // Links come last, so that nothing is written through one.
  for (const [target, link] of links) {
    if (!fs.lstatSync(link, { throwIfNoEntry: false })) fs.symlinkSync(target, link, "junction");
  }
  return entries.map(({ name }) => name).filter((name) => SOURCE_FILE.test(name));
}

function listEntries(root: string, commit: string): Entry[] {
  return gitRecords(root, ["ls-tree", "-r", "-z", commit]).flatMap((record) => {
    const [, mode, object, name] = /^(\d+) blob (\w+)\t(.*)$/s.exec(record) ?? [];
    if (!object || !name || !(SOURCE_FILE.test(name) || MANIFEST.test(name))) return [];
    return { name, object, isLink: mode === LINK_MODE };
  });
}

function* readEntries(root: string, entries: readonly Entry[]): Generator<[Entry, Buffer]> {
  for (let first = 0; first < entries.length; first += FILES_PER_READ) {
    const part = entries.slice(first, first + FILES_PER_READ);
    // Each answer is its size on a line, the content, and a line break.
    const output = git(root, ["cat-file", "--batch=%(objectsize)"], part.map(({ object }) => `${object}\n`).join(""));
    let offset = 0;
    for (const entry of part) {
      const start = output.indexOf("\n", offset) + 1;
      const end = start + Number(output.toString("ascii", offset, start));
      if (Number.isNaN(end)) throw new UsageError(`cannot use --new-from-rev: this clone lacks its ${entry.name}`);
      yield [entry, output.subarray(start, end)];
      offset = end + 1;
    }
  }
}
