import { GoSyntaxError, parse, parsePackageName } from "../syntax/parse.js";
import { mentionsChannels } from "./mentions.js";
import type { GoFile } from "./package.js";

function attempt<Result>(read: (text: string) => Result, text: string): Result | GoSyntaxError {
  try {
    return read(text);
  } catch (error) {
    if (error instanceof GoSyntaxError) return error;
    throw error;
  }
}

/** One text of one file. Each fact about it is worked out once, when first asked for. */
export class Source {
  readonly isTest: boolean;
  isInPackage = false;
  #packageName: string | GoSyntaxError | undefined;
  #parsed: GoFile | GoSyntaxError | undefined;
  #mayUseChannels: boolean | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.isTest = path.endsWith("_test.go");
  }

  /** Absent if the file does not begin with a package clause. */
  get packageName(): string | undefined {
    this.#packageName ??= attempt(parsePackageName, this.text);
    return typeof this.#packageName === "string" ? this.#packageName : undefined;
  }

  get parsed(): GoFile | GoSyntaxError {
    const { path, isTest } = this;
    return (this.#parsed ??= attempt((text) => ({ source: { path, text }, tree: parse(text), isTest }), this.text));
  }

  get mayUseChannels(): boolean {
    return (this.#mayUseChannels ??= attempt(mentionsChannels, this.text) !== false);
  }

  /** Lets go of the tree, unless a package holds it. */
  release(): void {
    if (!this.isInPackage) this.#parsed = undefined;
  }

  /** Throws the syntax error if there is one. */
  toFile(): GoFile {
    const { parsed } = this;
    if (parsed instanceof GoSyntaxError) throw parsed;
    return parsed;
  }
}
