import type { Library, Operation, Spelling } from "./library.js";

/** A spelling taken apart. */
export interface CallPattern {
  /** What makes the caller wait for it, if anything. */
  readonly keyword: "await" | "yield" | "yield*" | undefined;
  readonly isNew: boolean;
  /** Called on the channel. Then `path` is the method's name alone, or is empty in `await ch`. */
  readonly isMethod: boolean;
  readonly path: readonly string[];
  readonly arguments: readonly string[];
}

const NAME = String.raw`[A-Za-z_$][\w$]*`;
const CALL = new RegExp(
  String.raw`^(?:(?<keyword>await|yield\*?) )?(?<isNew>new )?(?<callee>${NAME}(?:\.${NAME})*)` +
    String.raw`\((?<list>${NAME}(?:, ?${NAME})*)?\)$`,
);
const KEYWORDS = ["await", "yield", "yield*"] as const;

/** Gives `undefined` for text that is not a call, such as `FOR_AWAIT`. */
export function parseSpelling(spelling: Spelling): CallPattern | undefined {
  if (spelling === "await ch") return { keyword: "await", isNew: false, isMethod: true, path: [], arguments: [] };
  const parts = CALL.exec(spelling)?.groups;
  if (!parts?.callee) return undefined;
  const path = parts.callee.split(".");
  const isMethod = path[0] === "ch";
  if (isMethod && path.length !== 2) return undefined;
  return {
    keyword: KEYWORDS.find((keyword) => keyword === parts.keyword),
    isNew: parts.isNew !== undefined,
    isMethod,
    path: isMethod ? path.slice(1) : path,
    arguments: parts.list?.split(/, ?/) ?? [],
  };
}

const parsed = new WeakMap<readonly Spelling[], readonly CallPattern[]>();

/** The spellings of an operation that are calls. */
export function patternsOf(library: Library, operation: Operation): readonly CallPattern[] {
  const spellings = library[operation];
  const patterns = parsed.get(spellings) ?? spellings.flatMap((spelling) => parseSpelling(spelling) ?? []);
  parsed.set(spellings, patterns);
  return patterns;
}
