import { GoSyntaxError, parse } from "../syntax/parse.js";
import { type Constraint, constraintOf } from "./constraint.js";
import { type Exports, exportsOf, NO_EXPORTS } from "./exports.js";
import { parseHeader } from "./header.js";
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

interface Heading {
  readonly packageName: string | undefined;
  readonly constraint: Constraint | undefined;
  readonly imports: readonly string[];
}

/** One text of one file. Each fact about it is worked out once, when first asked for. */
export class Source {
  readonly isTest: boolean;
  isInPackage = false;
  #heading: Heading | undefined;
  #parsed: GoFile | GoSyntaxError | undefined;
  /** An imported file is cached for long, so its tree lasts only while some package holds it. */
  #weaklyParsed: WeakRef<GoFile | GoSyntaxError> | undefined;
  #mayUseChannels: boolean | undefined;
  #exports: Exports | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    private readonly role: "linted" | "imported" = "linted",
  ) {
    this.isTest = path.endsWith("_test.go");
  }

  /** Absent if the file does not begin with a package clause. */
  get packageName(): string | undefined {
    return this.#readHeading().packageName;
  }

  get constraint(): Constraint | undefined {
    return this.#readHeading().constraint;
  }

  get imports(): readonly string[] {
    return this.#readHeading().imports;
  }

  get parsed(): GoFile | GoSyntaxError {
    if (this.role === "linted") return (this.#parsed ??= this.#parse());
    const parsed = this.#weaklyParsed?.deref() ?? this.#parse();
    this.#weaklyParsed = new WeakRef(parsed);
    return parsed;
  }

  get mayUseChannels(): boolean {
    return (this.#mayUseChannels ??= attempt(mentionsChannels, this.text) !== false);
  }

  get exports(): Exports {
    if (this.#exports) return this.#exports;
    const { parsed } = this;
    return (this.#exports = parsed instanceof GoSyntaxError ? NO_EXPORTS : exportsOf(parsed.tree));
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

  #parse(): GoFile | GoSyntaxError {
    const { path, text, isTest, constraint } = this;
    const source = this.role === "imported" ? { path, text, imported: true } : { path, text };
    return attempt(() => ({ source, tree: parse(text), isTest, constraint }), text);
  }

  #readHeading(): Heading {
    if (this.#heading) return this.#heading;
    const header = attempt(parseHeader, this.text);
    return (this.#heading =
      header instanceof GoSyntaxError
        ? { packageName: undefined, constraint: undefined, imports: [] }
        : { packageName: header.packageName, constraint: constraintOf(this.path, header), imports: header.imports });
  }
}
