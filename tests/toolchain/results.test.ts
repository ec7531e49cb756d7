import { expect, test } from "vitest";
import { generateComputing } from "./oracle/computing.js";
import { lintAll } from "./oracle/lint.js";
import { attemptsOf, findHarm } from "./oracle/results.js";

const SEED = process.env.CHANLINT_SEED ?? "1";
const COUNT = Number(process.env.CHANLINT_PROGRAMS ?? 150);
/** For each input. */
const RUNS = 8;
/** How many programs share one build. */
const BATCH = 500;

test("a repair that changes a result is noticed", async () => {
  const [{ name, intended }] = await generateComputing("1", 0, 1);
  const program = { name, intended, source: intended };
  const attempts = [
    intended,
    intended.replace("(input, result,", "(input, result+1,"),
    intended.replace("\ttotal := 0\n", "\ttotal := 0\n\tgo func() { select {} }()\n"),
  ].map((source, index) => ({
    program,
    description: `attempt ${index}`,
    source,
    isWholeRepair: true,
    isChoice: false,
  }));
  const harms = (await findHarm(attempts, RUNS)).map((harm) => harm.split("\n", 2).join(": "));
  expect(harms).toEqual([
    expect.stringMatching(/^attempt 1: prints/),
    expect.stringMatching(/^attempt 2: runtime: blocked/),
  ]);
});

test(
  `every suggestion for ${COUNT} programs that compute a result, seed ${SEED}, keeps that result`,
  { timeout: 600_000 + COUNT * 2000 },
  async () => {
    const harms: string[] = [];
    let [suggestions, repaired] = [0, 0];
    for (let from = 0; from < COUNT; from += BATCH) {
      const programs = await generateComputing(SEED, from, Math.min(BATCH, COUNT - from));
      const messages = await lintAll(programs.map(({ source }) => source));
      const attempts = programs.flatMap((program, index) => attemptsOf(program, messages[index]));
      suggestions += attempts.length;
      repaired += new Set(attempts.map(({ program }) => program)).size;
      harms.push(...(await findHarm(attempts, RUNS)));
    }
    console.info(`${suggestions} suggestions for ${repaired} of ${COUNT} programs; ${harms.length} harmful`);
    const examples = new Map(harms.map((harm) => [/: (.*)/.exec(harm)[1], harm]));
    expect(harms.length, `One of each kind:\n\n${[...examples.values()].slice(0, 10).join("\n\n")}\n`).toBe(0);
    expect(repaired).toBeGreaterThan(COUNT / 2);
  },
);
