import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import { expect, test } from "vitest";
import chanlint from "../../src/index.js";
import { BEHAVIOURS, FOR_AWAIT, LIBRARIES, type Library } from "../../src/typescript/libraries/index.js";
import { OPERATIONS } from "../../src/typescript/libraries/library.js";
import { applySuggestion, lintFiles, ruleOf } from "../support/cases.js";

const PAGE = fileURLToPath(new URL("../../docs/libraries.md", import.meta.url));
const page = fs.readFileSync(PAGE, "utf8");

const code = (...texts: readonly string[]) => texts.map((text) => `\`${text}\``).join(", ");
const canWait = ({ capacity, make }: Library) => capacity !== "unbounded" || make[0].includes("capacity");

const TABLES: Record<string, Record<string, (library: Library) => string>> = {
  spellings: {
    Library: ({ name }) => name,
    From: ({ from, global }) => (global ? "global, " : "") + code(...from),
    Make: ({ make }) => code(...make),
    Send: ({ send, trySend }) => code(...send, ...trySend),
    Receive: ({ receive, next, tryReceive, iterate }) =>
      code(...receive, ...next, ...tryReceive, ...iterate.map((loop) => (loop === FOR_AWAIT ? "for await" : loop))),
    Close: ({ close }) => code(...close),
    Fail: ({ fail }) => code(...fail),
  },
  behaviour: {
    Library: ({ name }) => name,
    "`capacity`": ({ capacity }) => String(capacity),
    "`secondClose`": ({ secondClose }) => secondClose,
    "`lateSend`": ({ lateSend }) => lateSend,
    "`lateReceive`": ({ lateReceive, receive }) => (receive.length > 0 ? lateReceive : ""),
    "`waitingSends`": (library) => (canWait(library) ? library.waitingSends : ""),
    "`onBreak`": ({ onBreak, iterate }) => (iterate.includes(FOR_AWAIT) ? onBreak : ""),
  },
};

function tableOf(columns: Record<string, (library: Library) => string>) {
  const cells = Object.values(columns);
  const rows = LIBRARIES.map((library) => cells.map((cell) => cell(library)));
  return [Object.keys(columns), cells.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

test("the tables are those of the data (vitest --update writes them)", async () => {
  const generated = page.replace(
    /<!-- generated: (\w+) -->.*?<!-- end generated -->/gs,
    (_, name) => `<!-- generated: ${name} -->\n\n${tableOf(TABLES[name])}\n\n<!-- end generated -->`,
  );
  expect(generated).toContain(LIBRARIES[0].name);
  await expect(await format(generated, { parser: "markdown", printWidth: 120 })).toMatchFileSnapshot(PAGE);
});

test("every key is explained, with its values and its default", () => {
  const rowOf = (key: string) => page.split("\n").find((line) => line.startsWith(`| \`${key}\``));
  for (const key of OPERATIONS) expect(rowOf(key), key).toBeDefined();
  for (const [key, values] of Object.entries(BEHAVIOURS)) {
    const [, , meaning, fallback] = rowOf(key).split("|");
    for (const value of values) expect(meaning).toContain(code(value));
    expect(fallback.trim()).toBe(code(values[0]));
  }
});

const example = (language: string) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "s").exec(page)[1];
const describedIn = (config: string) =>
  new Function("chanlint", "defineConfig", config.replace(/^import .*/gm, "").replace("export default", "return"))(
    chanlint,
    (...blocks) => blocks.flat(),
  );

test("the example's description finds and repairs the example's loop", () => {
  const [report, ...rest] = lintFiles({ "main.ts": example("ts") }, describedIn(example("js")));
  expect([ruleOf(report), rest]).toEqual(["no-unclosed-range", []]);
  expect(applySuggestion(report.text, report.suggestions[0])).toContain('post("hello");\nletters.seal();\nfor await');
});

test("a wrong description gets the message shown", () => {
  const wrong = describedIn(example("js").replace('lateSend: "throws"', 'lateSend: "rejects"'));
  expect(() => lintFiles({ "main.ts": example("ts") }, wrong)).toThrow(example("text").trim());
});
