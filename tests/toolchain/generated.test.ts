import type { Linter } from "eslint";
import { beforeAll, describe, expect, test } from "vitest";
import { disagreementOf, listing, UNCONFIRMED } from "./oracle/compare.js";
import { generatePrograms, type Generated } from "./oracle/generate.js";
import { lintAll } from "./oracle/lint.js";
import { findBadRepairs, repairsOf } from "./oracle/repairs.js";
import { describeFault, withRuntime } from "./oracle/runtime.js";

const SEED = process.env.CHANLINT_SEED ?? "1";
const COUNT = Number(process.env.CHANLINT_PROGRAMS ?? 300);
const TIMEOUT = 600_000 + COUNT * 2000;

const RUNS = 50;
/** Before a finding is called false, a rare schedule gets every chance to turn up. */
const RUNS_TO_CONFIRM = 20_000;

describe("the harness", () => {
  test("tells what went wrong, and on which line", async () => {
    const bodies = {
      clean: ["go func() { c <- 1 }()", "<-c"],
      leak: ["go func() {", "\tc <- 1", "}()"],
      deferredClose: ["defer close(c)", "close(c)"],
      rareSchedule: ["go func() {", "\tclose(c)", "}()", "select {", "case c <- 1:", "default:", "}"],
      spin: ["close(c)", "for {", "\t<-c", "}"],
    };
    const sources = Object.values(bodies).map(
      (lines) => `package p\nfunc Run() {\n\tc := make(chan int)\n\t${lines.join("\n\t")}\n}\n`,
    );
    const faults = await withRuntime(sources, [], (observe) => Promise.all(sources.map((_, i) => observe(i, RUNS))));
    expect(faults).toEqual([
      [],
      [{ kind: "blocked", lines: [5] }],
      [{ kind: "panic", lines: [4] }],
      [{ kind: "panic", lines: [8] }],
      [{ kind: "endless", lines: [] }],
    ]);
  });
});

function expectNone(problems: readonly string[]): void {
  const shortest = problems.toSorted((a, b) => a.length - b.length).slice(0, 10);
  expect(problems.length, `The shortest:\n\n${shortest.join("\n\n")}\n`).toBe(0);
}

describe(`${COUNT} generated programs, seed ${SEED}`, { timeout: TIMEOUT }, () => {
  let programs: Generated[];
  let messages: Linter.LintMessage[][];

  beforeAll(async () => {
    programs = await generatePrograms(SEED, COUNT);
    messages = await lintAll(programs.map(({ source }) => source));
  }, TIMEOUT);

  test("the linter agrees with the Go runtime", async () => {
    const sources = programs.map(({ source }) => source);
    const disagreements: string[] = [];
    let faulty = 0;

    await withRuntime(sources, [], async (observe) => {
      for (const [index, program] of programs.entries()) {
        const reported = messages[index];
        let faults = await observe(index, RUNS);
        if (disagreementOf(program, faults, reported) === UNCONFIRMED) faults = await observe(index, RUNS_TO_CONFIRM);
        if (faults.length > 0) faulty++;
        const disagreement = disagreementOf(program, faults, reported);
        if (!disagreement) continue;
        const reports = reported.map(({ ruleId, line, message }) => `linter: ${ruleId} at ${line}: ${message}`);
        const evidence = [...faults.map(describeFault), ...reports, listing(program.source)];
        disagreements.push(`${program.name}: ${disagreement}\n${evidence.join("\n")}`);
      }
    });

    expectNone(disagreements);
    expect(faulty).toBeGreaterThan(COUNT / 5);
  });

  test("every repair is formatted, compiles, passes go vet and runs clean under the race detector", async () => {
    const repairs = programs.flatMap((program, index) => repairsOf(program, messages[index]));
    expectNone(await findBadRepairs(repairs, RUNS));
    expect(repairs.length).toBeGreaterThan(COUNT / 10);
  });
});
