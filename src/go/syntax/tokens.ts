import type { AssignOperator, BasicLit, BinaryOperator, UnaryOperator } from "./ast.js";

// prettier-ignore
export const keywords = [
  "break", "case", "chan", "const", "continue", "default", "defer", "else", "fallthrough", "for", "func", "go", "goto",
  "if", "import", "interface", "map", "package", "range", "return", "select", "struct", "switch", "type", "var",
] as const;

export type Keyword = (typeof keywords)[number];

type Punctuation = "(" | ")" | "[" | "]" | "{" | "}" | "," | ";" | ":" | "." | "..." | "++" | "--";

/** Tokens are their own spelling, which the engine compares as fast as numbers. */
export type Token =
  "EOF" | "IDENT" | BasicLit["kind"] | Keyword | Punctuation | UnaryOperator | BinaryOperator | AssignOperator;

const ascii = (character: string): number => character.charCodeAt(0);

/** The tokens that start with each ASCII character, longest first. */
export const symbolsByFirstCharacter: readonly (readonly Token[])[] = (() => {
  // prettier-ignore
  const symbols: Token[] = [
    "<<=", ">>=", "&^=", "...",
    ":=", "==", "!=", "<=", ">=", "&&", "||", "<-", "++", "--", "<<", ">>", "&^",
    "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=",
    "(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "=", "+", "-", "*", "/", "%", "&", "|", "^", "<", ">", "!", "~",
  ];
  return Array.from({ length: 128 }, (_, code) => symbols.filter((symbol) => ascii(symbol) === code));
})();

/** No two keywords share their first two letters and their length. */
function keywordSlot(text: string, start: number, length: number): number {
  return ((text.charCodeAt(start) & 31) << 8) | ((text.charCodeAt(start + 1) & 31) << 3) | (length & 7);
}

const keywordsBySlot = new Array<Keyword | undefined>(1 << 13).fill(undefined);
for (const keyword of keywords) keywordsBySlot[keywordSlot(keyword, 0, keyword.length)] = keyword;

export function keywordAt(text: string, start: number, end: number): Keyword | undefined {
  if (end - start < 2) return undefined;
  const keyword = keywordsBySlot[keywordSlot(text, start, end - start)];
  return keyword?.length === end - start && isAt(text, start, keyword) ? keyword : undefined;
}

/** Like `text.startsWith(word, start)`, which is several times slower on short words. */
export function isAt(text: string, start: number, word: string): boolean {
  for (let i = 0; i < word.length; i++) {
    if (text.charCodeAt(start + i) !== word.charCodeAt(i)) return false;
  }
  return true;
}

/** How tightly a token binds as a binary operator, or 0 if it is not one. */
export function precedenceOf(token: Token): number {
  switch (token) {
    // The commonest ends of an expression, which need not go through the rest.
    case ",":
    case ")":
    case ";":
      return 0;
    case "||":
      return 1;
    case "&&":
      return 2;
    case "==":
    case "!=":
    case "<":
    case "<=":
    case ">":
    case ">=":
      return 3;
    case "+":
    case "-":
    case "|":
    case "^":
      return 4;
    case "*":
    case "/":
    case "%":
    case "<<":
    case ">>":
    case "&":
    case "&^":
      return 5;
    default:
      return 0;
  }
}

export function isAssignOperator(token: Token): token is AssignOperator {
  return token === ":=" || token === "=" || (token.endsWith("=") && precedenceOf(token) === 0);
}
