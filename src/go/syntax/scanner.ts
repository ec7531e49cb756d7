import type { Comment } from "./ast.js";
import { GoSyntaxError } from "./error.js";
import {
  APOSTROPHE,
  BACKTICK,
  DOT,
  endOfName,
  endOfNumber,
  endOfPlainInteger,
  endOfRawString,
  endOfRune,
  endOfString,
  isDigit,
  isLetter,
  kindOfNumber,
  NEWLINE,
  QUOTE,
  RETURN,
  SLASH,
  SPACE,
  STAR,
  TAB,
} from "./literals.js";
import { isAt, keywordAt, symbolsByFirstCharacter, type Token } from "./tokens.js";

/** Holds one token at a time. A semicolon that Go inserts at the end of a line has no width. */
export class Scanner {
  token: Token = ";";
  start = 0;
  end = 0;
  /** Where the token before this one ends, and so where a node that was just parsed ends. */
  previousEnd = 0;
  readonly comments: Comment[] = [];
  /** A line break after the current token ends the statement. */
  private mayEndStatement = false;

  constructor(readonly text: string) {
    if (text.startsWith("\uFEFF")) this.end = 1;
    this.next();
  }

  next(): void {
    const { text } = this;
    let at = (this.previousEnd = this.end);
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code === SPACE || code === TAB || code === RETURN) {
        at++;
      } else if (code === NEWLINE) {
        if (this.mayEndStatement) break;
        at++;
      } else if (code === SLASH && text.charCodeAt(at + 1) === SLASH) {
        at = this.lineComment(at);
      } else if (code === SLASH && text.charCodeAt(at + 1) === STAR) {
        const end = this.endOfBlockComment(at);
        const value = text.slice(at + 2, end - 2);
        if (this.mayEndStatement && value.includes("\n")) break;
        this.comments.push({ type: "Block", start: at, end, value });
        at = end;
      } else {
        this.start = at;
        this.scanToken(code);
        return;
      }
    }
    this.start = at;
    this.set(this.mayEndStatement ? ";" : "EOF", at, false);
  }

  private set(token: Token, end: number, mayEndStatement: boolean): void {
    this.token = token;
    this.end = end;
    this.mayEndStatement = mayEndStatement;
  }

  private scanToken(code: number): void {
    const { text, start } = this;
    if (isLetter(code) || code > 127) this.scanWord();
    else if (isDigit(code)) this.scanInteger();
    else if (code === QUOTE) this.set("STRING", endOfString(text, start), true);
    else if (code === BACKTICK) this.set("STRING", endOfRawString(text, start), true);
    else if (code === APOSTROPHE) this.set("CHAR", endOfRune(text, start), true);
    else if (code === DOT && isDigit(text.charCodeAt(start + 1))) this.scanNumber();
    else this.scanSymbol(code);
  }

  private scanWord(): void {
    const end = endOfName(this.text, this.start);
    if (end === this.start) throw this.strayCharacter();
    const word = keywordAt(this.text, this.start, end);
    if (word === undefined) this.set("IDENT", end, true);
    else this.set(word, end, word === "return" || word === "break" || word === "continue" || word === "fallthrough");
  }

  private scanInteger(): void {
    const end = endOfPlainInteger(this.text, this.start);
    if (end === this.start) this.scanNumber();
    else this.set("INT", end, true);
  }

  private scanNumber(): void {
    const end = endOfNumber(this.text, this.start);
    this.set(kindOfNumber(this.text, this.start, end), end, true);
  }

  private scanSymbol(code: number): void {
    for (const symbol of symbolsByFirstCharacter[code] ?? []) {
      if (symbol.length > 1 && !isAt(this.text, this.start, symbol)) continue;
      const closes = symbol === ")" || symbol === "}" || symbol === "]" || symbol === "++" || symbol === "--";
      this.set(symbol, this.start + symbol.length, closes);
      return;
    }
    throw this.strayCharacter();
  }

  private lineComment(start: number): number {
    const { text } = this;
    let end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    if (text.charCodeAt(end - 1) === RETURN) end--;
    this.comments.push({ type: "Line", start, end, value: text.slice(start + 2, end) });
    return end;
  }

  private endOfBlockComment(start: number): number {
    const close = this.text.indexOf("*/", start + 2);
    if (close < 0) throw new GoSyntaxError("This comment is never closed.", start);
    return close + 2;
  }

  private strayCharacter(): GoSyntaxError {
    const code = this.text.codePointAt(this.start) ?? 0;
    if (code === 0xfffd) return new GoSyntaxError("The file is not valid UTF-8, as Go source must be.", this.start);
    const character = String.fromCodePoint(code);
    const shown = /[\p{L}\p{N}\p{P}\p{S}]/u.test(character) ? ` '${character}'` : "";
    const number = code.toString(16).toUpperCase().padStart(4, "0");
    return new GoSyntaxError(`Unexpected character U+${number}${shown}.`, this.start);
  }
}
