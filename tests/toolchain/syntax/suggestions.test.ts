import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { scratch } from "../../checks/scratch.js";
import { applySuggestion, lintCase, listCases } from "../../support/cases.js";

test("every suggestion of the syntactic rules is formatted and passes go vet", () => {
  const outputs = listCases("go-flow")
    .flatMap(lintCase)
    .flatMap(({ text, suggestions = [] }) => suggestions.map((suggestion) => applySuggestion(text, suggestion)));
  const files = Object.fromEntries(outputs.map((text, i) => [`p${i}/p.go`, text]));
  const cwd = scratch({ "go.mod": "module suggestions\n\ngo 1.22\n", ...files })(".");
  const clean = { status: 0, stdout: "", stderr: "" };
  expect(spawnSync("gofmt", ["-d", "."], { cwd, encoding: "utf8" })).toMatchObject(clean);
  expect(spawnSync("go", ["vet", "./..."], { cwd, encoding: "utf8" })).toMatchObject(clean);
});
