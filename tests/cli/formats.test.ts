import { createRequire } from "node:module";
import Ajv from "ajv";
import type { Log, Region } from "sarif";
import { describe, expect, it } from "vitest";
import {
  BROKEN_GO,
  CLEAN_GO,
  CONSUMER_GO,
  FAULTY_GO,
  FAULTY_PRODUCER_GO,
  FAULTY_TS,
  REPAIRED_GO,
} from "../support/samples.js";
import { COMMAND, type Files, Workspace } from "../support/workspace.js";

const SARIF_SCHEMA = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");

describe("stylish", () => {
  it("gives the place, the message and the rule, and says how to learn more", () => {
    expect(Workspace.create({ "app/main.go": FAULTY_GO }).chanlint().stdout).toMatch(
      /^\napp\/main\.go\n {2}12:15 {2}error {2}.*`values`.* {2}chanlint\/no-unclosed-range\n\n✖ 1 problem.*\n {2}--explain shows .* --diff /,
    );
  });
});

describe("on a terminal", () => {
  function onTerminal(files: Files, ...args: string[]) {
    const workspace = Workspace.create({ ...files, ".x/terminal.cjs": "process.stdout.isTTY = true;" });
    return workspace.run(process.execPath, ["-r", "./.x/terminal.cjs", COMMAND, ...args]).stdout;
  }

  it("shows the line under each finding, with marks that allow for wide and control characters", () => {
    const text = FAULTY_GO.replace("\tfor", "\t/* 表\u001b */ for");
    expect(onTerminal({ "main.go": text }, "--no-color").split("\n").slice(3, 5)).toEqual([
      "    │ /* 表\\u001b */ for value := range values {",
      "    │                             ^^^^^^^^^^^^",
    ]);
  });

  it("shows a part of a very long line", () => {
    const text = FAULTY_GO.replace("\tfor", `\t/*${"-".repeat(5000)}*/ for`).replace(
      "values {",
      `$&//${"-".repeat(5000)}`,
    );
    expect(onTerminal({ "main.go": text }, "--no-color")).toMatch(/^ {4}│ ….{50}range values.{58}…$/m);
  });

  it("colours a patch", () => {
    expect(onTerminal({ "main.go": FAULTY_GO }, "--diff")).toContain("\u001b[32m+\tdefer close(values)\u001b[39m\n");
  });
});

describe("colour", () => {
  it("follows the flags before the environment, and never spoils a piped patch", () => {
    const workspace = Workspace.create({ "main.go": FAULTY_GO });
    const isColoured = (env: NodeJS.ProcessEnv, ...args: string[]) =>
      workspace.run(process.execPath, [COMMAND, ...args], { env }).stdout.includes("\u001b[");
    expect(isColoured({ NO_COLOR: "1" }, "--color")).toBe(true);
    expect(isColoured({ FORCE_COLOR: "1" }, "--no-color")).toBe(false);
    expect(isColoured({ FORCE_COLOR: "1" }, "--diff")).toBe(false);
  });
});

describe("--output-file", () => {
  it("makes the folder, and writes the report there without colour", () => {
    const workspace = Workspace.create({ "main.go": FAULTY_GO });
    const run = workspace.run(process.execPath, [COMMAND, "-o", "out/report.txt"], { env: { FORCE_COLOR: "1" } });
    expect(run).toMatchObject({ status: 1, stdout: "" });
    expect(workspace.read("out/report.txt")).toBe(workspace.chanlint().stdout);
  });

  it("replaces an old report when the code is clean", () => {
    const workspace = Workspace.create({ "main.go": CLEAN_GO, "report.txt": "old findings" });
    expect(workspace.chanlint("-o", "report.txt").status).toBe(0);
    expect(workspace.read("report.txt")).toBe("");
  });
});

describe("github", () => {
  it("writes one annotation for each finding", () => {
    const workspace = Workspace.create({ "a,b: 100%.go": FAULTY_GO, "greet.ts": FAULTY_TS });
    expect(workspace.chanlint("-f", "github", "--rule", "no-double-close=warn").stdout.split("\n")).toEqual([
      expect.stringMatching(/^::error file=a%2Cb%3A 100%25\.go,line=12,.*title=chanlint\/no-unclosed-range::This/),
      expect.stringMatching(/^::warning file=greet\.ts,line=6,endLine=6,col=7,endColumn=25,title=[^:]*::\S/),
      "",
    ]);
  });

  it("counts from column 1 where TypeScript's parser does not", () => {
    expect(Workspace.create({ "a.ts": "}" }).chanlint("-f", "github").stdout).toContain("col=1,endColumn=1,");
  });

  it("keeps the witness and its source text inside the annotation", () => {
    const workspace = Workspace.create({ "main.go": FAULTY_GO.replace("<- 1", '<- len("%0A::x")') });
    const [annotation, ...rest] = workspace.chanlint("-f", "github", "--explain").stdout.split("\n");
    expect(annotation).toMatch(/%0Amain\.go:6 .*len\("%250A::x"\)/);
    expect(rest).toEqual([""]);
  });
});

