import { dirname, isAbsolute, join, resolve } from "node:path";
import { readManifest } from "./disk.js";

/** What the go command assumes of a go.mod with no `go` line. */
const DEFAULT_GO_VERSION = 16;
/** Since this release, `Stop` and `Reset` take back a value that a timer has sent and nobody has received. */
const FIRST_VERSION_WITH_SYNCHRONOUS_TIMERS = 23;

/** What go.mod and go.work say about the packages of a folder. Plain data. */
export interface Module {
  /** The minor version in the `go` line, such as 22 for `go 1.22.3`. */
  readonly goVersion: number;
  /** A timer's channel keeps its value through `Stop` and `Reset`. */
  readonly hasBufferedTimers: boolean;
  /** The modules whose source is at hand: this one, those of its workspace, and its local replacements. */
  readonly local: readonly LocalModule[];
}

interface LocalModule {
  readonly path: string;
  readonly folder: string;
}

/** A go.mod or a go.work. Each directive is a list of words that begins with its verb. */
interface Manifest {
  readonly folder: string;
  readonly directives: readonly (readonly string[])[];
}

/** `undefined` outside a module. */
export function moduleOf(folder: string): Module | undefined {
  const own = nearestManifest(folder, "go.mod");
  if (!own) return undefined;
  const workspace = nearestManifest(own.folder, "go.work");
  const used = workspace ? argumentsOf(workspace, "use").map(([path = ""]) => resolve(workspace.folder, path)) : [];
  const isInWorkspace = workspace !== undefined && used.includes(own.folder);
  const modules = isInWorkspace ? used.flatMap((each) => manifestIn(each, "go.mod") ?? []) : [own];
  const main = isInWorkspace ? workspace : own;
  const timerSetting = argumentsOf(main, "godebug").find(([setting]) => setting?.startsWith("asynctimerchan="))?.[0];
  return {
    goVersion: versionOf(own),
    hasBufferedTimers: timerSetting
      ? !timerSetting.endsWith("=0")
      : versionOf(main) < FIRST_VERSION_WITH_SYNCHRONOUS_TIMERS,
    local: [
      ...modules.flatMap((each) => argumentsOf(each, "module").map(([path = ""]) => ({ path, folder: each.folder }))),
      ...[...new Set([main, ...modules])].flatMap(localReplacements),
    ],
  };
}

/** Where the source of an imported package would be, if it is in one of the local modules. */
export function folderOfImport({ local }: Module, importPath: string): string | undefined {
  const owners = local.filter(({ path }) => importPath === path || importPath.startsWith(`${path}/`));
  const [owner] = owners.sort((a, b) => b.path.length - a.path.length);
  if (!owner) return undefined;
  let { folder } = owner;
  for (const name of importPath.slice(owner.path.length).split("/").slice(1)) {
    if (name === "" || name.startsWith(".") || name.includes("\\")) return undefined;
    folder = join(folder, name);
    // A nested module is fetched like any other, at a version that need not be this one.
    if (readManifest(join(folder, "go.mod")) !== undefined) return undefined;
  }
  return folder;
}

function versionOf(manifest: Manifest): number {
  const minor = /^1\.(\d+)/.exec(argumentsOf(manifest, "go")[0]?.[0] ?? "")?.[1];
  return minor === undefined ? DEFAULT_GO_VERSION : Number(minor);
}

/** As in `replace example.com/lib v1.2.0 => ../lib`. */
function localReplacements(manifest: Manifest): LocalModule[] {
  return argumentsOf(manifest, "replace").flatMap((words) => {
    const [path = "", target = ""] = [words[0], words[words.indexOf("=>") + 1]];
    const isLocal = /^\.\.?(?:[/\\]|$)/.test(target) || isAbsolute(target);
    return isLocal ? [{ path, folder: resolve(manifest.folder, target) }] : [];
  });
}

function argumentsOf({ directives }: Manifest, verb: string): string[][] {
  return directives.filter(([first]) => first === verb).map((words) => words.slice(1));
}

function nearestManifest(folder: string, name: string): Manifest | undefined {
  return manifestIn(folder, name) ?? (dirname(folder) === folder ? undefined : nearestManifest(dirname(folder), name));
}

function manifestIn(folder: string, name: string): Manifest | undefined {
  const text = readManifest(join(folder, name));
  return text === undefined ? undefined : { folder, directives: directivesIn(text) };
}

/** The last text is kept, since every folder of a module asks about the same long go.mod. */
let latest: { readonly text: string; readonly directives: string[][] } | undefined;

/** A line inside `verb ( ... )` is given with its verb. */
function directivesIn(text: string): string[][] {
  if (latest?.text === text) return latest.directives;
  const directives: string[][] = [];
  let block: string[] = [];
  for (const line of text.split("\n")) {
    const tokens = line.match(/\/\/.*|"[^"]*"|`[^`]*`|[()]|=>|(?:(?!\/\/|=>)[^\s()])+/g) ?? [];
    const words = tokens.filter((token) => !token.startsWith("//")).map((token) => token.replace(/^["`]|["`]$/g, ""));
    if (words.at(-1) === "(") block = words.slice(0, 1);
    else if (words.at(-1) === ")") block = [];
    else if (words.length > 0) directives.push([...block, ...words]);
  }
  latest = { text, directives };
  return directives;
}
