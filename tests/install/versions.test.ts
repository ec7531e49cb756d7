import path from "node:path";
import { describe, expect, inject, it } from "vitest";
import { FAULTY_GO, FAULTY_TS, GO_FINDING, TS_FINDING } from "../support/samples.js";
import { Workspace } from "../support/workspace.js";
import { findingsOf, install, MINIMAL_CONFIG, npx } from "./tools.js";

const FILES = {
  "eslint.config.mjs": MINIMAL_CONFIG,
  "greet.ts": FAULTY_TS,
  "main.go": FAULTY_GO,
  // A parser that is bound to two versions of the compiler never gets past this.
  "page.tsx": "export const page = <div>// x</div>;\n",
};
const FINDINGS = [`greet.ts:${TS_FINDING}`, `main.go:${GO_FINDING}`];

function installWithPnpm(workspace: Workspace, ...packages: string[]) {
  const pnpm = path.join(inject("modules")[10], ".bin/pnpm");
  const store = path.join(inject("modules")[10], "../pnpm-store");
  workspace.write({ "package.json": "{}\n" }).must(pnpm, ["add", "--save-dev", "--store-dir", store, ...packages]);
}

describe.each([
  ["npm", install],
  ["pnpm", installWithPnpm],
])("installed by %s", (_, add) => {
  it("beside TypeScript 7, the command and the preset work, and the project keeps its compiler", () => {
    const workspace = Workspace.create(FILES);
    add(workspace, "typescript@7.1.2", "eslint@10.17.0", inject("tarball"));
    expect(findingsOf(workspace, "chanlint")).toEqual(FINDINGS);
    expect(findingsOf(workspace, "eslint")).toEqual(FINDINGS);
    expect(JSON.parse(workspace.read("node_modules/typescript/package.json")).version).toBe("7.1.2");
  });

  it("beside ESLint 8 and its typescript-eslint, the command works, and the plugin says to use it", () => {
    const workspace = Workspace.create(FILES);
    add(workspace, "typescript@5.4.5", "eslint@8.57.1", "typescript-eslint@7.18.0", inject("tarball"));
    expect(findingsOf(workspace, "chanlint")).toEqual(FINDINGS);

    const advice = { status: 2, stderr: expect.stringMatching(/this is ESLint 8\.57\.1.*npx chanlint/) };
    expect(npx(workspace, "eslint", ".")).toMatchObject(advice);
    workspace.write({ "old.json": JSON.stringify({ extends: "plugin:chanlint/recommended" }) });
    const eslintrc = { env: { ESLINT_USE_FLAT_CONFIG: "false" } };
    expect(workspace.run("node_modules/.bin/eslint", ["-c", "old.json", "greet.ts"], eslintrc)).toMatchObject(advice);
  });
});
