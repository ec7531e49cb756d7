/** The scripts that are refused, because parsing them and walking their trees would take minutes or crash. */
import type { AST } from "eslint";

type Node = Pick<AST.Program, "loc"> & { readonly type: string };

const MAX_BYTES = 4 * 1024 * 1024;
/** Each takes about 500 bytes in ESLint, so a table of numbers can need gigabytes well before it has 4 MiB. */
const MAX_TOKENS = 1_000_000;
const MAX_DEPTH = 2000;

export const TOO_LARGE = "The file is larger than 4 MiB, which is too large to lint.";
export const TOO_DENSE = "The file has more than 1,000,000 tokens, which is too many to lint.";
export const TOO_DEEP = "This code is nested or chained more than 2,000 deep, which is too deep to lint.";

/** ESLint reports what a parser throws at this place. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly lineNumber = 1,
    readonly column = 1,
  ) {
    super(message);
  }
}

export function isTooLarge(text: string): boolean {
  return Buffer.byteLength(text) > MAX_BYTES;
}

/** A comment, a string, a template, a word or a mark. An end is optional, so that no match has to backtrack. */
const ROUGH_TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|(["'])(?:[^"'\\\n]+|\\.|(?!\1)["'])*\1?|`[^`$]*`|[\w$]+|\S/g;

/** Counts without parsing, since parsing is what cannot be afforded. */
export function isTooDense(text: string): boolean {
  if (text.length <= MAX_TOKENS) return false;
  const token = new RegExp(ROUGH_TOKEN);
  for (let count = 0; count <= MAX_TOKENS; count++) if (!token.test(text)) return false;
  return true;
}

/** Acorn has its own words for it. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /Maximum call stack size|Not enough stack space/.test(error.message);
}

/** Goes through the tree level by level, since recursion is what cannot be afforded. */
export function refuseIfTooDeep(root: Node, keys: Readonly<Record<string, readonly string[] | undefined>>): void {
  let level = [root];
  for (let depth = 0; level[0]; depth++) {
    if (depth > MAX_DEPTH) throw new Refusal(TOO_DEEP, level[0].loc.start.line, level[0].loc.start.column + 1);
    const next: Node[] = [];
    for (const node of level) {
      for (const key of keys[node.type] ?? []) {
        const value = Reflect.get(node, key) as Node | (Node | null)[] | null | undefined;
        if (!Array.isArray(value)) {
          if (value) next.push(value);
        } else {
          for (const child of value) if (child) next.push(child);
        }
      }
    }
    level = next;
  }
}
