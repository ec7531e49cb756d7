import { isDeepStrictEqual } from "node:util";
import { GoSyntaxError } from "../syntax/parse.js";
import { type Build, Builds } from "./builds.js";
import { Imports, mentionsImportedChannels, type Texts } from "./imports.js";
import type { Module } from "./module.js";
import type { GoFile, GoPackage } from "./package.js";
import type { Source } from "./source.js";
import type { Target } from "./target.js";

/** What a package depends on besides its own files. A new object means that any of it may have changed. */
export interface Surroundings {
  readonly module: Module | undefined;
  readonly texts: Texts;
}

/** The sources that make up one package, with or without its tests. They are parsed only if the package is wanted. */
export class View {
  readonly #name: string;
  readonly #members: readonly Source[];
  /** No file that might belong to the package was left out. */
  readonly #isWhole: boolean;
  #mayUseChannels: boolean | undefined;
  readonly #mentions = new WeakMap<RegExp, boolean>();
  #allFiles: GoPackage | undefined;
  #builds: { readonly target: Target; readonly builds: Builds } | undefined;
  /** The package of each build, by its configuration and its files. */
  readonly #packages = new Map<string, GoPackage>();
  #surroundings: Surroundings | undefined;
  #importsChannels: boolean | undefined;

  constructor(sources: readonly Source[], linted: Source, withTests: boolean, listed: boolean) {
    const candidates = sources.filter(({ isTest }) => withTests || !isTest);
    this.#name = linted.packageName ?? "";
    this.#members = candidates
      .filter(({ packageName }) => packageName === linted.packageName)
      .sort((a, b) => (a.path < b.path ? -1 : 1));
    this.#isWhole = listed && candidates.every(({ packageName }) => packageName !== undefined);
  }

  equals(other: View): boolean {
    return (
      this.#isWhole === other.#isWhole &&
      this.#members.length === other.#members.length &&
      this.#members.every((member, i) => member === other.#members[i])
    );
  }

  mayUseChannels(surroundings: Surroundings): boolean {
    if ((this.#mayUseChannels ??= this.#members.some((member) => member.mayUseChannels))) return true;
    this.#catchUp(surroundings);
    const { module, texts } = surroundings;
    return (this.#importsChannels ??= module !== undefined && mentionsImportedChannels(this.#members, module, texts));
  }

  mentions(pattern: RegExp): boolean {
    const found = this.#mentions.get(pattern) ?? this.#members.some(({ text }) => pattern.test(text));
    this.#mentions.set(pattern, found);
    return found;
  }

  /** Every file, whatever builds it is in. */
  allFiles(surroundings: Surroundings): GoPackage {
    this.#catchUp(surroundings);
    if (this.#allFiles) return this.#allFiles;
    for (const member of this.#members) member.isInPackage = true;
    const files = this.#members.flatMap(({ parsed }) => (parsed instanceof GoSyntaxError ? [] : [parsed]));
    const incomplete = !this.#isWhole || files.length < this.#members.length;
    const { goVersion, hasBufferedTimers } = surroundings.module ?? {};
    return (this.#allFiles = { name: this.#name, files, goVersion, hasBufferedTimers, incomplete });
  }

  buildsOf(file: GoFile, target: Target, surroundings: Surroundings): GoPackage[] {
    const allFiles = this.allFiles(surroundings);
    if (!this.#builds || !isDeepStrictEqual(this.#builds.target, target)) {
      const usingChannels = new Set(this.#members.filter((each) => each.mayUseChannels).map(({ parsed }) => parsed));
      this.#builds = { target, builds: new Builds(allFiles.files, (each) => usingChannels.has(each), target) };
    }
    const { builds } = this.#builds;
    return builds.of(file).map((build) => this.#packageOf(build, builds, allFiles, surroundings));
  }

  #packageOf(build: Build, builds: Builds, allFiles: GoPackage, { module, texts }: Surroundings): GoPackage {
    const { configuration, files, isDoubtful } = build;
    const key = JSON.stringify([configuration, isDoubtful, files.map((file) => allFiles.files.indexOf(file))]);
    let pkg = this.#packages.get(key);
    if (!pkg) {
      const imports = module && new Imports(module, configuration, texts);
      pkg = {
        ...allFiles,
        files,
        ...builds.variantOf(build),
        incomplete: allFiles.incomplete || isDoubtful,
        imports,
        build: key,
      };
      this.#packages.set(key, pkg);
    }
    return pkg;
  }

  /** Forgets whatever rests on a go.mod or an imported package that has changed. */
  #catchUp(surroundings: Surroundings): void {
    if (surroundings === this.#surroundings) return;
    if (!isDeepStrictEqual(surroundings.module, this.#surroundings?.module)) {
      this.#allFiles = undefined;
      this.#packages.clear();
    }
    for (const [key, { imports }] of this.#packages) {
      if (imports?.catchUp(surroundings.texts) === "changed") this.#packages.delete(key);
    }
    this.#importsChannels = undefined;
    this.#surroundings = surroundings;
  }
}
