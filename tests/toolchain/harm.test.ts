import { expect, test } from "vitest";
import { executeAll } from "../programs/execute.js";
import { type Case, type Files, listCases } from "../support/cases.js";
import { Workspace } from "../support/workspace.js";
import { checkGoPrograms } from "./go-programs.js";

/** Each case after `--apply-suggestions`, and whether anything is still reported in it. */
function applyAll(cases: Case[]) {
  const pathsOf = ({ name, files }: Case) => Object.keys(files).map((file) => [file, `${name}/${file}`]);
  const workspace = Workspace.create(
    Object.fromEntries(cases.flatMap((each) => pathsOf(each).map(([file, path]) => [path, each.files[file]]))),
  );
  const left = workspace.findings("--apply-suggestions");
  return cases.map((each) => {
    const files: Files = Object.fromEntries(pathsOf(each).map(([file, path]) => [file, workspace.read(path)]));
    const isChanged = Object.keys(files).some((file) => files[file] !== each.files[file]);
    return { name: each.name, files, isChanged, isSilent: !left.some((place) => place.startsWith(`${each.name}/`)) };
  });
}

test("programs that check their own result pass once the command has changed them", async () => {
  const changed = applyAll(listCases("harm")).filter(({ isChanged }) => isChanged);
  expect(changed.length).toBeGreaterThanOrEqual(10);

  const inGo = changed.filter(({ files }) => "main.go" in files);
  expect(await checkGoPrograms(inGo.map((program) => ({ ...program, runs: true })))).toEqual([]);
  const scripts = changed.filter(({ files }) => "main.ts" in files);
  for (const [name, run] of executeAll(new Map(scripts.map(({ name, files }) => [`${name}.ts`, files["main.ts"]])))) {
    expect({ name, ...run }).toMatchObject({ name, typeErrors: [], faults: [] });
  }
});

test("the command repairs nearly every acceptance case, without making a choice", () => {
  const isFaulty = ({ markers }: Case) => markers.some(({ rule }) => !/uncancellable|unjoined|directional/.test(rule));
  const results = applyAll([...listCases("go"), ...listCases("ts")].filter(isFaulty));
  expect(results.filter(({ isChanged, isSilent }) => isChanged && isSilent).length).toBeGreaterThanOrEqual(82);
});
