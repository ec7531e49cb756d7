import fs from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { GitError, gitRecords } from "../git.js";
import { tell } from "../output.js";

export type EntryKind = "file" | "folder";

interface Layer {
  readonly folder: string;
  readonly patterns: Ignore;
}

/** What git ignores in one folder. The patterns are read from the files, so git need not be installed. */
export class GitIgnore {
  private constructor(
    /** The innermost comes first, and has the last word. */
    private readonly layers: readonly Layer[],
    private readonly repository?: string,
    /** The folder itself matches, so only what git tracks in it counts. */
    private readonly isInIgnored = false,
  ) {}

  /** What reaches a folder from the folders above it in its repository. */
  static above(folder: string): GitIgnore {
    const ancestors: string[] = [];
    for (let current = folder; !isRepository(current); current = path.dirname(current)) {
      if (current === path.dirname(current)) return GitIgnore.none;
      ancestors.unshift(path.dirname(current));
    }
    return ancestors.reduce((rules, ancestor) => rules.enter(ancestor), GitIgnore.none);
  }

  static readonly none = new GitIgnore([]);

  /** Adds a folder's own patterns. A repository inside another starts afresh. */
  enter(folder: string): GitIgnore {
    const own = readLayer(folder, ".gitignore");
    if (isRepository(folder)) return new GitIgnore([...own, ...readLayer(folder, ".git/info/exclude")], folder);
    return new GitIgnore([...own, ...this.layers], this.repository, this.matches(folder, "folder"));
  }

  /** As in git, a pattern does not hide a tracked file: `server` is meant for the binary, and not for `cmd/server/`. */
  ignores(entry: string, kind: EntryKind): boolean {
    return this.matches(entry, kind) && !(this.repository !== undefined && trackedIn(this.repository).has(entry));
  }

  matches(entry: string, kind: EntryKind): boolean {
    if (this.isInIgnored) return true;
    for (const { folder, patterns } of this.layers) {
      const { ignored, unignored } = patterns.test(path.relative(folder, entry) + (kind === "folder" ? "/" : ""));
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}

export function isRepository(folder: string): boolean {
  return fs.existsSync(path.join(folder, ".git"));
}

export function parsePatterns(patterns: string | readonly string[]): Ignore {
  return ignore({ ignoreCase: false, allowRelativePaths: true }).add(patterns);
}

function readLayer(folder: string, name: string): Layer[] {
  const file = path.join(folder, name);
  if (!fs.existsSync(file) || !fs.statSync(file).isFile()) return [];
  return [{ folder, patterns: parsePatterns(fs.readFileSync(file, "utf8")) }];
}

const trackedByRepository = new Map<string, ReadonlySet<string>>();

/** The tracked files, and the folders that hold them. */
function trackedIn(repository: string): ReadonlySet<string> {
  const known = trackedByRepository.get(repository);
  if (known) return known;
  const tracked = new Set([repository]);
  for (const name of listTracked(repository)) {
    for (let entry = path.join(repository, name); !tracked.has(entry); entry = path.dirname(entry)) tracked.add(entry);
  }
  trackedByRepository.set(repository, tracked);
  return tracked;
}

function listTracked(repository: string): string[] {
  try {
    return gitRecords(repository, ["ls-files", "-z"]);
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    if (fs.existsSync(path.join(repository, ".git/index"))) {
      tell(`cannot tell which files are tracked, so all that .gitignore matches are skipped: ${error.message}`);
    }
    return [];
  }
}
