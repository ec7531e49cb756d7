// What does not change a script's meaning changes none of its findings.
import * as prettier from "prettier";
import { describe, expect, test } from "vitest";
import { FOLDERS, lintFiles, listCases, ruleOf } from "../support/cases.js";
import chanlint from "../../src/index.js";
import { Dice } from "../toolchain/oracle/dice.js";

const SEED = process.env.CHANLINT_SEED ?? "1";
const WORDS = [
  "setTimeout",
  "terminate",
  ".writable",
  "new TransformStream()",
  'from "ts-chan"',
  "close()",
  "done",
  "it('works')",
];
const UNRELATED = "export function unrelated(items) { return items.map((item) => item.close ?? item.start); }";
const CONFIG = [...chanlint.configs.recommended, { settings: { chanlint: { suggestions: false } } }];

const CHANGES: Record<string, (text: string, file: string, dice: Dice) => string | Promise<string>> = {
  comments: (text, _, dice) =>
    text.replace(/[{;]$/gm, (end) => (dice.chance(50) ? `${end} /* ${dice.pick(WORDS)} */` : end)) +
    "// filler\n".repeat(2000),
  reformatting: (text, filepath, dice) =>
    prettier.format(text, { filepath, printWidth: dice.between(20, 40), semi: false, singleQuote: true }),
  "an unrelated function": (text) => `${text}\n${UNRELATED}\n`,
};

const cases = FOLDERS.filter((folder) => folder.startsWith("ts")).flatMap(listCases);
const rulesIn = (files: Record<string, string>) => lintFiles(files, CONFIG).map(ruleOf);

describe.each(Object.entries(CHANGES))("%s", (title, change) => {
  const dice = new Dice(`${SEED}/${title}`);
  test.each(cases.filter(() => dice.chance(25)))("$name", async ({ name, files }) => {
    const own = new Dice(`${SEED}/${name}`);
    const changed = { ...files };
    for (const [file, text] of Object.entries(files))
      if (/\.[jt]s$/.test(file)) changed[file] = await change(text, file, own);
    expect(rulesIn(changed)).toEqual(rulesIn(files));
  });
});
