import fs from "node:fs";
import { describe, expect, it } from "vitest";
import {
  CLOSING_PRODUCER_GO,
  CONSUMER_FINDING,
  CONSUMER_GO,
  FAULTY_GO,
  FAULTY_PRODUCER_GO,
  FAULTY_TS,
  GO_FINDING,
  REPAIRED_GO,
  REPAIRED_TS,
} from "../support/samples.js";
import { type Files, Workspace } from "../support/workspace.js";
import { commitAll, findingsOf, npx, projectWith } from "./tools.js";

function repositoryWith(files: Files) {
  const workspace = projectWith("10", { ".gitignore": "node_modules\n", ...files });
  workspace.must("git", ["init", "--quiet"]);
  expect(commitAll(workspace).status).toBe(0);
  return workspace;
}

describe("an ignore pattern", () => {
  it("hides no tracked file", () => {
    const workspace = repositoryWith({ "cmd/server/main.go": FAULTY_GO });
    workspace.write({
      ".gitignore": "node_modules\nserver\n",
      "cmd/server/build/main.go": FAULTY_GO,
      "server/main.go": FAULTY_GO,
    });
    for (const args of [[], ["cmd"], ["--changed", "cmd/server/main.go"]]) {
      expect(findingsOf(workspace, "chanlint", ...args)).toEqual([`cmd/server/main.go:${GO_FINDING}`]);
    }
  });
});

describe("--diff", () => {
  it("gives a patch that git applies, whatever links there are", () => {
    const outside = Workspace.create({ "greet.js": FAULTY_TS });
    const workspace = repositoryWith({ "_real/main.go": FAULTY_GO, "app/.keep": "", "lib/greet.js": FAULTY_TS });
    fs.symlinkSync("../_real/main.go", workspace.path("app/main.go"));
    fs.symlinkSync("lib/greet.js", workspace.path("again.js"));
    fs.symlinkSync("lib", workspace.path("folder"));
    fs.symlinkSync(outside.path("greet.js"), workspace.path("outside.js"));
    commitAll(workspace);

    const { stdout, stderr } = npx(workspace, "chanlint", "--diff", ".", "folder");
    workspace.must("git", ["apply", "--index"], { input: stdout });
    expect([workspace.read("app/main.go"), workspace.read("again.js")]).toEqual([REPAIRED_GO, REPAIRED_TS]);
    expect(stderr).toContain("left outside.js out of the patch");
  });
});

describe("--new-from-rev", () => {
  const old = {
    "app/main.go": CONSUMER_GO,
    "app/produce.go": CLOSING_PRODUCER_GO,
    "old/main.go": FAULTY_GO,
    "web/greet.js": FAULTY_TS,
  };
  const newIn = (workspace: Workspace, ...args: string[]) =>
    findingsOf(workspace, "chanlint", "--new-from-rev", "HEAD", ...args);

  it("passes old findings that have moved, and leaves the repository as it was", () => {
    const workspace = repositoryWith(old);
    workspace.must("git", ["mv", "old", "renamed"]);
    workspace.write({ "web/greet.js": `// A new line.\n${FAULTY_TS}` });
    const status = workspace.must("git", ["status", "--porcelain"]);
    expect(npx(workspace, "chanlint", "--new-from-rev", "HEAD")).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(workspace.must("git", ["status", "--porcelain"])).toBe(status);
  });

  it("reports a finding in an unchanged file, one beside an old one, and one in an untracked file", () => {
    const workspace = repositoryWith(old).write({
      "app/produce.go": FAULTY_PRODUCER_GO,
      "web/greet.js": FAULTY_TS + FAULTY_TS.replace("greet", "hi"),
      "new/main.go": FAULTY_GO,
    });
    expect(newIn(workspace)).toEqual([
      `app/main.go:${CONSUMER_FINDING}`,
      `new/main.go:${GO_FINDING}`,
      "web/greet.js:15:7 no-double-close",
    ]);
  });

  it("lints the revision with today's config, from any folder", () => {
    const overrides = [{ files: ["old/**"], rules: { "prefer-directional-channel": "error" } }];
    const workspace = repositoryWith(old).write({ "chanlint.config.json": JSON.stringify({ overrides }) });
    const run = (...args: string[]) =>
      workspace.run(workspace.path("node_modules/.bin/chanlint"), args, { cwd: workspace.path("old") });
    expect(run().stdout).toContain("prefer-directional-channel");
    expect(run("--new-from-rev", "HEAD")).toEqual({ status: 0, stdout: "", stderr: "" });
  });

  it("refuses a revision that git lacks, and a folder outside a repository", () => {
    expect(npx(repositoryWith(old), "chanlint", "--new-from-rev", "origin/main")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("origin/main: git has no such commit; a shallow clone must fetch it"),
    });
    expect(npx(projectWith("10", old), "chanlint", "--new-from-rev", "HEAD")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^chanlint: cannot use --new-from-rev HEAD: .*git.*\n$/),
    });
  });
});
