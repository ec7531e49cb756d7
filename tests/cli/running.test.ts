import { afterEach, describe, expect, it, vi } from "vitest";
import { Progress } from "../../src/cli/progress.js";
import { FAULTY_GO, FAULTY_TS } from "../support/samples.js";
import { COMMAND, Workspace } from "../support/workspace.js";

describe("start-up", () => {
  it("loads the TypeScript compiler only for a TypeScript file", () => {
    const probe = `process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));`;
    const workspace = Workspace.create({ "main.go": FAULTY_GO, "greet.ts": FAULTY_TS, ".x/probe.cjs": probe });
    const loaded = (file: string) => workspace.run(process.execPath, ["-r", "./.x/probe.cjs", COMMAND, file]).stderr;
    expect(loaded("greet.ts")).toMatch(/typescript.lib.typescript\.js/);
    expect(loaded("main.go")).toMatch(/eslint.lib.api\.js/);
    expect(loaded("main.go")).not.toMatch(/node_modules.@?typescript/);
  });
});

describe("several workers", () => {
  it("give the same report as one", () => {
    // Enough work that the others have started before the first is done.
    const files = Array.from({ length: 300 }, (_, index) => [`p${index}/main.go`, FAULTY_GO]);
    const workspace = Workspace.create({ ...Object.fromEntries(files), "greet.ts": FAULTY_TS });
    const report = (workers: string) => workspace.results("--explain", "--concurrency", workers);
    const alone = report("off");
    expect(workspace.summarise(alone)).toHaveLength(301);
    expect(report("3")).toEqual(alone);
  });
});

describe("progress", () => {
  afterEach(() => vi.useRealTimers());

  function shown(isTTY: boolean, milliseconds: number) {
    vi.useFakeTimers();
    vi.stubEnv("TERM", "xterm");
    const write = vi.fn();
    const progress = new Progress(900, { isTTY, write });
    vi.advanceTimersByTime(milliseconds);
    progress.update(40);
    progress.update(41);
    progress.clear();
    return write.mock.calls.flat();
  }

  it("appears on a terminal during a long run, and is then erased", () => {
    expect(shown(true, 1500)).toEqual(["\r\u001b[KChecked 40 of 900 files", "\r\u001b[K"]);
  });

  it("stays out of short runs and logs", () => {
    expect([shown(true, 500), shown(false, 1500)]).toEqual([[], []]);
  });
});

describe("a repair", () => {
  it("is checked only if it will be shown", () => {
    // The rules announce on this channel each repair that has passed its check.
    const probe = `require("node:diagnostics_channel").subscribe("eslint-plugin-chanlint", ({ kind }) => {
      if (kind === "repair") console.error("checked");
    });`;
    const workspace = Workspace.create({ "main.go": FAULTY_GO, ".x/probe.cjs": probe });
    const isChecked = (...args: string[]) =>
      workspace.run(process.execPath, ["-r", "./.x/probe.cjs", COMMAND, ...args]).stderr.includes("checked");
    expect([isChecked("--explain"), isChecked()]).toEqual([true, false]);
    expect(isChecked("--explain", "--quiet", "--rule", "no-unclosed-range=warn")).toBe(false);
    workspace.chanlint("--suppress-all");
    expect([isChecked("--explain"), isChecked("--diff")]).toEqual([false, false]);
  });
});
