/** Tells which of today's findings are a revision's, after lines have been added, edited and moved. */
import { diffArrays } from "diff";
import { kindOf, linesOf, type Message, type Result } from "../result.js";
import { batchKeyOf } from "../search/index.js";

/** A diff takes time in the square of its length. Past this, a file's findings are matched by their text alone. */
const MAX_EDITED_LINES = 5000;

interface Entry {
  readonly message: Message;
  /** The rule, with the file and line in the revision. Absent on a line that has been added since. */
  readonly place: string | undefined;
  /** The rule, the package or script, the code on the line, and the message without its file names and numbers. */
  readonly content: string;
}

/** The messages of `after` that `before` has too. Each old one accounts for one at most. */
export function survivors(
  before: readonly Result[],
  after: readonly Result[],
  formerPathOf: (file: string) => string,
): Set<Message> {
  const beforeByPath = new Map(before.map((result) => [result.filePath, result]));
  let old = before.flatMap((result) => entriesOf(result, result.filePath, (line) => line));
  let current = after.flatMap((result) => {
    const formerPath = formerPathOf(result.filePath);
    const former = beforeByPath.get(formerPath);
    const origins = former ? originsOf(codeOf(former), codeOf(result)) : [];
    return entriesOf(result, formerPath, (line) => origins[line - 1]);
  });

  const matched = new Set<Message>();
  for (const key of ["place", "content"] as const) {
    const waiting = new Map<string | undefined, Entry[]>();
    for (const entry of old) waiting.set(entry[key], [...(waiting.get(entry[key]) ?? []), entry]);
    for (const entry of current) {
      if (waiting.get(entry[key])?.shift()) matched.add(entry.message);
    }
    old = [...waiting.values()].flat();
    current = current.filter(({ message }) => !matched.has(message));
  }
  return matched;
}

function entriesOf(result: Result, formerPath: string, originOf: (line: number) => number | undefined): Entry[] {
  const code = codeOf(result);
  return result.messages.map((message) => {
    const [kind, origin] = [kindOf(message), originOf(message.line)];
    const gist = message.message.replace(/(?:[^\s(]+, )?line \d+/g, "");
    return {
      message,
      place: origin === undefined ? undefined : JSON.stringify([kind, formerPath, origin]),
      content: JSON.stringify([kind, batchKeyOf(formerPath), code[message.line - 1], gist]),
    };
  });
}

/** The lines without their white space, so that indenting one does not change it. */
function codeOf(result: Result): string[] {
  return linesOf(result).map((line) => line.replace(/\s+/g, ""));
}

/** For each line of `after`, its number in `before`. Lines that replace as many others count as edits of those. */
function originsOf(before: string[], after: string[]): (number | undefined)[] {
  const origins: (number | undefined)[] = [];
  let passed = 0;
  let justRemoved = 0;
  for (const { added, removed, count } of diffArrays(before, after, { maxEditLength: MAX_EDITED_LINES }) ?? []) {
    if (!added) passed += count;
    const hasOrigin = !added || count === justRemoved;
    for (let left = removed ? 0 : count; left > 0; left--) origins.push(hasOrigin ? passed - left + 1 : undefined);
    justRemoved = removed ? count : 0;
  }
  return origins;
}