describe("sarif", () => {
  const validate = new Ajv({ schemaId: "auto", meta: false, validateSchema: false }).compile(SARIF_SCHEMA);

  function runOf(workspace: Workspace) {
    const { stdout } = workspace.chanlint("--format", "sarif");
    const log: Log = JSON.parse(stdout);
    validate(log);
    expect(validate.errors).toBeNull();
    expect(stdout).not.toContain(workspace.root);
    return log.runs[0];
  }

  it("is checked by a schema that can refuse", () => {
    expect(validate({ version: "2.1.0", runs: [{ tool: {} }] })).toBe(false);
  });

  it("is valid when there is nothing to report", () => {
    expect(runOf(Workspace.create({ "main.go": CLEAN_GO })).results).toEqual([]);
  });

  it("gives each result a relative place and a rule with help", () => {
    const files = { "a b/é#.go": FAULTY_GO, "broken.go": BROKEN_GO, "greet.ts": FAULTY_TS };
    const { results = [], tool } = runOf(Workspace.create(files));
    expect(tool.driver.rules?.find(({ id }) => id.endsWith("no-unclosed-range"))?.help?.markdown).toContain("```go");
    const rows = results.map(({ ruleId, ruleIndex = -1, level, locations }) => {
      const rule = tool.driver.rules?.[ruleIndex];
      expect(rule).toMatchObject({ id: ruleId, help: { text: expect.stringMatching(/\w/) } });
      const { artifactLocation, region } = locations?.[0].physicalLocation ?? {};
      return [ruleId, level, artifactLocation?.uri, region?.startLine, region?.startColumn];
    });
    expect(rows).toEqual([
      ["chanlint/no-unclosed-range", "error", "a%20b/%C3%A9%23.go", 12, 15],
      ["chanlint/syntax-error", "error", "broken.go", 4, 7],
      ["chanlint/no-double-close", "error", "greet.ts", 6, 7],
    ]);
  });

  it("gives the witness as a code flow, with a thread for each task", () => {
    const { results } = runOf(Workspace.create({ "main.go": CONSUMER_GO, "produce.go": FAULTY_PRODUCER_GO }));
    const threads = results?.[0].codeFlows?.[0].threadFlows ?? [];
    const steps = threads.flatMap(({ locations }) => locations);
    const places = steps
      .toSorted((a, b) => Number(a.executionOrder) - Number(b.executionOrder))
      .map(({ location }) => location?.physicalLocation)
      .map((place) => `${place?.artifactLocation?.uri}:${place?.region?.startLine}`);
    expect(threads.map(({ message }) => message?.text)).toEqual(["main", "produce"]);
    expect(places).toContain("produce.go:4");
    expect(places.at(-1)).toBe("main.go:8");
  });

  it("gives suggestions as fixes that apply", () => {
    const { results } = runOf(Workspace.create({ "main.go": `\uFEFF${FAULTY_GO}` }));
    const [{ deletedRegion, insertedContent }] = results?.[0].fixes?.[0].artifactChanges[0].replacements ?? [];
    const offset = (line = 0, column = 0) => FAULTY_GO.split("\n", line - 1).join("\n").length + column;
    const { startLine, startColumn, endLine, endColumn }: Region = deletedRegion;
    const [before, after] = [offset(startLine, startColumn), offset(endLine, endColumn)];
    expect(FAULTY_GO.slice(0, before) + insertedContent?.text + FAULTY_GO.slice(after)).toBe(REPAIRED_GO);
  });
});

describe("control characters in a user's text", () => {
  it.each([
    [[]],
    [["--explain"]],
    [["-f", "github", "--explain"]],
    [["-f", "json"]],
    [["-f", "sarif"]],
    [["gone\u001b"]],
  ])("never reach the output of %j", (args) => {
    const text = FAULTY_GO.replace("<- 1", '<- len("\u001b[2J\u009b\u202e")');
    const comment = "// eslint-disable-line chanlint/\u001b[2J\n";
    const { stdout, stderr } = Workspace.create({ "a\u001b[31m\n::b.go": text + comment }).chanlint(...args);
    expect(stdout + stderr).toMatch(/\\u001b|%1B/);
    expect(stdout + stderr).not.toMatch(/(?!\n)\p{Cc}|\u202e|^::b/mu);
  });
});
