import type { SourceFile } from "../../model/place.js";
import { GoSyntaxError, parse, parsePackageName } from "../syntax/parse.js";
import type { GoFile } from "./package.js";

/** A file can use a channel only with one of these, unless all it does is range over one that a sibling made. */
const channelSyntax = /<-|\bchan\b|(?<![.\w])close\s*\(/;
const libraryChannel = /\.(?:Tick|NewTicker|NewTimer)\(|\btime\.After\(|\brange\b.{1,200}\.(?:Done\(|C\b)/;
const goStatement = /(?:^|[{;:])[ \t]*go[\s(]/m;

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
    const source: SourceFile = { path: this.path, text: this.text };
    return (this.#parsed ??= attempt((text) => ({ source, tree: parse(text), isTest: this.isTest }), this.text));
  }

  /** In a command a `go` statement is enough, since `main` may fail to wait for it. */
  get mayUseChannels(): boolean {
    return (this.#mayUseChannels ??=
      channelSyntax.test(this.text) ||
      libraryChannel.test(this.text) ||
      (this.packageName === "main" && goStatement.test(this.text)));
  }

  /** Throws the syntax error if there is one. */
  toFile(): GoFile {
    const { parsed } = this;
    if (parsed instanceof GoSyntaxError) throw parsed;
    return parsed;
  }
}
