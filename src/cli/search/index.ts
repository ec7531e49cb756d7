import fs from "node:fs";
import path from "node:path";
import { hasCode, reasonFor, UsageError } from "../errors.js";
import { displayPath, isGo, isInside } from "../text.js";
import { GitIgnore } from "./gitignore.js";
import { type Exclusion, type Glob, parseGlobs } from "./patterns.js";

export interface Target {
  readonly path: string;
  /** Asked for by name, and so checked even if it is generated. */
  readonly named: boolean;
  /** Its content, when that came from standard input. */
  readonly piped?: Uint8Array;
  /** Too much for the memory. It is not checked, and the rest of its package takes it for unseen code. */
  readonly unseen?: boolean;
}

/** A Go package's files, or one file of another language. The files of a batch share one analysis. */
export type Batch = readonly Target[];

export interface Search {
  readonly batches: readonly Batch[];
  /** The folders that could not be read. */
  readonly failures: readonly string[];
}

export const SOURCE_FILE = /\.(?:go|[cm]?[jt]s|[jt]sx|vue|svelte)$/;
const SKIPPED_FOLDER = /^(?:vendor|testdata|node_modules)$|^\./;
/** The go command passes over files that start with a dot or an underscore. */
const SKIPPED_FILE = /^[._].*\.go$|^\._|\.min\.js$/;

/** Which files of a folder to take. */
interface Scope {
  readonly gitIgnore: GitIgnore;
  /** False below a folder such as `_old`, which hides Go files. Scripts live in `_lib` and `__tests__`. */
  readonly takesGo: boolean;
  readonly matches: Glob["matches"];
}

export function checkExtension(file: string): void {
  if (!SOURCE_FILE.test(file)) throw new UsageError(`${file} is not a Go, TypeScript or JavaScript file`);
}

/** The files that the paths name, hold or match. */
export function searchPaths(paths: readonly string[], excludes: Exclusion): Search {
  const search = new FileSearch(excludes);
  for (const given of paths) {
    const entry = entryOf(given);
    const globs = fs.existsSync(entry) ? [] : parseGlobs(given);
    if (globs.length > 0) {
      if (search.addGlobs(globs) === 0) throw new UsageError(`no Go, TypeScript or JavaScript file matches ${given}`);
    } else if (statOf(entry, given).isDirectory()) {
      search.addNamedFolder(entry);
    } else {
      checkExtension(given);
      search.addFile({ path: entry, named: true });
    }
  }
  return search.result();
}

/** The files that a change to these may break. A deleted Go file still brings in its package. */
export function searchChanged(paths: readonly string[], excludes: Exclusion): Search {
  const search = new FileSearch(excludes);
  const packages = new Set<string>();
  for (const given of paths) {
    const entry = entryOf(given);
    const stats = statIfThere(entry);
    const folder = stats?.isDirectory() ? entry : path.dirname(entry);
    const names = isInside(process.cwd(), folder) ? path.relative(process.cwd(), folder).split(path.sep) : [];
    if (names.some((name) => SKIPPED_FOLDER.test(name) || (isGo(entry) && hidesGo(name)))) continue;
    if (stats?.isDirectory()) search.addNamedFolder(entry);
    else if (!stats) search.addGlobs(parseGlobs(given));
    else if (stats.isFile() && isWanted(entry)) search.addFile({ path: entry, named: false });
    if (isGo(entry) && statIfThere(folder)?.isDirectory()) packages.add(folder);
  }
  for (const folder of packages) {
    search.addNamedFolder(folder, (entry, kind) => kind === "file" && isGo(entry));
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

export function inBatches(targets: Iterable<Target>): Batch[] {
  const batches = new Map<string, Target[]>();
  for (const target of targets) {
    const key = batchKeyOf(target.path);
    const batch = batches.get(key) ?? [];
    batch.push(target);
    batches.set(key, batch);
  }
  return [...batches.values()];
}

export function batchKeyOf(file: string): string {
  return isGo(file) ? path.dirname(file) : file;
}

/** A deleted file's folder may have become a file. */
function statIfThere(entry: string): fs.Stats | undefined {
  try {
    return fs.statSync(entry);
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "ELOOP"].some((code) => hasCode(error, code))) return undefined;
    throw new UsageError(`cannot read ${displayPath(entry)}: ${reasonFor(error)}`);
  }
}

function entryOf(given: string): string {
  return path.resolve(given.replace(/(^|[\\/])\.\.\.$/, "$1"));
}

function hidesGo(folderName: string): boolean {
  return folderName.startsWith("_");
}

function isWanted(file: string): boolean {
  return SOURCE_FILE.test(file) && !SKIPPED_FILE.test(path.basename(file));
}

/** Like the go command, follows a link to a file and not one to a folder, which could form a cycle. */
function isFileOrLinkToOne(entry: fs.Dirent, file: string): boolean {
  return entry.isSymbolicLink() ? fs.existsSync(file) && fs.statSync(file).isFile() : entry.isFile();
}

class FileSearch {
  private readonly targets = new Map<string, Target>();
  private readonly failures: string[] = [];
  private filesMet = 0;

  constructor(private readonly excludes: Exclusion) {}

  addFile(target: Target): void {
    this.filesMet++;
    if (this.excludes(target.path, "file")) return;
    if (target.named || !this.targets.has(target.path)) this.targets.set(target.path, target);
  }

  /** Gives the number of matches. */
  addGlobs(globs: readonly Glob[]): number {
    const before = this.filesMet;
    for (const { base, matches } of globs) {
      if (statIfThere(base)?.isDirectory()) this.addNamedFolder(base, matches);
    }
    return this.filesMet - before;
  }

  /** A folder that git ignores is searched all the same when it is named. */
  addNamedFolder(folder: string, matches: Scope["matches"] = () => true): void {
    const above = GitIgnore.above(folder);
    this.addFolder(folder, {
      gitIgnore: above.matches(folder, "folder") ? GitIgnore.none : above,
      takesGo: true,
      matches,
    });
  }

  private addFolder(folder: string, scope: Scope): void {
    const { takesGo, matches } = scope;
    try {
      const gitIgnore = scope.gitIgnore.enter(folder);
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        const child = path.join(folder, entry.name);
        if (entry.isDirectory()) {
          if (SKIPPED_FOLDER.test(entry.name) || !matches(child, "folder")) continue;
          if (this.excludes(child, "folder") || gitIgnore.ignores(child, "folder")) continue;
          this.addFolder(child, { gitIgnore, takesGo: takesGo && !hidesGo(entry.name), matches });
        } else if (isWanted(child) && (takesGo || !isGo(child)) && matches(child, "file")) {
          if (gitIgnore.ignores(child, "file") || !isFileOrLinkToOne(entry, child)) continue;
          this.addFile({ path: child, named: false });
        }
      }
    } catch (error) {
      this.failures.push(`cannot read ${displayPath(folder)}: ${reasonFor(error)}`);
    }
  }

  result(): Search {
    return { batches: inBatches(this.targets.values()), failures: this.failures };
  }
}
