/** Finds where names and literals end. Common forms take a loop, and only rare ones a regular expression. */
import { GoSyntaxError } from "./error.js";

export const TAB = 9;
export const NEWLINE = 10;
export const RETURN = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const APOSTROPHE = 39;
export const STAR = 42;
export const DOT = 46;
export const SLASH = 47;
export const BACKTICK = 96;
const ZERO = 48;
const BACKSLASH = 92;
const UNDERSCORE = 95;
const LOWER_A = 97;
const LOWER_F = 102;
const LOWER_X = 120;
const LOWER_Z = 122;
const CASE_BIT = 32;

export function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

export function isLetter(code: number): boolean {
  return ((code | CASE_BIT) >= LOWER_A && (code | CASE_BIT) <= LOWER_Z) || code === UNDERSCORE;
}

function isHexDigit(code: number): boolean {
  return isDigit(code) || ((code | CASE_BIT) >= LOWER_A && (code | CASE_BIT) <= LOWER_F);
}

/** The end of a match of a sticky pattern, or `start` if there is none. */
function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

const unicodeName = /[\p{L}_][\p{L}\p{Nd}_]*/uy;

/** Gives `start` if no name starts there. */
export function endOfName(text: string, start: number): number {
  let end = start;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (code > 127) return endOfMatch(unicodeName, text, start);
    if (!isLetter(code) && !isDigit(code)) break;
  }
  return end;
}

/** The end of a plain decimal or hexadecimal integer, or `start` if the number has any other form. */
export function endOfPlainInteger(text: string, start: number): number {
  let end = start + 1;
  if (text.charCodeAt(start) !== ZERO) {
    while (isDigit(text.charCodeAt(end))) end++;
  } else if (text.charCodeAt(end) === LOWER_X && isHexDigit(text.charCodeAt(end + 1))) {
    end += 2;
    while (isHexDigit(text.charCodeAt(end))) end++;
  }
  const next = text.charCodeAt(end);
  return isLetter(next) || isDigit(next) || next === DOT ? start : end;
}

const numberLike =
  /0x[\da-f_]*(?:\.[\da-f_]*)?(?:p[+-]?[\d_]*)?i?|0[bo][\d_]*i?|[\d_]*(?:\.[\d_]*)?(?:e[+-]?[\d_]*)?i?/iy;
const misplacedUnderscore = /^0x.*(?:[^\da-fx]_|_(?![\da-f]))|^(?!0x).*(?:[^\dbo]_|_(?!\d))/i;
const integer = /^(?:0x[\da-f]+|0b[01]+|0o?[0-7]+|0|[1-9]\d*)$/i;
const float = /^(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|0x(?:[\da-f]+(?:\.[\da-f]*)?|\.[\da-f]+)p[+-]?\d+)$/i;

export function endOfNumber(text: string, start: number): number {
  return endOfMatch(numberLike, text, start);
}

export function kindOfNumber(text: string, start: number, end: number): "INT" | "FLOAT" | "IMAG" {
  const literal = text.slice(start, end);
  if (!misplacedUnderscore.test(literal)) {
    const digits = literal.replaceAll("_", "");
    if (integer.test(digits)) return "INT";
    if (float.test(digits) && /\D/.test(digits)) return "FLOAT";
    const magnitude = digits.slice(0, -1);
    if (digits.endsWith("i") && (integer.test(magnitude) || float.test(magnitude))) return "IMAG";
  }
  throw new GoSyntaxError("Malformed number.", start);
}

const escape = /\\(?:[abfnrtv\\]|[0-3][0-7]{2}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})/y;

function endOfEscape(text: string, start: number, quote: number): number {
  if (text.charCodeAt(start + 1) === quote) return start + 2;
  const end = endOfMatch(escape, text, start);
  if (end === start) throw new GoSyntaxError("Unknown escape sequence.", start);
  return end;
}

export function endOfString(text: string, start: number): number {
  let end = start + 1;
  while (end < text.length) {
    const code = text.charCodeAt(end);
    if (code === QUOTE) return end + 1;
    if (code === NEWLINE) break;
    end = code === BACKSLASH ? endOfEscape(text, end, QUOTE) : end + 1;
  }
  throw new GoSyntaxError("This string is never closed.", start);
}

export function endOfRawString(text: string, start: number): number {
  const close = text.indexOf("`", start + 1);
  if (close < 0) throw new GoSyntaxError("This raw string is never closed.", start);
  return close + 1;
}

export function endOfRune(text: string, start: number): number {
  const code = text.codePointAt(start + 1) ?? NEWLINE;
  const close = code === BACKSLASH ? endOfEscape(text, start + 1, APOSTROPHE) : start + (code > 0xffff ? 3 : 2);
  if (code === NEWLINE || code === APOSTROPHE || text.charCodeAt(close) !== APOSTROPHE) {
    throw new GoSyntaxError("A rune literal must hold exactly one character.", start);
  }
  return close + 1;
}
