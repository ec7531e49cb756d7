// The two flow rules never report what the compiler accepts as reachable and returning.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { mayHaveProblem } from "../../src/typescript/checks/screen.js";
import { Dice } from "../toolchain/oracle/dice.js";
import { DECLARATIONS, generateFunctions } from "./functions.js";
import { configFor, verify } from "./lint.js";

const SEED = process.env.CHANLINT_SEED ?? "1";
const COUNT = Number(process.env.CHANLINT_FUNCTIONS ?? 1500);
/** All of it is a million lines. */
const SHARE = Number(process.env.CHANLINT_SHARE ?? 5);
const PATH = "/nowhere/file.ts";

const UNREACHABLE = 7027;
const MISSING_RETURN = [2355, 2366, 2534];
const CONFIGS = [configFor("no-unreachable", PATH), configFor("no-missing-return", PATH)];

function compile(file: string, text: string): readonly ts.Diagnostic[] {
  const options = {
    strict: true,
    allowUnreachableCode: false,
    noEmit: true,
    types: [],
    lib: ["lib.es2023.d.ts"],
    target: ts.ScriptTarget.ES2023,
  };
  const host = ts.createCompilerHost(options);
  const readFile = host.readFile;
  host.readFile = (name) => (path.resolve(name) === path.resolve(file) ? text : readFile(name));
  const program = ts.createProgram([file], options, host);
  return program.getSemanticDiagnostics(program.getSourceFile(file));
}

/** The reports, each with whether the compiler has the same complaint about the same place. */
function compare(file: string, text: string): { ruleId: string; isConfirmed: boolean; line: string }[] {
  const reports = verify(text, PATH, ...CONFIGS, { linterOptions: { noInlineConfig: true } }).filter(({ ruleId }) =>
    ruleId?.startsWith("chanlint/"),
  );
  const diagnostics = reports.length > 0 ? compile(file, text) : [];
  const lines = text.split("\n");
  return reports.map(({ ruleId, line, column, endLine, endColumn }) => {
    const offset = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, column - 1);
    const codes = ruleId === "chanlint/no-unreachable" ? [UNREACHABLE] : MISSING_RETURN;
    // The compiler passes over a block, a label or an empty statement, and points at what is in it.
    const reach = endLine === line ? endColumn - column : 0;
    const isConfirmed = diagnostics.some(
      ({ code, start, length }) => codes.includes(code) && start <= offset + reach && offset < start + length,
    );
    return { ruleId, isConfirmed, line: lines[line - 1] };
  });
}

test(`on ${COUNT} generated functions, seed ${SEED}`, () => {
  const reports = compare(PATH, [DECLARATIONS, ...generateFunctions(SEED, COUNT)].join("\n"));
  const unconfirmed = reports.filter(({ isConfirmed }) => !isConfirmed).map(({ ruleId, line }) => `${ruleId}: ${line}`);
  expect(unconfirmed.toSorted((a, b) => a.length - b.length).slice(0, 10)).toEqual([]);
  for (const rule of ["no-unreachable", "no-missing-return"])
    expect(reports.filter(({ ruleId }) => ruleId === `chanlint/${rule}`).length).toBeGreaterThan(COUNT / 10);
});

test(`on ${SHARE}% of the TypeScript in node_modules, seed ${SEED}`, () => {
  const folder = path.join(import.meta.dirname, "../../node_modules");
  const files = fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => /(?<!\.d)\.ts$/.test(file))
    .map((file) => path.join(folder, file))
    .filter((file) => fs.statSync(file).isFile());
  expect(files.length).toBeGreaterThan(500);
  const sample = files.filter((file) => new Dice(`${SEED}/${path.relative(folder, file)}`).chance(SHARE));
  const unconfirmed = sample.flatMap((file) =>
    compare(file, fs.readFileSync(file, "utf8"))
      .filter(({ isConfirmed }) => !isConfirmed)
      .map(({ ruleId, line }) => `${file} ${ruleId}: ${line}`),
  );
  expect(unconfirmed).toEqual([]);
});

test("the command's screen passes over no function that a rule reports", () => {
  const configs = [CONFIGS[0], configFor("no-missing-return", PATH, { inferred: true })];
  const screened = generateFunctions(SEED, COUNT).filter((each) => !mayHaveProblem(each, PATH, true));
  expect(screened.length).toBeGreaterThan(COUNT / 50);
  expect(verify([DECLARATIONS, ...screened].join("\n"), PATH, ...configs)).toEqual([]);
});
