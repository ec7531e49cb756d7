import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { CLEAN_GO, FAULTY_GO, FAULTY_TS, GO_FINDING, TS_FINDING, UNDIRECTED_GO } from "../support/samples.js";
import { COMMAND, ROOT, Workspace } from "../support/workspace.js";

const PLUGIN = pathToFileURL(path.join(ROOT, "dist/index.js")).href;

describe("--help and --version", () => {
  it("prints the package's version", () => {
    const { version } = JSON.parse(new Workspace(ROOT).read("package.json"));
    expect(Workspace.create().chanlint("--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  });

  it("lists the same options as the manual", () => {
    const { status, stdout } = Workspace.create().chanlint("--help");
    const flags = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), ([, flag]) => flag).sort();
    expect(status).toBe(0);
    expect(flags(stdout, /^ {2}(?:-\w,| {3}) (--[\w-]+)/gm)).toEqual(
      flags(new Workspace(ROOT).read("docs/command.md"), /^\| `(--[\w-]+)/gm),
    );
  });
});

describe("the rules in the terminal", () => {
  it("are listed with their preset and languages", () => {
    const lines = Workspace.create().chanlint("--list-rules").stdout.trimEnd().split("\n");
    const pages = fs.readdirSync(path.join(ROOT, "docs/rules"));
    expect(lines.map((line) => `${line.split(" ")[0]}.md`)).toEqual(pages);
    expect(lines).toContainEqual(expect.stringMatching(/^no-deadlock +recommended: Go, TS\/JS +Disallow/));
    expect(lines).toContainEqual(expect.stringMatching(/^no-unjoined-goroutine +strict: Go +Disallow/));
  });

  it("each have a page, without its markup", () => {
    const { status, stdout } = Workspace.create().chanlint("--describe", "chanlint/no-double-close");
    expect(stdout).toMatch(/^chanlint\/no-double-close .*\nDisallow [^]*\nGo\n[^]*\n {4}package /);
    expect(stdout).not.toMatch(/```|<!--|^#/m);
    expect(status).toBe(0);
  });
});

describe("misuse", () => {
  const files = {
    "main.go": CLEAN_GO,
    "notes.txt": "",
    "empty/notes.txt": "",
    "throws.mjs": `throw new Error("no luck\\nat all");`,
    "typo.mjs": `export default [{ settings: { chanlint: { autofx: true } } }];`,
    "rule.mjs": `export default [{ rules: { "chanlint/no-such": "error" } }];`,
    "list.json": "[]",
  };

  it.each([
    [["missing.go"], "cannot read missing.go: no such file or directory"],
    [["missing/..."], "cannot read missing/...: no such file or directory"],
    [[""], "a path is empty"],
    [["notes.txt"], "notes.txt is not a Go, TypeScript or JavaScript file"],
    [["empty"], "no Go, TypeScript or JavaScript files to check in empty"],
    [["src/**/*.go"], "no Go, TypeScript or JavaScript file matches src/**/*.go"],
    [["--shard", "3/2"], "--shard takes K/N with K from 1 to N"],
    [["--max-warnings", "few"], "--max-warnings takes a number"],
    [["--describe", "no-such"], 'unknown rule "no-such"'],
    [["--new-from-rev", "main", "--suppress-all"], "--new-from-rev cannot be used with --suppress-all"],
    [["--nope"], "unknown option --nope"],
    [["--fix"], "use --apply-suggestions"],
    [["--format"], "--format needs a value"],
    [["--output-file", "--explain"], "--output-file needs a value"],
    [["--explain=yes"], "--explain takes no value"],
    [["--format", "xml"], 'unknown format "xml"; choose from stylish, json, sarif, github'],
    [["--preset", "all"], 'unknown preset "all"'],
    [["--rule", "no-such=off"], 'unknown rule "no-such"'],
    [["--rule", "no-deadlock"], "--rule takes NAME=off|warn|error"],
    [["--rule", "no-deadlock=loud"], 'unknown severity "loud"'],
    [["--concurrency", "0"], "--concurrency takes a positive number"],
    [["--diff", "--apply-suggestions"], "--diff cannot be used with --apply-suggestions"],
    [["--stdin-filename", "a.go", "main.go"], "--stdin-filename cannot be used with paths"],
    [["--output-file", "empty", "main.go"], "cannot write empty"],
    [["--config", "missing.js"], "cannot read missing.js"],
    [["--config", "throws.mjs"], "cannot use throws.mjs: no luck at all"],
    [["--config", "typo.mjs", "--concurrency", "2"], "settings.chanlint.autofx is not a known key"],
    [["--config", "rule.mjs"], 'Could not find "no-such"'],
    [["--suppressions-location", "missing.json"], "cannot read missing.json"],
    [["--suppressions-location", "list.json"], "cannot read list.json: expected"],
    [["--suppressions-location", "main.go", "--suppress-all"], "cannot read main.go"],
  ])("answers %j with one line and status 2", (args, cause) => {
    const { status, stdout, stderr } = Workspace.create(files).chanlint(...args);
    expect(stderr).toMatch(/^chanlint: .*\n$/);
    expect(stderr).toContain(cause);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  });

  it("names an unreadable file and folder, and still reports on the rest", () => {
    const workspace = Workspace.create({ "main.go": FAULTY_GO, "secret.go": "package main\n", "locked/a.go": "" });
    // Root can read anything, so it reads the workspace as nobody.
    const unprivileged = `
      const fs = require("node:fs");
      for (const name of process.getuid() === 0 ? ["readFileSync", "readdirSync"] : []) {
        const read = fs[name];
        fs[name] = (file, options) => {
          if (String(file).startsWith(process.cwd())) process.seteuid(65534);
          try { return read(file, options); } finally { process.seteuid(0); }
        };
      }`;
    fs.chmodSync(workspace.write({ ".x/user.cjs": unprivileged }).root, 0o755);
    for (const name of ["secret.go", "locked"]) fs.chmodSync(workspace.path(name), 0);
    const { status, stdout, stderr } = workspace.run(process.execPath, ["-r", "./.x/user.cjs", COMMAND, "-f", "json"]);
    fs.chmodSync(workspace.path("locked"), 0o755);
    expect(stderr).toBe(
      "chanlint: cannot read locked: permission denied\nchanlint: cannot read secret.go: permission denied\n",
    );
    expect(workspace.summarise(JSON.parse(stdout))).toEqual([`main.go:${GO_FINDING}`]);
    expect(status).toBe(2);
  });

  it("fails on an internal error, and still reports on the other files", () => {
    const parser = `{ parse: () => ({ type: "Program" }) }`;
    const workspace = Workspace.create({
      "main.go": FAULTY_GO,
      "crash.js": "",
      ".x/config.mjs": `export default [{ files: ["crash.js"], languageOptions: { parser: ${parser} } }];`,
    });
    const { status, stdout, stderr } = workspace.chanlint("--config", ".x/config.mjs");
    expect(stderr).toMatch(/^chanlint: internal error in crash\.js: .*\n$/);
    expect(stdout).toContain("no-unclosed-range");
    expect(status).toBe(2);
  });
});

describe("choosing rules", () => {
  it("takes a preset, and single rules on top of it", () => {
    const workspace = Workspace.create({ "relay.go": UNDIRECTED_GO });
    const finding = [expect.stringMatching(/^relay\.go:3:\d+ prefer-directional-channel$/)];
    expect(workspace.findings()).toEqual([]);
    expect(workspace.findings("--preset", "strict")).toEqual(finding);
    expect(workspace.findings("--preset", "strict", "--rule", "prefer-directional-channel=off")).toEqual([]);
    expect(workspace.findings("--rule", "chanlint/prefer-directional-channel=error")).toEqual(finding);
  });

  it("turns a Go-only rule on without upsetting TypeScript files", () => {
    const workspace = Workspace.create({ "greet.ts": FAULTY_TS });
    expect(workspace.findings("--rule", "no-unjoined-goroutine=error")).toEqual([`greet.ts:${TS_FINDING}`]);
  });

  it("passes with warnings", () => {
    const { status, stdout } = Workspace.create({ "main.go": FAULTY_GO }).chanlint("--rule", "no-unclosed-range=warn");
    expect(stdout).toContain("(0 errors, 1 warning)");
    expect(status).toBe(0);
  });

  it("fails on more warnings than --max-warnings, even those that --quiet hides", () => {
    const workspace = Workspace.create({ "main.go": FAULTY_GO });
    const run = (most: string) =>
      workspace.chanlint("--rule", "no-unclosed-range=warn", "--quiet", "--max-warnings", most);
    expect(run("1")).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(run("0")).toEqual({ status: 1, stdout: "", stderr: "chanlint: 1 warning, and --max-warnings allows 0\n" });
  });

  it("honours disable comments, and warns of its own that are unused", () => {
    const workspace = Workspace.create({
      "a/main.go": FAULTY_GO.replace("range values {", "range values { //nolint:chanlint"),
      "b/main.go": CLEAN_GO.replace("func", "// eslint-disable-next-line chanlint/no-deadlock\nfunc"),
      "c/main.go": CLEAN_GO.replace("{}", "{} //nolint:chanlint"),
      "d/main.go": FAULTY_GO.replace("range values {", "range values { //nolint:chanlint/no-double-close"),
      "e/main.go": FAULTY_GO.replace("range values {", "range values { //nolint:chanlint/no-unclosed-range"),
    });
    expect(workspace.findings()).toEqual([
      expect.stringMatching(/^b\/main\.go:3:1 Unused eslint-disable/),
      expect.stringMatching(/^c\/main\.go:3:16 Unused \/\/nolint/),
      `d/main.go:${GO_FINDING}`,
      expect.stringMatching(/^d\/main\.go:12:30 Unused \/\/nolint.*no-double-close/),
    ]);
  });

  it("has nothing to say about the project's own ESLint config and comments", () => {
    const comments = [
      "/* eslint-disable @typescript-eslint/no-explicit-any, import/order */",
      `/* eslint no-console: "error", react/prop-types: "error", quotes: ["error", "nonsense"] */`,
      "/* eslint-env node */",
      "/* eslint semi: [ */",
      "/* global window:sometimes */",
      "console.log(1); // eslint-disable-line",
      "// eslint-disable-next-line no-undef",
    ];
    const workspace = Workspace.create({
      "greet.js": `${FAULTY_TS}${comments.join("\n")}\n`,
      "eslint.config.js": `throw new Error("not for chanlint");`,
      ".eslintignore": "*.js",
      ".eslintcache": "precious",
    });
    expect(workspace.findings()).toEqual([`greet.js:${TS_FINDING}`]);
    expect(workspace.chanlint().stderr).toBe("");
    expect(workspace.read(".eslintcache")).toBe("precious");
  });
});

describe("--config", () => {
  const files = { "app/main.go": FAULTY_GO, "old/main.go": FAULTY_GO, "web/greet.ts": FAULTY_TS };
  const blocks = `
    { ignores: ["old/**", "*.mjs"] },
    { files: ["web/**/*.ts"], rules: { "chanlint/no-double-close": "off", "no-undef": "error" } },`;

  it("applies a config after the preset, and runs none of its other rules", () => {
    const workspace = Workspace.create({ ...files, "lint.mjs": `export default [${blocks}];` });
    expect(workspace.findings("--config", "lint.mjs")).toEqual([`app/main.go:${GO_FINDING}`]);
    expect(workspace.findings("--config", "lint.mjs", "--rule", "no-double-close=error", "web")).toEqual([
      `web/greet.ts:${TS_FINDING}`,
    ]);
  });

  it("checks files outside the current folder", () => {
    const workspace = Workspace.create({ ...files, "lint.mjs": `export default [${blocks}];` });
    const found = Workspace.create().results("--config", workspace.path("lint.mjs"), workspace.root);
    expect(workspace.summarise(found)).toEqual([`app/main.go:${GO_FINDING}`]);
  });

  it.each([
    ["this installation", PLUGIN],
    ["another installation", `${PLUGIN}?copy`],
  ])("takes a config that imports the plugin from %s", (_, url) => {
    const config = `import chanlint from "${url}"; export default [...chanlint.configs.recommended, ${blocks}];`;
    const workspace = Workspace.create({ ...files, "lint.mjs": config });
    expect(workspace.findings("--config", "lint.mjs")).toEqual([`app/main.go:${GO_FINDING}`]);
  });
});
