/** The patterns that a user writes: globs that choose files, and exclusions. */
import path from "node:path";
import { braceExpand, Minimatch } from "minimatch";
import { isInside } from "../text.js";
import { type EntryKind, parsePatterns } from "./gitignore.js";

export interface Glob {
  /** The folder that holds every match. */
  readonly base: string;
  readonly matches: (entry: string, kind: EntryKind) => boolean;
}

/** One glob for each choice among the braces. Empty if the text is a plain path. */
export function parseGlobs(text: string): Glob[] {
  const isWild = (pattern: string): boolean => new Minimatch(pattern, { magicalBraces: true }).hasMagic();
  if (!isWild(text)) return [];
  return braceExpand(text).map((pattern) => {
    const names = pattern.split("/");
    const fixed = names.findIndex((name, index) => index === names.length - 1 || isWild(name));
    const base = path.resolve([...names.slice(0, fixed), "."].join("/"));
    // As in a shell, a folder that matches is searched.
    const rest = names.slice(fixed).join("/").replace(/\/$/, "");
    const glob = new Minimatch(`${rest.normalize()}{,/**}`, { dot: true, nocomment: true, nonegate: true });
    return { base, matches: (entry, kind) => glob.match(routeFrom(base, entry), kind === "folder") };
  });
}

export type Exclusion = (entry: string, kind: EntryKind) => boolean;

/** Patterns as in a `.gitignore` in that folder, with the braces, `./` and `/...` that people bring from other tools. */
export function exclusion(folder: string, patterns: readonly string[]): Exclusion {
  if (patterns.length === 0) return () => false;
  const anchored = (pattern: string): string =>
    path.isAbsolute(pattern) && isInside(folder, pattern)
      ? `/${routeFrom(folder, pattern)}`
      : pattern.replace(/^(!?)\.\//, "$1/").replace(/\/\.\.\.$/, "/");
  const parsed = parsePatterns(patterns.flatMap((pattern) => braceExpand(pattern.normalize())).map(anchored));
  return (entry, kind) => {
    const route = routeFrom(folder, entry).replace(/^(?:\.\.(?:\/|$))+/, "");
    return route !== "" && parsed.ignores(kind === "folder" ? `${route}/` : route);
  };
}

/** In one Unicode form, since macOS may spell the accents in a name apart from their letters. */
function routeFrom(folder: string, entry: string): string {
  return path.relative(folder, entry).split(path.sep).join("/").normalize();
}
