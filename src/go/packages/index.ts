/** Finds the package of a linted file. Paths are absolute, and the linted text wins over the disk. */
import { dirname } from "node:path";
import { Folder, type Overlay } from "./folder.js";
import { fileAt, type GoFile, type GoPackage } from "./package.js";
import { Source } from "./source.js";
import type { Target } from "./target.js";
import type { View } from "./view.js";

export { fileAt, type GoFile, type GoPackage, type Target };

/** Trees take about fifteen times the memory of their text. The folder in use is kept whatever its size. */
const MAX_CACHED_TEXT = 6_000_000;
const MAX_CACHED_FOLDERS = 48;

/** The least recently used comes first. */
const folders = new Map<string, Folder>();
let overlay: Overlay = { texts: new Map(), isFixed: false };

function folderOf(filePath: string): Folder {
  const path = dirname(filePath);
  const folder = folders.get(path) ?? new Folder(path);
  folders.delete(path);
  let size = 0;
  for (const other of folders.values()) size += other.size;
  for (const oldest of folders.values()) {
    if (size <= MAX_CACHED_TEXT && folders.size < MAX_CACHED_FOLDERS) break;
    folders.delete(oldest.path);
    size -= oldest.size;
  }
  folders.set(path, folder);
  return folder;
}

function locate(path: string, text: string, tests = false): { folder: Folder; view: View; linted: Source } {
  const folder = folderOf(path);
  for (const [other, otherText] of overlay.isFixed ? [] : overlay.texts) {
    if (dirname(other) === folder.path && !folder.holds(other, otherText)) folder.distrust();
  }
  return { folder, ...folder.viewOf(path, text, tests, overlay) };
}

/** Parses the file that ESLint is about to lint, unless it was parsed as a sibling. Throws a `GoSyntaxError`. */
export function openFile(path: string, text: string): GoFile {
  return folderOf(path).beginLint(path, text).toFile();
}

/** Whether the package could have a channel bug at all. This parses none of its files. */
export function mayUseChannels(path: string, text: string): boolean {
  const { folder, view } = locate(path, text);
  return view.mayUseChannels(folder.surroundings);
}

/** Whether the text of any file of the package matches. The answer is kept for as long as the pattern object is. */
export function packageMentions(path: string, text: string, pattern: RegExp): boolean {
  return locate(path, text).view.mentions(pattern);
}

/**
 * The files of every build together. Includes the tests if the linted file is one, or if asked to. Throws a `GoSyntaxError` if `text` does not parse.
 * A sibling that does not parse makes the package `incomplete`.
 */
export function loadPackage(path: string, text: string, { tests = false } = {}): GoPackage {
  const { folder, view, linted } = locate(path, text, tests);
  linted.toFile();
  return view.allFiles(folder.surroundings);
}

/** As `loadPackage`, but one package for each build in which the file's channels may fare differently. */
export function loadBuilds(path: string, text: string, target: Target = {}): GoPackage[] {
  const { folder, view, linted } = locate(path, text);
  return view.buildsOf(linted.toFile(), target, folder.surroundings);
}

/** The package as it would be after an edit. No cache is touched. Throws a `GoSyntaxError`. */
export function withText(pkg: GoPackage, path: string, text: string): GoPackage {
  const before = fileAt(pkg, path);
  const after = new Source(path, text).toFile();
  return { ...pkg, files: pkg.files.map((file) => (file === before ? after : file)) };
}

/** Frees the cached packages, for a caller that will not come back to them. */
export function forgetPackages(): void {
  folders.clear();
}

/** While `run` runs, these texts stand in for the files at their paths. The map may change meanwhile. */
export function withUnsaved<Result>(texts: ReadonlyMap<string, string>, run: () => Promise<Result>): Promise<Result> {
  return withOverlay({ texts, isFixed: false }, run);
}

/** As `withUnsaved`, for a run in which no file changes, so that each folder is read once. */
export function withFixedTexts<Result>(
  texts: ReadonlyMap<string, string>,
  run: () => Promise<Result>,
): Promise<Result> {
  return withOverlay({ texts, isFixed: true }, run);
}

async function withOverlay<Result>(inner: Overlay, run: () => Promise<Result>): Promise<Result> {
  const outer = overlay;
  overlay = inner;
  try {
    return await run();
  } finally {
    overlay = outer;
    for (const folder of folders.values()) folder.distrust();
  }
}
