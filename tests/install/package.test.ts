import { pathToFileURL } from "node:url";
import { describe, expect, inject, it } from "vitest";
import { FAULTY_GO, FAULTY_TS, GO_FINDING, REPAIRED_GO, TS_FINDING } from "../support/samples.js";
import { ROOT, Workspace } from "../support/workspace.js";
import { ESLINT_VERSIONS, findingsOf, install, MINIMAL_CONFIG, npx, projectWith } from "./tools.js";

const FILES = { "main.go": FAULTY_GO, "greet.ts": FAULTY_TS };
const FINDINGS = [`greet.ts:${TS_FINDING}`, `main.go:${GO_FINDING}`];

describe("installing", () => {
  it.each([
    ["a tarball", inject("tarball")],
    ["git", `git+${pathToFileURL(inject("repository"))}`],
  ])("from %s into an empty folder gives the command and the plugin", (_, source) => {
    const workspace = Workspace.create();
    install(workspace, source);
    workspace.write({ ...FILES, "eslint.config.mjs": MINIMAL_CONFIG });
    expect(findingsOf(workspace, "chanlint")).toEqual(FINDINGS);
    expect(findingsOf(workspace, "eslint")).toEqual(FINDINGS);
  });

  it("a tarball globally gives the command to a project with no package.json, and serves its configs' imports", () => {
    const workspace = Workspace.create(FILES);
    const prefix = workspace.path(".global");
    workspace.must("npm", ["install", "--global", "--prefix", prefix, "--prefer-offline", inject("tarball")]);
    const { stdout } = workspace.run(`${prefix}/bin/chanlint`, ["--format", "json"]);
    expect(workspace.summarise(JSON.parse(stdout))).toEqual(FINDINGS);

    const configs = new Workspace(ROOT)
      .read("docs/configuration.md")
      .matchAll(/^\/\/ eslint\.config\.mjs\n([^]*?)```/gm);
    const documented = Array.from(configs, ([, config]) => config).filter((config) => !config.includes("tseslint"));
    expect(documented).toHaveLength(2);
    for (const config of documented) {
      const args = ["--format", "json", "--config", "eslint.config.mjs"];
      const { stdout } = workspace.write({ "eslint.config.mjs": config }).run(`${prefix}/bin/chanlint`, args);
      expect(workspace.summarise(JSON.parse(stdout))).toEqual(FINDINGS);
    }
  });
});

describe("a fresh clone", () => {
  it.each([
    [["run", "examples"], "chanlint/no-unclosed-range"],
    [["test", "--", "tests/cli/readme.test.ts"], " passed, 0 failed"],
  ])("sets itself up for npm %j", (args, output) => {
    const workspace = Workspace.create();
    workspace.must("git", ["clone", "--quiet", inject("repository"), "."]);
    expect(workspace.must("npm", args)).toContain(output);
  });
});

describe.each(ESLINT_VERSIONS)("the command on ESLint %s", (version) => {
  it("reports, explains, suppresses and repairs", () => {
    const workspace = projectWith(version, { ...FILES, "other.js": "/* eslint-disable import/order */\n" });
    expect(npx(workspace, "eslint", "--version").stdout).toMatch(`v${version}.`);
    expect(findingsOf(workspace, "chanlint", "--concurrency", "2")).toEqual(FINDINGS);
    expect(npx(workspace, "chanlint").stdout).toContain("2 problems");
    const [run] = JSON.parse(npx(workspace, "chanlint", "--format", "sarif").stdout).runs;
    expect(run.results).toMatchObject([{ codeFlows: [{}] }, { codeFlows: [{}] }]);

    expect(findingsOf(workspace, "chanlint", "--suppress-all", "greet.ts")).toEqual([]);
    expect(findingsOf(workspace, "chanlint", "--apply-suggestions")).toEqual([]);
    expect([workspace.read("main.go"), workspace.read("greet.ts")]).toEqual([REPAIRED_GO, FAULTY_TS]);
  });
});
