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
  TS_FINDING,
} from "../support/samples.js";
import type { Files } from "../support/workspace.js";
import { Editor } from "./editor.js";
import { ESLINT_VERSIONS, MINIMAL_CONFIG, projectWith } from "./tools.js";

describe.each(ESLINT_VERSIONS)("the ESLint language server with ESLint %s", { timeout: 120_000 }, (version) => {
  async function open(name: string, files: Files) {
    const workspace = projectWith(version, { "eslint.config.mjs": MINIMAL_CONFIG, ...files });
    const editor = await Editor.start(workspace);
    await editor.open(name, name.endsWith(".go") ? "go" : "typescript");
    return { workspace, editor };
  }

  it.each([
    ["main.go", FAULTY_GO, GO_FINDING, REPAIRED_GO],
    ["greet.ts", FAULTY_TS, TS_FINDING, REPAIRED_TS],
  ])("shows the finding in %s, which the quick fix removes before any save", async (name, text, finding, repaired) => {
    const { editor } = await open(name, { [name]: text });
    expect(await editor.findings(name)).toEqual([finding]);
    await editor.quickFix(name, "eslint.applySuggestion");
    expect(editor.text(name)).toBe(repaired);
    expect(await editor.findings(name)).toEqual([]);
  });

  it("writes a disable comment that works in Go", async () => {
    const { editor } = await open("main.go", { "main.go": FAULTY_GO });
    await editor.quickFix("main.go", "eslint.applyDisableLine");
    expect(editor.text("main.go")).toContain("\t// eslint-disable-next-line chanlint/no-unclosed-range\n\tfor");
    expect(await editor.findings("main.go")).toEqual([]);
  });

  it("prefers an unsaved buffer to the disk", async () => {
    const { editor } = await open("main.go", { "main.go": REPAIRED_GO });
    expect(await editor.findings("main.go")).toEqual([]);
    await editor.type("main.go", FAULTY_GO);
    expect(await editor.findings("main.go")).toEqual([GO_FINDING]);
  });

  it("notices a changed sibling, and raises no alarm over a half-typed one", async () => {
    const { workspace, editor } = await open("main.go", { "main.go": CONSUMER_GO, "produce.go": CLOSING_PRODUCER_GO });
    const after = (sibling: string) => {
      workspace.write({ "produce.go": sibling });
      return editor.findings("main.go");
    };
    expect(await editor.findings("main.go")).toEqual([]);
    expect(await after(FAULTY_PRODUCER_GO)).toEqual([CONSUMER_FINDING]);
    expect(await after(CLOSING_PRODUCER_GO.replace("close(values)", "close("))).toEqual([]);
    expect(await after(FAULTY_PRODUCER_GO)).toEqual([CONSUMER_FINDING]);
  });
});
