import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Linter } from "eslint";
import { afterAll, describe, expect, test } from "vitest";
import chanlint from "../../src/index.js";

const top = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "chanlint-project-")));
afterAll(() => fs.rmSync(top, { recursive: true }));

const CLOSES = "export function pour(out) { out.enqueue(1); out.close(); }";
const FORGETS = "export function pour(out) { out.enqueue(1); }";
const reader = (module: string) => `import { pour } from "${module}";
const rows = new ReadableStream({ start(controller) { pour(controller); } });
for await (const row of rows) console.log(row);`;

function project(files: Record<string, string>) {
  const cwd = fs.mkdtempSync(path.join(top, "p"));
  const save = (file: string, text: string) => {
    fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
    fs.writeFileSync(path.join(cwd, file), text);
  };
  for (const [file, text] of Object.entries(files)) save(file, text);
  const lint = (file: string, text = files[file]) =>
    new Linter({ cwd }).verify(text, chanlint.configs.recommended, path.join(cwd, file));
  const rules = (file = "main.ts") => lint(file).map(({ ruleId, line }) => `${line} ${ruleId}`);
  return { cwd, save, lint, rules };
}

const UNCLOSED = ["3 chanlint/no-unclosed-range"];

describe("a stream is followed into", () => {
  test.each([
    ["a relative import", "./rows.js", { "rows.ts": FORGETS }],
    [
      "a folder that exports it again",
      "./lib",
      { "lib/index.ts": 'export * from "./rows.js";', "lib/rows.ts": FORGETS },
    ],
    [
      "a path of tsconfig.json",
      "@/rows",
      {
        "tsconfig.json": '{ "extends": "./base.json" }',
        "base.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
        "src/rows.ts": FORGETS,
      },
    ],
  ])("%s", (_, module, files) => {
    expect(project({ "main.ts": reader(module), ...files }).rules()).toEqual(UNCLOSED);
  });

  test("a workspace package, and not a dependency", () => {
    const manifest = '{ "exports": "./rows.ts" }';
    const linked = project({
      "main.ts": reader("rows"),
      "packages/rows/package.json": manifest,
      "packages/rows/rows.ts": FORGETS,
    });
    fs.mkdirSync(path.join(linked.cwd, "node_modules"));
    fs.symlinkSync(path.join(linked.cwd, "packages/rows"), path.join(linked.cwd, "node_modules/rows"), "junction");
    expect(linked.rules()).toEqual(UNCLOSED);

    const installed = { "node_modules/rows/package.json": manifest, "node_modules/rows/rows.ts": FORGETS };
    expect(project({ "main.ts": reader("rows"), ...installed }).rules()).toEqual([]);
  });
});

test.each([
  ["is missing", {}],
  ["has a syntax error", { "rows.ts": "export function pour( {" }],
  ["exports itself", { "rows.ts": 'export * from "./rows.js";' }],
])("an import that %s is unseen code", (_, files) => {
  expect(project({ "main.ts": reader("./rows.js"), ...files }).rules()).toEqual([]);
});

test("a fault in the imported file is reported at the importer's call, and names the file", () => {
  const { lint } = project({
    "main.ts": reader("./rows.js"),
    "rows.ts": "export function pour(out) { out.close(); out.enqueue(1); }",
  });
  expect(lint("main.ts")).toMatchObject([
    { line: 2, ruleId: "chanlint/no-send-after-close", message: expect.stringContaining("rows.ts, line 1") },
  ]);
});

test("a saved change is noticed, and an unsaved buffer wins until the file is next saved", () => {
  const { cwd, save, lint, rules } = project({ "main.ts": reader("./rows.js"), "rows.ts": CLOSES });
  expect(rules()).toEqual([]);
  save("rows.ts", FORGETS);
  expect(rules()).toEqual(UNCLOSED);
  lint("rows.ts", CLOSES);
  expect(rules()).toEqual([]);
  fs.utimesSync(path.join(cwd, "rows.ts"), 1, 1);
  expect(rules()).toEqual(UNCLOSED);
});
