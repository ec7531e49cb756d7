import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { BROKEN_GO, FAULTY_GO, FAULTY_TS, GO_FINDING, REPAIRED_GO, TS_FINDING } from "../support/samples.js";
import { ROOT, Workspace } from "../support/workspace.js";

const FILE = "eslint-suppressions.json";
const GO_ENTRY = { "chanlint/no-unclosed-range": { count: 1 } };
const TS_ENTRY = { "chanlint/no-double-close": { count: 1 } };
const FOREIGN_ENTRY = { "no-console": { count: 3 } };

function adopted() {
  const workspace = Workspace.create({ "app/main.go": FAULTY_GO, "greet.ts": FAULTY_TS });
  expect(workspace.chanlint("--suppress-all")).toEqual({ status: 0, stdout: "", stderr: "" });
  return workspace;
}

describe("the suppressions file", () => {
  it("accepts the recorded findings, and shows new ones", () => {
    const workspace = adopted();
    expect(JSON.parse(workspace.read(FILE))).toEqual({ "app/main.go": GO_ENTRY, "greet.ts": TS_ENTRY });
    expect(workspace.chanlint()).toEqual({ status: 0, stdout: "", stderr: "" });

    workspace.write({ "new/main.go": FAULTY_GO, "greet.ts": FAULTY_TS + FAULTY_TS.replace("greet", "hi") });
    expect(workspace.findings()).toEqual([
      `greet.ts:${TS_FINDING}`,
      "greet.ts:15:7 no-double-close",
      `new/main.go:${GO_FINDING}`,
    ]);
  });

  it("is the same file that ESLint writes and reads", () => {
    const workspace = adopted();
    const ours = workspace.read(FILE);
    const plugin = pathToFileURL(path.join(ROOT, "dist/index.js"));
    workspace.write({ "eslint.config.mjs": `export default (await import("${plugin}")).default.configs.recommended;` });
    const eslint = (...args: string[]) =>
      workspace.run(process.execPath, [path.join(ROOT, "node_modules/eslint/bin/eslint.js"), ...args]).status;
    expect(eslint()).toBe(0);
    fs.rmSync(workspace.path(FILE));
    expect([eslint(), eslint("--suppress-all")]).toEqual([1, 0]);
    expect(workspace.read(FILE).trimEnd()).toBe(ours.trimEnd());
  });

  it("points out entries that are no longer needed, and prunes them", () => {
    const workspace = adopted().write({ "app/main.go": REPAIRED_GO });
    expect(workspace.chanlint()).toMatchObject({ status: 0, stderr: expect.stringContaining("--prune-suppressions") });
    expect(workspace.chanlint("--prune-suppressions", "app").status).toBe(0);
    expect(JSON.parse(workspace.read(FILE))).toEqual({ "greet.ts": TS_ENTRY });
  });

  it("keeps the entries of other rules and of files that do not parse", () => {
    const before = { "deleted.go": GO_ENTRY, "greet.ts": FOREIGN_ENTRY, "main.go": GO_ENTRY };
    const workspace = Workspace.create({
      "ci.json": JSON.stringify(before),
      "main.go": BROKEN_GO,
      "greet.ts": FAULTY_TS,
    });
    for (const flag of ["--suppress-all", "--prune-suppressions"]) {
      expect(workspace.chanlint(flag, "--suppressions-location", "ci.json").status).toBe(1);
    }
    expect(JSON.parse(workspace.read("ci.json"))).toEqual({
      "greet.ts": { ...TS_ENTRY, ...FOREIGN_ENTRY },
      "main.go": GO_ENTRY,
    });
  });

  it("keeps --apply-suggestions off the accepted findings", () => {
    const workspace = adopted().write({ "new/main.go": FAULTY_GO });
    expect(workspace.findings("--apply-suggestions")).toEqual([]);
    expect([workspace.read("app/main.go"), workspace.read("new/main.go")]).toEqual([FAULTY_GO, REPAIRED_GO]);
  });
});
