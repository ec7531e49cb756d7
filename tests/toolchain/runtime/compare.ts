// Compares a file of runtime/go with the package that it describes. Each test in its fixture states a fact:
//
//   holds(t, condition)    true in every real run, and the model must know that it is
//   allows(t, condition)   true in every real run, and the model must not claim otherwise
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { expectMarks } from "../../support/snippets.js";
import type { Workspace } from "../../support/workspace.js";

export const FIXTURES = path.join(import.meta.dirname, "fixtures");

const FACT = /^(\t+)(holds|allows)\(t, (.*)\)$/m;

const REAL_FACTS = `package facts

import "testing"

func holds(t *testing.T, condition bool) {
	if !condition {
		t.Error("does not hold")
	}
}

var allows = holds
`;

const fixtureOf = (name: string) => fs.readFileSync(path.join(FIXTURES, `${name}_test.go`), "utf8");

/** Runs the fixtures many times, with the real packages. The workspace has a go.mod. */
export function expectRealFacts(workspace: Workspace, names: string[]) {
  workspace.write(Object.fromEntries(names.map((name) => [`${name}_test.go`, fixtureOf(name)])));
  workspace.write({ "facts_test.go": REAL_FACTS });
  const args = ["test", "-vet=off", "-count=20", "-cpu=1,4", "-timeout=5m", "."];
  const { status, stdout, stderr } = spawnSync("go", args, { cwd: workspace.root, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
}

/** Lints each test alone, with a double close in place of its fact: once behind the condition, once behind its opposite. */
export function testModelledFacts(name: string) {
  const declarations = fixtureOf(name).split(/^(?=func Test)/m);
  const [preamble, ...tests] = declarations;
  for (const code of tests) {
    const [, , strength, condition] = FACT.exec(code);
    const guarding = (guard: string, marker: string) =>
      preamble +
      code
        .replace("{\n", "{\n\twitness := make(chan int)\n")
        // Code that has nothing to do with the channel might be stepped over, so each closure names it.
        .replace(/\bfunc\([^{\n]*\)[^{}\n]* \{(?!\})/g, "$& if witness == nil { close(witness) };")
        // Two closes in a straight line are reported however doubtful the way to them is.
        .replace(FACT, () => `if ${guard} {\nclose(witness)\nif cap(witness) == 0 {\nclose(witness)${marker}\n}\n}`);
    test(/^func Test(\w+)/.exec(code)[1], () => {
      const options = { path: "facts_test.go", possible: false };
      expectMarks(guarding(`!(${condition})`, ""), options);
      if (strength === "holds") expectMarks(guarding(condition, " // want no-double-close"), options);
    });
  }
}
