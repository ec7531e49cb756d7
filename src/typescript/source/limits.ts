/** The scripts that are refused, because parsing them and walking their trees would take minutes or crash. */
import type { AST } from "eslint";

type Node = Pick<AST.Program, "loc"> & { readonly type: string };

const MAX_BYTES = 4 * 1024 * 1024;
const MAX_DEPTH = 2000;

export const TOO_LARGE = "The file is larger than 4 MiB, which is too large to lint.";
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
