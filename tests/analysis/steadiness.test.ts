// A finding must depend on the code that has the fault, and on nothing else.
import fs from "node:fs";
import { Linter } from "eslint";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { forgetPackages } from "../../src/go/packages/index.js";
import { parse } from "../../src/go/syntax/parse.js";
import { walk } from "../../src/go/syntax/walk.js";
import chanlint from "../../src/index.js";
import { type Files, lintFiles, listCases, type Report, ruleOf } from "../support/cases.js";
import { Workspace } from "../support/workspace.js";

const SETTINGS = { seed: Number(process.env.CHANLINT_SEED ?? 1), numRuns: Number(process.env.CHANLINT_EDITS ?? 40) };
const CONFIG = [...chanlint.configs.recommended, { settings: { chanlint: { suggestions: false } } }];
/** Another statement after a `return` is itself a finding. */
const FLOW_RULES = /no-unreachable|no-missing-return/;

const programsIn = (folder: string, file: string) =>
  listCases(folder).flatMap(({ files }) => (Object.keys(files).join() === file ? [files[file]] : []));
const asLibrary = (text: string) =>
  text.replace(/^package main/m, "package library").replace(/^func main\(/m, "func Main(");
const commands = programsIn("go", "main.go");
const goPrograms = fc.constantFrom(...commands, ...commands.map(asLibrary));
const scripts = fc.constantFrom(...programsIn("ts", "main.ts"));
const dice = fc.infiniteStream(fc.noBias(fc.nat(9999)));
type Dice = Iterator<number>;
const roll = (rolls: Dice, sides: number): number => rolls.next().value % sides;
const pick = <Item>(rolls: Dice, items: Item[]) => items[roll(rolls, items.length)];

/** Each report as its rule and the start of the code that it underlines, wherever that is. */
function findingsIn(files: Files) {
  const underlined = ({ text, line, column }: Report) =>
    text
      .split("\n")
      .at(line - 1)
      .slice(column - 1)
      .replace(/\/[/*].*|\s/g, "");
  const reports = lintFiles(files, CONFIG).filter((report) => !FLOW_RULES.test(ruleOf(report)));
  return reports.map((report) => `${ruleOf(report)} ${underlined(report)}`).sort();
}

const REMARKS = [
  "go",
  "close(ch)",
  "<-done",
  "defer recover()",
  "controller.close()",
  "make(chan int)",
  "x ".repeat(4000),
];

function withComments(text: string, rolls: Dice) {
  return text.replace(/\{\n/g, (brace) =>
    roll(rolls, 2) ? `${brace}// ${pick(rolls, REMARKS)}\n/* ${pick(rolls, REMARKS)} */\n` : brace,
  );
}

function reformatted(text: string, rolls: Dice) {
  return text
    .replace(/^[ \t]+/gm, () => " ".repeat(roll(rolls, 9)))
    .replace(/\{\n/g, (brace) => brace + "\n".repeat(roll(rolls, 3)))
    .replace(/\b(close|make|enqueue)\(/g, (_, name) => `${name}${" ".repeat(roll(rolls, 2))}(`);
}

const OTHER_GO = [
  (name: string) => `func ${name}() { c := make(chan int, 1); c <- 1; <-c }`,
  (name: string) => `func ${name}(n int) int { if n > 1 { return n * ${name}(n-1) }; return 1 }`,
  (name: string) => `type t${name} struct{ done chan int }\nfunc (t *t${name}) Close() { close(t.done) }`,
  (name: string) => `func ${name}() { c := make(chan int); go func() { defer close(c); c <- 1 }(); for range c {} }`,
];

function withOtherFunctions(text: string, rolls: Dice) {
  const count = pick(rolls, [1, 13, 41, 61]);
  return [text, ...Array.from({ length: count }, (_, n) => pick(rolls, OTHER_GO)(`Other${n}`))].join("\n");
}

const IDLE_STATEMENTS = ["_ = 1", "{ spare := 2; spare++; _ = spare }", "_ = idleSum(1, 2)"];

/** At the start of functions. In a loop, more work would rightly end a busy wait. */
function withOtherStatements(text: string, rolls: Dice) {
  const starts: number[] = [];
  walk(parse(text), (node) => {
    if ((node.type === "FuncDecl" || node.type === "FuncLit") && node.body) starts.push(node.body.start + 1);
  });
  const padding = () =>
    Array.from({ length: pick(rolls, [0, 1, 13, 160]) }, () => `\n${pick(rolls, IDLE_STATEMENTS)}`).join("");
  const padded = starts
    .sort((a, b) => b - a)
    .reduce((all, at) => `${all.slice(0, at)}${padding()}\n${all.slice(at)}`, text);
  return `${padded}\nfunc idleSum(a, b int) int { return a + b }\n`;
}

/** The package clause with the imports, and then each declaration. */
function partsOf(text: string) {
  const declarations = parse(text).decls.filter((decl) => decl.tok !== "import");
  return {
    head: text.slice(0, declarations[0].start),
    parts: declarations.map(({ start, end }) => text.slice(start, end)),
  };
}

/** Deals the declarations, in another order, to some files whose names decide their order. */
function scattered(text: string, rolls: Dice, fileCount: number): Files {
  const { head, parts } = partsOf(text);
  const names = Array.from({ length: fileCount }, (_, n) => `${pick(rolls, ["a", "m", "z"])}${n}.go`);
  const files = Object.fromEntries(names.map((name) => [name, head]));
  while (parts.length > 0) files[pick(rolls, names)] += `${parts.splice(roll(rolls, parts.length), 1)}\n\n`;
  return files;
}

const inMain = (change: (text: string, rolls: Dice) => string) => (text: string, rolls: Dice) => ({
  "main.go": change(text, rolls),
});

describe("no finding in Go changes with", () => {
  test.each([
    ["comments", inMain(withComments)],
    ["formatting", inMain(reformatted)],
    ["unrelated functions", inMain(withOtherFunctions)],
    ["unrelated statements", inMain(withOtherStatements)],
    ["the order of declarations", (text: string, rolls: Dice) => scattered(text, rolls, 1)],
    ["moving declarations to siblings, in any order", (text: string, rolls: Dice) => scattered(text, rolls, 3)],
  ])("%s", (_, change) => {
    let faulty = 0;
    fc.assert(
      fc.property(goPrograms, dice, (text, rolls) => {
        const before = findingsIn({ "main.go": text });
        faulty += Math.sign(before.length);
        expect(findingsIn(change(text, rolls))).toEqual(before);
      }),
      { ...SETTINGS, endOnFailure: true },
    );
    expect(faulty).toBeGreaterThan(SETTINGS.numRuns / 5);
  });
});

describe("no finding in a script changes with", () => {
  const otherFunction = (n: number) => `export function other${n}(x: number) { return x > 1 ? [x].map(String) : []; }`;
  test.each([
    ["comments", withComments],
    ["formatting", reformatted],
    [
      "unrelated functions",
      (text: string, rolls: Dice) =>
        [text, ...Array.from({ length: pick(rolls, [1, 200]) }, (_, n) => otherFunction(n))].join("\n"),
    ],
    [
      "unrelated statements",
      (text: string, rolls: Dice) =>
        text.replace(
          /^.*\bfunction\b.*\{$/gm,
          (head) => head + "\n{ const spare = 1; void spare; }".repeat(pick(rolls, [1, 70])),
        ),
    ],
  ])("%s", (_, change) => {
    fc.assert(
      fc.property(scripts, dice, (text, rolls) => {
        expect(findingsIn({ "main.ts": change(text, rolls) })).toEqual(findingsIn({ "main.ts": text }));
      }),
      { ...SETTINGS, numRuns: SETTINGS.numRuns / 4, endOnFailure: true },
    );
  });
});

describe("after any series of edits, a running process says what a fresh one does", () => {
  const withoutClose = (text: string) => text.replace(/^\s*(defer )?close\(.*\)$/m, "");
  const EDITS: ((text: string, original: string, rolls: Dice) => string)[] = [
    (_, original) => original,
    withoutClose,
    (text) => text.replace(/^\s*close\(.*\)$/m, "$&\n$&"),
    (text) => text.replace(/(make\(chan [\w{}]+), \w+\)/, "$1)"),
    (text, _, rolls) => withComments(text, rolls),
    // The old text is still there, in a comment.
    (_, original) => `${withoutClose(original)}\n/*\n${original}*/\n`,
    (text) => `${text}\nfunc {`,
  ];

  test("in Go", () => {
    let changes = 0;
    fc.assert(
      fc.property(goPrograms, dice, (program, rolls) => {
        const originals = scattered(program, rolls, 2);
        const names = Object.keys(originals);
        const workspace = Workspace.create(originals);
        const lintAll = () =>
          names.map((name) => new Linter({ cwd: workspace.root }).verify(workspace.read(name), CONFIG, name));
        let previous = JSON.stringify(lintAll());
        for (let round = 0; round < 2; round++) {
          let running;
          for (let edit = 0; edit <= roll(rolls, 3); edit++) {
            const name = pick(rolls, names);
            fs.writeFileSync(workspace.path(name), pick(rolls, EDITS)(workspace.read(name), originals[name], rolls));
            running = lintAll();
          }
          forgetPackages();
          expect(running).toEqual(lintAll());
          changes += Number(JSON.stringify(running) !== previous);
          previous = JSON.stringify(running);
        }
      }),
      { ...SETTINGS, endOnFailure: true },
    );
    expect(changes).toBeGreaterThan(SETTINGS.numRuns / 4);
  });
});
