import { GoSyntaxError } from "../syntax/parse.js";
import { Clashes } from "./clashes.js";
import type { GoFile, GoPackage } from "./package.js";
import type { Source } from "./source.js";

/** The sources that make up one package, with or without its tests. They are parsed only if the package is wanted. */
export class View {
  readonly #name: string;
  readonly #members: readonly Source[];
  /** No file that might belong to the package was left out. */
  readonly #whole: boolean;
  #mayUseChannels: boolean | undefined;
  readonly #mentions = new WeakMap<RegExp, boolean>();
  #shared: GoPackage | undefined;
  #clashes: Clashes | undefined;
  /** Only the file that it was made for can use it, so the latest is enough. */
  #own: GoPackage | undefined;

  constructor(sources: readonly Source[], linted: Source, withTests: boolean, listed: boolean) {
    const candidates = sources.filter(({ isTest }) => withTests || !isTest);
    this.#name = linted.packageName ?? "";
    this.#members = candidates
      .filter(({ packageName }) => packageName === linted.packageName)
      .sort((a, b) => (a.path < b.path ? -1 : 1));
    this.#whole = listed && candidates.every(({ packageName }) => packageName !== undefined);
  }

  equals(other: View): boolean {
    return (
      this.#whole === other.#whole &&
      this.#members.length === other.#members.length &&
      this.#members.every((member, i) => member === other.#members[i])
    );
  }

  get mayUseChannels(): boolean {
    return (this.#mayUseChannels ??= this.#members.some((member) => member.mayUseChannels));
  }

  mentions(pattern: RegExp): boolean {
    const found = this.#mentions.get(pattern) ?? this.#members.some(({ text }) => pattern.test(text));
    this.#mentions.set(pattern, found);
    return found;
  }

  packageFor(linted: Source, goVersion: number | undefined): GoPackage {
    const file = linted.toFile();
    const shared = this.#sharedPackage(goVersion);
    if (this.#own?.preferred === file) return this.#own;
    if (!linted.mayUseChannels && !declaresMain(file)) return shared;
    const rivals = (this.#clashes ??= new Clashes(shared.files)).rivalsOf(file);
    if (rivals.size === 0) return shared;
    return (this.#own = { ...shared, files: shared.files.filter((other) => !rivals.has(other)), preferred: file });
  }

  #sharedPackage(goVersion: number | undefined): GoPackage {
    if (this.#shared && this.#shared.goVersion === goVersion) return this.#shared;
    for (const member of this.#members) member.isInPackage = true;
    const files = this.#members.flatMap(({ parsed }) => (parsed instanceof GoSyntaxError ? [] : [parsed]));
    const incomplete = !this.#whole || files.length < this.#members.length;
    this.#own = undefined;
    return (this.#shared = { name: this.#name, files, preferred: undefined, goVersion, incomplete });
  }
}

function declaresMain({ tree }: GoFile): boolean {
  return tree.decls.some((decl) => decl.type === "FuncDecl" && !decl.recv && decl.name.name === "main");
}
