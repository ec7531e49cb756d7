import type { Decl } from "../syntax/ast.js";
import { Clashes } from "./clashes.js";
import { type Configuration, configurationFor, satisfies } from "./configuration.js";
import { allOf } from "./constraint.js";
import { hasChannelSyntax, namesIn } from "./mentions.js";
import type { GoFile } from "./package.js";
import type { Target } from "./target.js";

/** Files that are compiled together. */
export interface Build {
  readonly configuration: Configuration;
  /** In order of path. */
  readonly files: readonly GoFile[];
  /** Some file was left out that may belong with these after all. */
  readonly isDoubtful: boolean;
}

/**
 * Chooses which builds of a package to analyse. There are hundreds, so it takes the most ordinary one, and then enough
 * others that each variant of the code that deals with channels is in one of them.
 */
export class Builds {
  readonly #clashes: Clashes;
  readonly #variants: readonly GoFile[];
  readonly #byKey = new Map<string, readonly Build[]>();

  constructor(
    private readonly files: readonly GoFile[],
    usesChannels: (file: GoFile) => boolean,
    private readonly target: Target,
  ) {
    this.#clashes = new Clashes(files);
    const optional = files.filter((file) => this.#isOptional(file));
    const deciding = filesThatDecide(this.#clashes, files.filter(usesChannels));
    this.#variants = optional.filter((file) => usesChannels(file) || declaresMain(file) || deciding.has(file));
  }

  /** The builds in which to look for a file's faults. Two calls may give equal builds. */
  of(file: GoFile): readonly Build[] {
    if (!this.#variants.includes(file)) return this.#covering([]).filter(({ files }) => files.includes(file));
    const builds = this.#covering([file]);
    return builds.length > 0 ? builds : this.#alone(file);
  }

  #isOptional(file: GoFile): boolean {
    return file.constraint !== undefined || this.#clashes.rivalsOf(file).size > 0;
  }

  /** Builds that all have the required files, and between them have every variant that can be built with those. */
  #covering(required: readonly GoFile[]): readonly Build[] {
    const key = required.map(({ source }) => source.path).join();
    const known = this.#byKey.get(key);
    if (known) return known;
    const builds: Build[] = [];
    // No code outside a test file leads into it, so a test that replaces nothing matters only when it is linted.
    const variants = this.#variants.filter((file) => !file.isTest || this.#clashes.rivalsOf(file).size > 0);
    for (const variant of [undefined, ...variants]) {
      if (variant && builds.some(({ files }) => files.includes(variant))) continue;
      const build = this.#buildWith(variant ? [...required, variant] : required);
      if (build) builds.push(build);
    }
    this.#byKey.set(key, builds);
    return builds;
  }

  #buildWith(required: readonly GoFile[]): Build | undefined {
    const clashesWith = (file: GoFile, others: Iterable<GoFile>): boolean => {
      const rivals = this.#clashes.rivalsOf(file);
      return rivals.size > 0 && [...others].some((other) => rivals.has(other));
    };
    if (required.some((file) => clashesWith(file, required))) return undefined;
    const configuration = configurationFor(allOf(required.flatMap(({ constraint }) => constraint ?? [])), this.target);
    if (!configuration) return undefined;
    const chosen = new Set(required);
    let isDoubtful = false;
    for (const file of this.files.filter(({ constraint }) => satisfies(configuration, constraint))) {
      if (!clashesWith(file, chosen)) chosen.add(file);
      // Each `main` in a folder is a program of its own. Any other clash may be a slip, as in the middle of an edit.
      else isDoubtful ||= !declaresMain(file);
    }
    return { configuration, files: this.files.filter((file) => chosen.has(file)), isDoubtful };
  }

  /** A file that no configuration builds, as with `//go:build ignore`, can still be named to `go run`. */
  #alone(file: GoFile): Build[] {
    const isForOtherTarget = configurationFor(file.constraint ?? allOf([]), {}) !== undefined;
    const configuration = isForOtherTarget ? undefined : configurationFor(allOf([]), this.target);
    const isDoubtful = this.files.some((other) => other !== file && !declaresMain(other));
    return configuration ? [{ configuration, files: [file], isDoubtful }] : [];
  }
}

/** The files with a rival declaration that can change what becomes of a channel, even if they name no channel. */
function filesThatDecide({ byName }: Clashes, channelFiles: readonly GoFile[]): Set<GoFile> {
  if (byName.size === 0) return new Set();
  const concurrent = channelFiles.flatMap(({ tree }) => tree.decls.filter(hasChannelSyntax));
  const used = new Set(concurrent.flatMap((decl) => [...namesIn(decl)]));
  const functions = new Set(concurrent.flatMap((decl) => (decl.type === "FuncDecl" ? decl.name.name : [])));
  const callsConcurrent = (decl: Decl): boolean =>
    decl.type === "FuncDecl" && [...namesIn(decl.body ?? decl.typeExpr)].some((name) => functions.has(name));
  const deciding = [...byName].filter(([name, rivals]) => {
    const isUsed = used.has(name.slice(name.indexOf(".") + 1));
    return rivals.some(({ decl }) => hasChannelSyntax(decl) || callsConcurrent(decl) || (isUsed && isConstant(decl)));
  });
  return new Set(deciding.flatMap(([, rivals]) => rivals.map(({ file }) => file)));
}

/** Such as the size of a buffer, or `func supported() bool { return false }`. */
function isConstant(decl: Decl): boolean {
  if (decl.type === "GenDecl") return decl.tok !== "type";
  const [first] = decl.body?.list ?? [];
  const [result, another] = first?.type === "ReturnStmt" ? first.results : [];
  return (
    !another && (result?.type === "BasicLit" || (result?.type === "Ident" && /^(?:true|false)$/.test(result.name)))
  );
}

function declaresMain({ tree }: GoFile): boolean {
  return tree.decls.some((decl) => decl.type === "FuncDecl" && !decl.recv && decl.name.name === "main");
}
