import { Linter } from "eslint";
import { expect, test } from "vitest";
import chanlint from "../../src/index.js";
import { generatePrograms } from "./generate.js";
import { faultsOnNode } from "./node.js";

const SEED = process.env.CHANLINT_SEED ?? "1";
const COUNT = Number(process.env.CHANLINT_PROGRAMS ?? 300);

test("the harness tells what went wrong", () => {
  const faults = faultsOnNode([
    "await new Promise((resolve) => setTimeout(resolve, 1));",
    "await new Promise(() => {});",
    'setTimeout(() => { throw new Error("late"); });',
    'Promise.reject(new Error("unheard"));',
    'import { PassThrough } from "node:stream"; new PassThrough().on("error", () => {}).end().write("chunk");',
  ]);
  expect(faults).toEqual([[], ["hangs"], ["throws: late"], ["rejects: unheard"], ["loses: chunk"]]);
});

test(
  `the linter agrees with Node on ${COUNT} generated programs, seed ${SEED}`,
  { timeout: 600_000 + COUNT * 1000 },
  () => {
    const programs = generatePrograms(SEED, COUNT);
    const faults = faultsOnNode(programs.map(({ source }) => source));
    const linter = new Linter();
    const disagreements = programs.flatMap(({ name, source }, index) => {
      const reports = linter.verify(source, chanlint.configs.recommended, "program.mjs");
      if (reports.length > 0 === faults[index].length > 0) return [];
      const evidence = [...faults[index], ...reports.map(({ line, message }) => `line ${line}: ${message}`)];
      return [`${name}\n${evidence.join("\n")}\n${source}`];
    });
    const shortest = disagreements.toSorted((a, b) => a.length - b.length).slice(0, 5);
    expect(disagreements.length, `The shortest:\n\n${shortest.join("\n")}`).toBe(0);
    const faulty = faults.filter((each) => each.length > 0).length;
    expect(Math.min(faulty, COUNT - faulty)).toBeGreaterThan(COUNT / 5);
  },
);
