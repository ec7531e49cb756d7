import fs from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";

interface Layer {
  readonly folder: string;
  readonly patterns: Ignore;
}

/** The ignore patterns that hold in one folder. They are read from the files, so git need not be installed. */
export class GitIgnore {
  /** The innermost comes first, and has the last word. */
  private constructor(private readonly layers: readonly Layer[]) {}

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
    const outer = isRepository(folder) ? readLayer(folder, ".git/info/exclude") : this.layers;
    return new GitIgnore([...readLayer(folder, ".gitignore"), ...outer]);
  }

  ignores(entry: string, kind: "file" | "folder"): boolean {
    for (const { folder, patterns } of this.layers) {
      const { ignored, unignored } = patterns.test(path.relative(folder, entry) + (kind === "folder" ? "/" : ""));
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}

function isRepository(folder: string): boolean {
  return fs.existsSync(path.join(folder, ".git"));
}

function readLayer(folder: string, name: string): Layer[] {
  const file = path.join(folder, name);
  if (!fs.existsSync(file) || !fs.statSync(file).isFile()) return [];
  const patterns = ignore({ ignoreCase: false, allowRelativePaths: true }).add(fs.readFileSync(file, "utf8"));
  return [{ folder, patterns }];
}
