import { Linter } from "eslint";
import { expect, test } from "vitest";
import chanlint from "../../src/index.js";
import { isWordedAsChoice } from "../../src/repairs/message-ids.js";
import { type Execution, executeAll } from "../programs/execute.js";
import { applySuggestion } from "../support/cases.js";
import { type Computing, generateComputing, INPUTS } from "./computing/generate.js";

const SEED = process.env.CHANLINT_SEED ?? "1";
const COUNT = Number(process.env.CHANLINT_PROGRAMS ?? 150);
/** How many programs share one run of the compiler. */
const BATCH = 500;

interface Attempt {
  program: Computing;
  description: string;
  source: string;
  /** It answers the program's only finding, so nothing should be left to go wrong. */
  isWholeRepair: boolean;
  /** It may give another answer than the one intended. */
  isChoice: boolean;
}

function attemptsOf(program: Computing): Attempt[] {
  const messages = new Linter().verify(program.source, chanlint.configs.recommended, "program.ts");
  return messages.flatMap(({ ruleId, line, suggestions = [] }) =>
    suggestions.map((suggestion) => ({
      program,
      description: `${program.name}, ${ruleId} at ${line}: ${suggestion.desc}`,
      source: applySuggestion(program.source, suggestion),
      isWholeRepair: messages.length === 1,
      isChoice: isWordedAsChoice(suggestion),
    })),
  );
}

function harmsOf(attempt: Attempt, before: Execution, intended: Execution, after: Execution): string[] {
  if ([...before.typeErrors, ...intended.typeErrors, ...intended.faults].length > 0)
    return ["the generator's own program is wrong"];
  const answerOf = (line: string | undefined) => line?.split(" | ")[0];
  const changes = INPUTS.flatMap((input) => {
    const [was, wanted, is] = [before, intended, after].map(({ output }) =>
      output.find((line) => line.startsWith(`${input} `)),
    );
    // A run that was right must keep its effects too. One that was not has only an answer to go by.
    if (was === wanted) return is === was ? [] : [`logs "${is}" for "${was}"`];
    return !attempt.isWholeRepair || answerOf(is) === answerOf(wanted) ? [] : [`logs "${is}" for "${wanted}"`];
  });
  const faults = attempt.isWholeRepair ? after.faults.map(({ symptom, detail }) => `${symptom} ${detail}`) : [];
  return [...after.typeErrors, ...faults, ...(attempt.isChoice ? [] : changes)];
}

/** Describes each attempt that does not compile, leaves the fault, or changes a result. */
function findHarm(attempts: Attempt[]): string[] {
  const sources = new Set(attempts.flatMap(({ source, program }) => [source, program.source, program.intended]));
  const names = new Map([...sources].map((source, index) => [source, `${index}.ts`]));
  const runs = executeAll(new Map([...names].map(([source, name]) => [name, source])));
  return attempts.flatMap((attempt) => {
    const { program, source, description } = attempt;
    const [before, intended, after] = [program.source, program.intended, source].map((text) =>
      runs.get(names.get(text)),
    );
    const harms = harmsOf(attempt, before, intended, after);
    return harms.length > 0 ? [[description, ...harms, source].join("\n")] : [];
  });
}

test("a repair that changes a result, throws or does not compile is noticed", () => {
  const [{ name, intended }] = generateComputing("1", 0, 1);
  const attempts = [
    intended,
    intended.replace("(input, result,", "(input, `${result}0`,"),
    `${intended}throw new Error("late");\n`,
    `${intended}export const count: number = "";\n`,
  ].map((source, index) => ({
    program: { name, intended, source: intended },
    description: `attempt ${index}`,
    source,
    isWholeRepair: true,
    isChoice: false,
  }));
  expect(findHarm(attempts).map((harm) => harm.split("\n", 2).join(": "))).toEqual([
    expect.stringMatching(/^attempt 1: logs/),
    expect.stringMatching(/^attempt 2: throws/),
    expect.stringMatching(/^attempt 3: Type 'string'/),
  ]);
});

test(
  `every suggestion for ${COUNT} programs that compute a result, seed ${SEED}, keeps that result`,
  { timeout: 600_000 + COUNT * 1000 },
  () => {
    const harms: string[] = [];
    let [suggestions, repaired] = [0, 0];
    for (let from = 0; from < COUNT; from += BATCH) {
      const attempts = generateComputing(SEED, from, Math.min(BATCH, COUNT - from)).flatMap(attemptsOf);
      suggestions += attempts.length;
      repaired += new Set(attempts.map(({ program }) => program)).size;
      harms.push(...findHarm(attempts));
    }
    console.info(`${suggestions} suggestions for ${repaired} of ${COUNT} programs; ${harms.length} harmful`);
    const examples = new Map(harms.map((harm) => [/: (.*)/.exec(harm)[1], harm]));
    expect(harms.length, `One of each kind:\n\n${[...examples.values()].slice(0, 10).join("\n\n")}\n`).toBe(0);
    expect(repaired).toBeGreaterThan(COUNT / 3);
  },
);
