import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { applySuggestion, listCases, placeOf } from "../support/cases.js";
import { type Execution, executeAll } from "./execute.js";
import { fileOf, lintText, listPrograms, repairFully } from "./programs.js";

const fixtures = listPrograms();
const cases = listCases("ts");

/** Programs that make a failure of their own, which their repair must let out where it was hidden or hung. */
const OWN_FAILURES: Record<string, RegExp> = {
  "ts/pushable-throw-skips-end": /peer has no such block/,
  "ts/queueable-switch-misses-member": /No value to return/,
};

/** Each suggestion of each program, followed by the first suggestions for whatever else is wrong with it. */
const repairs = new Map<string, { title: string; key: string; left: string[] }[]>();
let runs: Map<string, Execution>;

beforeAll(() => {
  const programs = new Map<string, string>();
  for (const program of [...fixtures, ...cases]) {
    const [file, original] = fileOf(program);
    programs.set(`${program.name}/${file}`, original);
    const suggestions = lintText(program, original).flatMap(({ suggestions = [] }) => suggestions);
    const results = suggestions.map((suggestion, index) => {
      const { text, left } = repairFully(program, applySuggestion(original, suggestion));
      const key = `${program.name}/${index}${path.extname(file)}`;
      programs.set(key, text);
      return { title: suggestion.desc, key, left: left.map(placeOf) };
    });
    repairs.set(program.name, results);
  }
  runs = executeAll(programs);
}, 900_000);

const runOf = (program) => runs.get(`${program.name}/${fileOf(program)[0]}`);

function expectRepaired({ name }) {
  expect(repairs.get(name).length).toBeGreaterThan(0);
  for (const { title, key, left } of repairs.get(name)) {
    const { typeErrors, faults } = runs.get(key);
    const unexpected = faults.filter(({ detail }) => !OWN_FAILURES[name]?.test(detail));
    expect({ title, left, typeErrors, faults: unexpected }).toEqual({ title, left: [], typeErrors: [], faults: [] });
  }
}

describe.each(fixtures.map((fixture) => [fixture.name, fixture] as const))("%s", (_, fixture) => {
  if (fixture.symptom === undefined) {
    test("runs well", () => expect(runOf(fixture)).toMatchObject({ typeErrors: [], faults: [] }));
    return;
  }

  test(`${fixture.symptom} when it is run`, () => {
    const { typeErrors, faults } = runOf(fixture);
    expect(typeErrors).toEqual([]);
    expect(faults.map(({ symptom }) => symptom)).toContain(fixture.symptom);
  });

  test("compiles and runs well after each suggestion", () => expectRepaired(fixture));
});

test.each(cases.map((program) => [program.name, program] as const))(
  "%s runs well, repaired if need be",
  (_, program) => {
    if (program.wanted.length > 0) expectRepaired(program);
    else expect(runOf(program)).toMatchObject({ typeErrors: [], faults: [] });
  },
);
