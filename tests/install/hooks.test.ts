import fs from "node:fs";
import { describe, expect, inject, it } from "vitest";
import { CLOSING_PRODUCER_GO, CONSUMER_GO, FAULTY_GO, FAULTY_PRODUCER_GO, FAULTY_TS } from "../support/samples.js";
import { ROOT, Workspace } from "../support/workspace.js";
import { commitAll, install } from "./tools.js";

const CLEAN = { "app/main.go": CONSUMER_GO, "app/produce.go": CLOSING_PRODUCER_GO, "vendor/lib/main.go": FAULTY_GO };

/** The first block of that language on the page about hooks. */
function recipe(language: string) {
  return new Workspace(ROOT).read("docs/pre-commit.md").split(`\`\`\`${language}\n`)[1].split("```")[0];
}

function expectHookToGuard(workspace: Workspace, env?: NodeJS.ProcessEnv) {
  expect(commitAll(workspace.write(CLEAN), env)).toMatchObject({ status: 0 });

  // Only the producer is staged, and the loop that it breaks is in the other file.
  const broken = commitAll(workspace.write({ "app/produce.go": FAULTY_PRODUCER_GO }), env);
  expect(broken).toMatchObject({ status: 1, stderr: expect.stringMatching(/app\/main\.go[^]*no-unclosed-range/) });

  const script = commitAll(workspace.write({ ...CLEAN, "greet.ts": FAULTY_TS }), env);
  expect(script).toMatchObject({ status: 1, stderr: expect.stringMatching(/greet\.ts[^]*no-double-close/) });
  expect(workspace.must("git", ["rev-list", "--count", "HEAD"])).toBe("1\n");
}

describe("a clean commit passes and a faulty one is stopped", () => {
  it("by pre-commit, in a repository with no package.json", () => {
    const repository = new Workspace(inject("repository"));
    const config = recipe("yaml")
      .replace(/repo: .*/, `repo: ${repository.root}`)
      .replace(/rev: .*/, `rev: "${repository.must("git", ["rev-parse", "HEAD"]).trim()}"`);
    // Where Node is installed in the home folder, pre-commit would download another.
    const workspace = Workspace.create({
      ".pre-commit-config.yaml": `default_language_version: { node: system }\n${config}`,
    });
    const env = { PRE_COMMIT_HOME: Workspace.create().root, XDG_CACHE_HOME: Workspace.create().root };
    workspace.must("git", ["init", "--quiet"]);
    workspace.must("pre-commit", ["install"], { env });
    expectHookToGuard(workspace, env);
    expect(fs.readdirSync(env.XDG_CACHE_HOME)).toContain("chanlint");
  });

  it("by lint-staged", () => {
    const workspace = Workspace.create({ ".gitignore": "node_modules\n", ".lintstagedrc.json": recipe("json") });
    install(workspace, inject("tarball"), "lint-staged@16.3.4");
    workspace.must("git", ["init", "--quiet"]);
    workspace.write({ ".git/hooks/pre-commit": "#!/bin/sh\nnpx --no -- lint-staged\n" });
    fs.chmodSync(workspace.path(".git/hooks/pre-commit"), 0o755);
    expectHookToGuard(workspace, { XDG_CACHE_HOME: Workspace.create().root });
  });
});
