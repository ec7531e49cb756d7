/** The packages that an import leads to within a module or a workspace. Each is read when it is first asked about. */
import { isDeepStrictEqual } from "node:util";
import type { FuncDecl } from "../syntax/ast.js";
import { GoSyntaxError } from "../syntax/parse.js";
import { type Configuration, satisfies } from "./configuration.js";
import { listGoFiles, readGoFile, type Reading } from "./disk.js";
import { type ChannelExports, channelExportsOf, channelFunctionsOf, mayMention } from "./exports.js";
import { folderOfImport, type Module, moduleOf } from "./module.js";
import type { GoFile, GoPackage } from "./package.js";
import { Source } from "./source.js";

/** Texts that stand in for the files at their paths. */
export type Texts = ReadonlyMap<string, string>;

/** The imports of one build of one package, and theirs in turn. They stay as they were when first read. */
export class Imports {
  readonly #byPath = new Map<string, Import | undefined>();

  constructor(
    private readonly module: Module,
    readonly configuration: Configuration,
    private texts: Texts,
  ) {}

  /** `undefined` when its source is not at hand. */
  get(importPath: string): Import | undefined {
    if (!this.#byPath.has(importPath)) this.#byPath.set(importPath, this.#read(importPath));
    return this.#byPath.get(importPath);
  }

  /** Compares what has been read so far with the disk and with these texts, which later reads will use. */
  catchUp(texts: Texts): "changed" | "same" {
    this.texts = texts;
    for (const [importPath, known] of this.#byPath) {
      const fresh = this.#read(importPath);
      if (known ? !fresh || !known.equals(fresh) : fresh) return "changed";
    }
    return "same";
  }

  #read(importPath: string): Import | undefined {
    const folder = folderOfImport(this.module, importPath);
    const all = folder === undefined ? [] : sourcesIn(folder, this.texts);
    const sources = all.filter(({ constraint }) => satisfies(this.configuration, constraint));
    const name = sources[0]?.packageName;
    // The go command would refuse a folder of several packages, or with a file that has no package clause.
    if (folder === undefined || name === undefined || sources.some((each) => each.packageName !== name))
      return undefined;
    return new Import(this, folder, name, sources);
  }
}

/** One imported package. Its files are parsed only as far as the questions need. */
export class Import {
  #channelExports: ChannelExports | undefined;
  #loaded: { readonly pkg: GoPackage; readonly module: Module | undefined } | undefined;

  constructor(
    private readonly imports: Imports,
    private readonly folder: string,
    readonly name: string,
    private readonly sources: readonly Source[],
  ) {}

  get channelExports(): ChannelExports {
    return (this.#channelExports ??= channelExportsOf(this.sources));
  }

  /** The declaration of a top-level function, from a parse of its file alone. */
  functionNamed(name: string): { readonly file: GoFile; readonly decl: FuncDecl } | undefined {
    // The name follows `func`, or else a comment.
    const mayDeclare = new RegExp(`\\bfunc\\s*(?:${name}(?!\\w)|/[/*])`);
    for (const { parsed: file } of this.sources.filter(({ text }) => mayDeclare.test(text))) {
      if (file instanceof GoSyntaxError) continue;
      const decl = file.tree.decls.find((each) => each.type === "FuncDecl" && !each.recv && each.name.name === name);
      if (decl?.type === "FuncDecl") return { file, decl };
    }
    return undefined;
  }

  /** It counts as incomplete, since no run includes its `init` functions or its other importers. */
  get package(): GoPackage {
    if (this.#loaded) return this.#loaded.pkg;
    const files = this.sources.flatMap(({ parsed }) => (parsed instanceof GoSyntaxError ? [] : [parsed]));
    const module = moduleOf(this.folder);
    const { goVersion, hasBufferedTimers } = module ?? {};
    const pkg = { name: this.name, files, goVersion, hasBufferedTimers, incomplete: true, imports: this.imports };
    this.#loaded = { pkg, module };
    return pkg;
  }

  equals({ sources }: Import): boolean {
    return (
      sources.length === this.sources.length &&
      this.sources.every(({ path, text }, index) => path === sources[index]?.path && text === sources[index].text) &&
      (!this.#loaded || isDeepStrictEqual(this.#loaded.module, moduleOf(this.folder)))
    );
  }
}

/** Whether any of the files may name an imported function that takes or gives a channel, in any build. */
export function mentionsImportedChannels(sources: readonly Source[], module: Module, texts: Texts): boolean {
  return [...new Set(sources.flatMap(({ imports }) => imports))].some((importPath) => {
    const folder = folderOfImport(module, importPath);
    if (folder === undefined) return false;
    const namesFunction = mayMention(channelFunctionsOf(channelExportsOf(sourcesIn(folder, texts))));
    return sources.some(({ imports, text }) => imports.includes(importPath) && namesFunction(text));
  });
}

/** The files of imported folders are kept up to this length in all, since many packages import the same few. */
const MAX_CACHED_TEXT = 24_000_000;

interface Entry {
  readonly reading: Reading;
  readonly source: Source;
}

/** By path. The least recently used comes first. */
const cache = new Map<string, Entry>();
let cachedText = 0;

/** The files that are not tests, as they are now. */
function sourcesIn(folder: string, texts: Texts): Source[] {
  return (listGoFiles(folder, "import") ?? []).flatMap((path) => {
    const known = cache.get(path);
    const text = texts.get(path);
    const reading = text === undefined ? readGoFile(path, known?.reading) : { text, stamp: undefined };
    if (!reading) return [];
    const source = known?.source.text === reading.text ? known.source : new Source(path, reading.text, "imported");
    remember({ reading, source });
    return [source];
  });
}

function remember(entry: Entry): void {
  const forget = (path: string): void => {
    cachedText -= cache.get(path)?.source.text.length ?? 0;
    cache.delete(path);
  };
  forget(entry.source.path);
  if (cachedText > MAX_CACHED_TEXT) {
    // Half at a time, since finding the first key of a map with many deleted ones is slow.
    for (const path of cache.keys()) if (cachedText > MAX_CACHED_TEXT / 2) forget(path);
  }
  cache.set(entry.source.path, entry);
  cachedText += entry.source.text.length;
}
