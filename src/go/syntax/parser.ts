import type { BasicLit, FuncLit, Ident } from "./ast.js";
import { GoSyntaxError } from "./error.js";
import { Scanner } from "./scanner.js";
import type { Token } from "./tokens.js";

const MAX_DEPTH = 1000;

/** Shared by every empty list in every tree. */
export const none: readonly never[] = [];

/** An array grown by `push` keeps spare room, which would be a third of a tree's memory. */
export function trimmed<Item>(items: Item[]): readonly Item[] {
  return items.length === 0 ? none : items.slice();
}

/** The state that the grammar's functions share. Parsing stops at the first error. */
export class Parser extends Scanner {
  /** Directly in the header of an `if`, `for` or `switch`, where `T {` opens the body and not a literal. */
  inHeader = false;
  depth = 0;
  readonly funcLits: FuncLit[] = [];

  /** A method, since TypeScript would take `token` to be unchanged by `next`. */
  at(token: Token): boolean {
    return this.token === token;
  }

  eat(token: Token): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  /** Consumes a token and gives its offset. */
  expect(token: Token): number {
    const { start } = this;
    if (!this.eat(token)) throw this.expected(`'${token}'`);
    return start;
  }

  /** Whether a list has another item. If not, consumes the closing bracket. */
  continues(close: ")" | "]" | "}"): boolean {
    if (this.eat(",")) return !this.eat(close);
    if (!this.eat(close)) throw this.expected(`',' or '${close}'`);
    return false;
  }

  /** Consumes the end of a statement or declaration, which may be left out before a closing bracket. */
  terminator(): void {
    if (!this.eat(";") && !this.at("}") && !this.at(")")) throw this.expected("';' or a new line");
  }

  ident(): Ident {
    if (!this.at("IDENT")) throw this.expected("a name");
    const { start, end } = this;
    this.next();
    return { type: "Ident", start, end, name: this.text.slice(start, end) };
  }

  identList(first: Ident): readonly Ident[] {
    const names = [first];
    while (this.eat(",")) names.push(this.ident());
    return names.length === 1 ? names : trimmed(names);
  }

  literal(kind: BasicLit["kind"]): BasicLit {
    const { start, end } = this;
    this.next();
    return { type: "BasicLit", start, end, kind, value: this.text.slice(start, end) };
  }

  /** Goes one level deeper, and gives the depth to restore. The limit keeps every recursive pass within the stack. */
  descend(): number {
    if (this.depth >= MAX_DEPTH) {
      throw new GoSyntaxError("This code is nested more than 1,000 deep, which is too deep to lint.", this.start);
    }
    return this.depth++;
  }

  expected(what: string): GoSyntaxError {
    return new GoSyntaxError(`Expected ${what}, found ${this.describeToken()}.`, this.start);
  }

  private describeToken(): string {
    if (this.start === this.text.length) return "the end of the file";
    if (this.start === this.end) return "a new line";
    if (this.at("STRING")) return "a string";
    if (this.at("CHAR")) return "a rune";
    return `'${this.text.slice(this.start, Math.min(this.end, this.start + 40))}'`;
  }
}
