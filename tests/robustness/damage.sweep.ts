import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lint } from "./lint.js";

const seed = Number(process.env.CHANLINT_SEED ?? 1);
const numRuns = Number(process.env.CHANLINT_MUTANTS ?? 150);

const CASES = fileURLToPath(new URL("../cases", import.meta.url));

const WORD = /(?<![\w"])[A-Za-z_]\w*|\b\d+\b/g;
const TOKEN = /\w+|"[^"\n]*"|<-|:=|=>|\S/g;
const LINE = /^.*\n/gm;
/** A line that opens and closes nothing can go almost anywhere, so most of these mutants get past the parser. */
const STATEMENT = /^[\t ]+[^\s})\]].*[^{(,:\n]\n/gm;

type Damage = (text: string, first: number, second: number, donor: string) => string;

/** Replaces one piece of the text with what `make` gives for it and for a like piece of `source`. */
function replacing(pattern: RegExp, make: (piece: string, other: string) => string, source?: "donor"): Damage {
  return (text, first, second, donor) => {
    const pieces = [...text.matchAll(pattern)];
    const others = (source ? donor : text).match(pattern) ?? [""];
    if (pieces.length === 0) return text;
    const { 0: piece, index } = pieces[first % pieces.length];
    return text.slice(0, index) + make(piece, others[second % others.length]) + text.slice(index + piece.length);
  };
}

const GROUPS: Record<string, Record<string, Damage>> = {
  cut: {
    truncate: (text, first) => text.slice(0, first % (text.length + 1)),
    cutStretch: (text, first, second) =>
      text.slice(0, first % (text.length + 1)) + text.slice((first % (text.length + 1)) + (second % 40)),
    dropToken: replacing(TOKEN, () => ""),
    dropLine: replacing(LINE, () => ""),
  },
  garbled: {
    foreignToken: replacing(TOKEN, (_, other) => other, "donor"),
    extraToken: replacing(TOKEN, (piece, other) => `${other} ${piece}`),
    oddCharacter: (text, first, second) =>
      replacing(/./gs, () => [..."\0\r\\`'\"\uFEFF\u2028\uD800é😀"][second % 11])(text, first, 0, ""),
  },
  rearranged: {
    otherWord: replacing(WORD, (_, other) => other),
    dropStatement: replacing(STATEMENT, () => ""),
    copyStatement: replacing(STATEMENT, (piece, other) => other + piece),
    foreignStatement: replacing(STATEMENT, (piece, other) => other + piece, "donor"),
  },
};

describe.each([".go", ".ts"])("%s files", (extension) => {
  const names = readdirSync(CASES, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(extension) && !name.endsWith(".d.ts") && path.dirname(name) !== ".")
    .sort();
  const sample = fc.constantFrom(...names.map((name) => readFileSync(path.join(CASES, name), "utf8")));

  test.each(Object.entries(GROUPS))(
    "%s give findings or one syntax error",
    { timeout: 120_000 + numRuns * 1000 },
    (_, group) => {
      const position = fc.noBias(fc.nat());
      const blow = fc.tuple(fc.constantFrom(...Object.values(group)), position, position, sample);
      const mutant = fc
        .tuple(sample, fc.array(blow, { minLength: 1, maxLength: 3 }))
        .map(([text, blows]) => blows.reduce((damaged, [damage, ...how]) => damage(damaged, ...how), text));

      fc.assert(
        fc.property(mutant, (text) => {
          const messages = lint(text, extension);
          const error = messages.find(({ fatal }) => fatal);
          if (error) expect(messages).toEqual([error]);
          for (const { ruleId, message, line } of messages) {
            expect(ruleId ?? message).toMatch(/^chanlint\/|^Parsing error: /);
            expect(message).not.toMatch(/\{\{\s*\w+\s*\}\}|call stack/);
            if (ruleId) expect(line).toBeLessThanOrEqual(text.split(/[\r\n\u2028]/).length);
          }
        }),
        { seed, numRuns },
      );
    },
  );
});
