// What a program written against version 0.1.0 (commit 5a5db35) relies on. It passes on that commit too, so a failure
// here is a breaking change: repair the product, and leave the test as it is. Messages keep their ids, but are free
// to be reworded.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { ESLint, Linter } from "eslint";
import { describe, expect, it } from "vitest";
import { COMMAND, ROOT, Workspace } from "../support/workspace.js";
import RELEASED_IDS from "./released-ids.json";

const ENTRY = path.join(ROOT, "dist/index.js");
const released = createRequire(import.meta.url)(ENTRY);
const plugin = released.default;

const CHANNEL_RULES = ["blocking-default", "busy-wait", "deadlock", "double-close", "dropped-receive", "leaked-sender"]
  .concat("receiver-close", "send-after-close", "unchecked-receive", "unclosed-range")
  .map((kind) => `no-${kind}`);
const RECOMMENDED = [...CHANNEL_RULES, "no-missing-return", "no-unreachable"];
const STRICT = [...RECOMMENDED, "no-uncancellable-send", "no-unjoined-goroutine", "prefer-directional-channel"];

const GO = `package main

func produce(values chan<- int) {
	values <- 1
}

func main() {
	values := make(chan int)
	go produce(values)
	for value := range values {
		println(value)
	}
}
`;
const REPAIRED = GO.replace("\tvalues <- 1", "\tdefer close(values)\n$&");
const SCRIPT = `export function greet() {
  return 1;
  greet();
}
`;
const FILES = { "app/main.go": GO, "greet.js": SCRIPT };
const FINDINGS = ["app/main.go:10:15 no-unclosed-range", "greet.js:3:3 no-unreachable"];

function verify(text: string, name: string, ...blocks: Linter.Config[]) {
  return new Linter({ cwd: "/" }).verify(text, [...plugin.configs.recommended, ...blocks], `/nowhere/${name}`);
}

