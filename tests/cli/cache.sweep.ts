import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Workspace } from "../support/workspace.js";
import { PROJECT, VERSIONS } from "./cached-project.js";

const name = fc.constantFrom(...Object.keys(VERSIONS));
const change = fc.oneof(
  { weight: 4, arbitrary: fc.record({ write: name, version: fc.nat(2) }) },
  { weight: 1, arbitrary: fc.record({ remove: name }) },
  { weight: 1, arbitrary: fc.record({ rename: name, prefix: fc.constantFrom("_", "other_", "../") }) },
);

function apply(workspace: Workspace, step) {
  const file = step.write ?? step.remove ?? step.rename;
  const text = step.write && VERSIONS[file][step.version % VERSIONS[file].length];
  if (text) workspace.write({ [file]: text });
  else if (step.rename?.includes("/") && fs.existsSync(workspace.path(file))) {
    fs.renameSync(workspace.path(file), workspace.path(file.replace(/[^/]+$/, `${step.prefix}$&`)));
  } else fs.rmSync(workspace.path(file), { force: true });
}

test("as files are edited, added, removed and renamed, a cached run gives what a fresh one does", () => {
  const reports = new Set<string>();
  const history = fc.array(fc.array(change, { minLength: 1, maxLength: 2 }), { minLength: 6, maxLength: 6 });
  const property = fc.property(history, (commits) => {
    const workspace = Workspace.create(PROJECT);
    const run = (...args: string[]) => workspace.chanlint("--format", "json", "--explain", ...args);
    run("--cache-location", ".cache");
    for (const commit of commits) {
      for (const step of commit) apply(workspace, step);
      const fresh = run();
      expect(run("--cache-location", ".cache")).toEqual(fresh);
      reports.add(workspace.summarise(JSON.parse(fresh.stdout)).join());
    }
  });
  fc.assert(property, { seed: 16, numRuns: 4, endOnFailure: true });
  expect(reports.size).toBeGreaterThan(5);
});
