import fs from "node:fs";
import path from "node:path";
import { reasonFor, UsageError } from "./errors.js";
import { GitIgnore } from "./gitignore.js";
import { displayPath, isInside } from "./text.js";

export interface Target {
  readonly path: string;
  /** Asked for by name, and so checked even if it is generated. */
  readonly named: boolean;
  /** Its content, when that came from standard input. */
  readonly piped?: Uint8Array;
}

export interface Search {
  /** A Go package's files, or one file of another language. The files of a batch share one analysis. */
  readonly batches: readonly (readonly Target[])[];
  /** The folders that could not be read. */
  readonly failures: readonly string[];
}

const SOURCE_FILE = /\.(?:go|[cm]?[jt]s|[jt]sx)$/;
const SKIPPED_FOLDER = /^(?:vendor|testdata|node_modules)$|^[._]/;
/** The go command passes over files that start with a dot or an underscore. */
const SKIPPED_FILE = /^[._].*\.go$|^\._|\.min\.js$/;

export function isGo(file: string): boolean {
  return file.endsWith(".go");
}

export function checkExtension(file: string): void {
  if (!SOURCE_FILE.test(file)) throw new UsageError(`${file} is not a Go, TypeScript or JavaScript file`);
}

/** The files that the paths name or hold. */
export function searchPaths(paths: readonly string[]): Search {
  const search = new FileSearch();
  for (const given of paths) {
    const entry = path.resolve(given.replace(/(^|[\\/])\.\.\.$/, "$1"));
    if (statOf(entry, given).isDirectory()) {
      const inherited = GitIgnore.above(entry);
      search.addFolder(entry, inherited.ignores(entry, "folder") ? GitIgnore.none : inherited, "recursive");
    } else {
      checkExtension(given);
      search.addFile({ path: entry, named: true });
    }
  }
  return search.result();
}

/** The files that a change to these may break. A deleted Go file still brings in its package. */
export function searchChanged(files: readonly string[]): Search {
  const search = new FileSearch();
  const sources = files.filter((file) => SOURCE_FILE.test(file)).map((file) => path.resolve(file));
  for (const entry of new Set(sources.map((file) => (isGo(file) ? path.dirname(file) : file)))) {
    const stats = fs.statSync(entry, { throwIfNoEntry: false });
    const folder = stats?.isDirectory() ? entry : path.dirname(entry);
    if (!stats || liesInSkippedFolder(folder)) continue;
    const rules = GitIgnore.above(entry);
    if (stats.isDirectory()) search.addFolder(entry, rules, "package");
    else if (isWanted(entry, rules)) search.addFile({ path: entry, named: false });
  }
  return search.result();
}

export function statOf(entry: string, given = entry): fs.Stats {
  try {
    const stats = fs.statSync(entry);
    if (stats.isFile() || stats.isDirectory()) return stats;
  } catch (error) {
    throw new UsageError(`cannot read ${given}: ${reasonFor(error)}`);
  }
  throw new UsageError(`cannot read ${given}: not a file or a folder`);
}

function liesInSkippedFolder(folder: string): boolean {
  const names = path.relative(process.cwd(), folder).split(path.sep);
  return isInside(process.cwd(), folder) && names.some((name) => SKIPPED_FOLDER.test(name));
}

function isWanted(file: string, rules: GitIgnore): boolean {
  return SOURCE_FILE.test(file) && !SKIPPED_FILE.test(path.basename(file)) && !rules.ignores(file, "file");
}

/** Like the go command, follows a link to a file and not one to a folder, which could form a cycle. */
function isFileOrLinkToOne(entry: fs.Dirent, file: string): boolean {
  return entry.isSymbolicLink() ? fs.existsSync(file) && fs.statSync(file).isFile() : entry.isFile();
}

class FileSearch {
  private readonly targets = new Map<string, Target>();
  private readonly failures: string[] = [];

  addFile(target: Target): void {
    if (target.named || !this.targets.has(target.path)) this.targets.set(target.path, target);
  }

  addFolder(folder: string, inherited: GitIgnore, depth: "recursive" | "package"): void {
    try {
      const rules = inherited.enter(folder);
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        const child = path.join(folder, entry.name);
        if (depth === "package" && (entry.isDirectory() || !isGo(child))) continue;
        if (entry.isDirectory()) {
          if (!SKIPPED_FOLDER.test(entry.name) && !rules.ignores(child, "folder")) this.addFolder(child, rules, depth);
        } else if (isWanted(child, rules) && isFileOrLinkToOne(entry, child)) {
          this.addFile({ path: child, named: false });
        }
      }
    } catch (error) {
      this.failures.push(`cannot read ${displayPath(folder)}: ${reasonFor(error)}`);
    }
  }

  result(): Search {
    const batches = new Map<string, Target[]>();
    for (const target of this.targets.values()) {
      const key = isGo(target.path) ? path.dirname(target.path) : target.path;
      const batch = batches.get(key) ?? [];
      batch.push(target);
      batches.set(key, batch);
    }
    return { batches: [...batches.values()], failures: this.failures };
  }
}