describe("the plugin", () => {
  it("has its exports", () => {
    const { meta, languages, rules, configs } = plugin;
    expect({ ...released }).toMatchObject({ meta, languages, rules, configs });
    expect(meta).toMatchObject({ name: "eslint-plugin-chanlint", namespace: "chanlint", version: expect.any(String) });
    expect(Object.keys(rules)).toEqual(expect.arrayContaining(STRICT));
  });

  it.each([
    ["recommended", RECOMMENDED],
    ["strict", STRICT],
  ])("has the rules of %s as errors", async (preset, names) => {
    const eslint = new ESLint({ overrideConfigFile: true, overrideConfig: plugin.configs[preset] });
    const { rules } = await eslint.calculateConfigForFile("main.go");
    expect(names.map((name) => rules[`chanlint/${name}`][0])).toEqual(names.map(() => 2));
  });

  it("can be set up by hand, with each rule's options", () => {
    const rules: Linter.RulesRecord = {
      ...Object.fromEntries(CHANNEL_RULES.map((name) => [`chanlint/${name}`, ["error", { possible: true }]])),
      "chanlint/no-missing-return": ["error", { inferred: true }],
    };
    const config = { files: ["**/*.go"], plugins: { chanlint: plugin }, language: "chanlint/go", rules };
    const messages = new Linter({ cwd: "/" }).verify(GO, [config], "/nowhere/main.go");
    expect(messages).toMatchObject([{ ruleId: "chanlint/no-unclosed-range", line: 10, column: 15, endColumn: 27 }]);
  });

  it.each(Object.entries(RELEASED_IDS.byRule))("has the message ids of %s", (name, own) => {
    const isForChannels = "possible" in (plugin.rules[name].meta.defaultOptions?.[0] ?? {});
    const ids = isForChannels
      ? [...own, ...own.map((id) => `${id}Elsewhere`), ...RELEASED_IDS.suggestionsOfChannelRules]
      : own;
    expect(ids.filter((id) => !(id in plugin.rules[name].meta.messages))).toEqual([]);
  });

  it.each([
    ["go/statement-after-continue.go", "moveBefore", "remove"],
    ["harm/main-leaves-a-server-running.go", "joinGoroutine"],
    ["repairs/closed-channel-becomes-an-error.go", "leaveWhenClosed"],
    ["repairs/two-inputs-spin-when-closed.go", "leaveWhenClosed"],
    ["trees/closing-wrapper.go", "leaveWhenClosed"],
    ["ts-flow/dead-labels-break-that-was-meant-for-loop.ts", "labelBreak"],
    ["ts/webstream-search-falls-off-end.ts", "addReturn", "addThrow"],
  ])("gives the suggestions for %s their ids", (name, ...ids) => {
    const text = fs.readFileSync(path.join(ROOT, "tests/cases", name), "utf8");
    const suggestions = verify(text, path.basename(name), ...plugin.configs.strict).flatMap(
      (message) => message.suggestions ?? [],
    );
    const given = suggestions.map(({ messageId }) => messageId);
    expect(given).toEqual(expect.arrayContaining(ids));
    expect(given.filter((id) => !JSON.stringify(RELEASED_IDS).includes(`"${id}"`))).toEqual([]);
  });

  it("obeys its settings", () => {
    const under = (chanlint: object, text = GO, name = "main.go") => verify(text, name, { settings: { chanlint } });
    expect(under({})[0]).toMatchObject({ suggestions: expect.any(Array) });
    expect(under({ suggestions: false })[0]).not.toHaveProperty("suggestions");
    expect(under({ autofix: true })[0]).toHaveProperty("fix");

    const generated = `// Code generated by a tool. DO NOT EDIT.\n${GO}`;
    expect([under({}, generated).length, under({ reportGenerated: true }, generated).length]).toEqual([0, 1]);

    const channels = [
      { from: "mailbox", make: "new Mailbox()", send: "await ch.put(value)", receive: "await ch.take()" },
    ];
    const stuck = `import { Mailbox } from "mailbox";\nexport async function f() {\n  const box = new Mailbox();\n  await box.take();\n}\n`;
    expect(under({ channels }, stuck, "box.js")).toMatchObject([{ ruleId: "chanlint/no-deadlock", line: 4 }]);
  });

  it.each(["//nolint", "//nolint:gosec,chanlint // why", "// eslint-disable-line chanlint/no-unclosed-range"])(
    "obeys %s",
    (comment) => {
      expect(verify(GO.replace("range values {", `$& ${comment}`), "main.go")).toEqual([]);
    },
  );
});

describe("the command", () => {
  it("prints stylish as ESLint does, and then one hint", async () => {
    const workspace = Workspace.create({
      ...FILES,
      "greet.js": `${SCRIPT}${"\n".repeat(9)}for (;;) { continue; greet(); }`,
    });
    const args = ["--rule", "chanlint/no-unreachable=warn", "./..."];
    const results = workspace
      .results(...args)
      .map((result) => ({ ...result, filePath: path.relative(workspace.root, result.filePath) }));
    const eslints = await (await new ESLint().loadFormatter("stylish")).format(results);
    const hint = "  --explain shows how a finding comes about, and --diff the repairs that there are.\n";
    expect(workspace.chanlint(...args)).toEqual({
      status: 1,
      stdout: stripVTControlCharacters(eslints) + hint,
      stderr: "",
    });
  });

  it("writes json, with the witness under --explain", () => {
    const workspace = Workspace.create(FILES);
    const args = ["-f", "json", "-o", "out/report.json", "--explain", "--exit-zero", "--concurrency", "2", "--stats"];
    expect(workspace.chanlint(...args)).toMatchObject({
      status: 0,
      stdout: "",
      stderr: expect.stringMatching(/^Files +2$/m),
    });
    const [result] = JSON.parse(workspace.read("out/report.json"));
    const filePath = workspace.path("app/main.go");
    const span = { line: 10, column: 15, endLine: 10, endColumn: 27 };
    expect(result).toMatchObject({
      filePath,
      source: GO,
      errorCount: 1,
      warningCount: 0,
      fatalErrorCount: 0,
      suppressedMessages: [],
    });
    expect(result.messages).toMatchObject([{ ruleId: "chanlint/no-unclosed-range", severity: 2, ...span }]);
    const [{ suggestions, witness }] = result.messages;
    expect(suggestions[0]).toMatchObject({
      desc: expect.any(String),
      fix: { range: expect.any(Array), text: expect.any(String) },
    });
    expect(witness.at(-1)).toMatchObject({
      task: expect.any(Number),
      taskName: "main",
      action: expect.any(String),
      filePath,
      text: "range values",
      ...span,
    });
  });

  it("writes sarif and github", () => {
    const workspace = Workspace.create({ "app/main.go": GO });
    const region = { startLine: 10, startColumn: 15 };
    const physicalLocation = { artifactLocation: { uri: "app/main.go", uriBaseId: "%SRCROOT%" }, region };
    const result = {
      ruleId: "chanlint/no-unclosed-range",
      level: "error",
      locations: [{ physicalLocation }],
      codeFlows: [{}],
    };
    expect(JSON.parse(workspace.chanlint("--format", "sarif").stdout)).toMatchObject({
      version: "2.1.0",
      runs: [{ tool: { driver: { name: "chanlint" } }, results: [result] }],
    });
    expect(workspace.chanlint("--format", "github").stdout).toMatch(
      /^::error file=app\/main\.go,line=10,endLine=10,col=15,endColumn=27,title=chanlint\/no-unclosed-range::.+\n$/,
    );
  });

  it("takes a preset, a config, changed files and standard input", () => {
    const config = `import chanlint from "${pathToFileURL(ENTRY)}";
      export default [...chanlint.configs.recommended, { ignores: ["greet.js", "*.mjs"] }];`;
    const workspace = Workspace.create({ ...FILES, "lint.mjs": config });
    const args = [
      "--preset",
      "strict",
      "-c",
      "lint.mjs",
      "--concurrency",
      "off",
      "--changed",
      "app/gone.go",
      "greet.js",
    ];
    expect(workspace.findings(...args)).toEqual([FINDINGS[0]]);
    const piped = workspace.run(process.execPath, [COMMAND, "--stdin-filename", "app/main.go", "--print-model"], {
      input: REPAIRED,
    });
    expect(piped).toMatchObject({ status: 0, stdout: expect.stringContaining("close") });
  });

  it("prints and applies repairs", () => {
    const workspace = Workspace.create({ "app/main.go": GO });
    const patch = /^--- a\/app\/main\.go\n\+\+\+ b\/app\/main\.go\n@@ [^]*^\+\tdefer close\(values\)$/m;
    expect(workspace.chanlint("--diff")).toMatchObject({ status: 1, stdout: expect.stringMatching(patch) });
    expect(workspace.chanlint("--apply-suggestions").status).toBe(0);
    expect(workspace.read("app/main.go")).toBe(REPAIRED);
  });

  it("reads, writes and prunes the suppressions file", () => {
    const accepted = (counts: object) => `${JSON.stringify(counts, undefined, 2)}\n`;
    const forGo = { "app/main.go": { "chanlint/no-unclosed-range": { count: 1 } } };
    const forScript = { "greet.js": { "chanlint/no-unreachable": { count: 1 } } };
    const workspace = Workspace.create({ ...FILES, "eslint-suppressions.json": accepted(forGo) });
    expect(workspace.findings()).toEqual([FINDINGS[1]]);
    expect(workspace.findings("--suppress-all", "--suppressions-location", "old.json")).toEqual([]);
    expect(workspace.read("old.json")).toBe(accepted({ ...forGo, ...forScript }));
    workspace
      .write({ "app/main.go": REPAIRED })
      .chanlint("--prune-suppressions", "--suppressions-location", "old.json");
    expect(workspace.read("old.json")).toBe(accepted(forScript));
  });

  it("exits with 0 for help and the version, and with 2 for misuse", () => {
    const workspace = Workspace.create();
    const statuses = ["-h", "--help", "-v", "--version", "--changed", "--nope", "."].map(
      (arg) => workspace.chanlint(arg).status,
    );
    expect(statuses).toEqual([0, 0, 0, 0, 0, 2, 2]);
  });
});
