import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { digestOf } from "../../src/cli/cache/fingerprints.js";
import { recordDependencies } from "../../src/cli/cache/record.js";
import { Store } from "../../src/cli/cache/store.js";
import { noteInput } from "../../src/model/inputs.js";
import { CONSUMER_GO, FAULTY_GO, FAULTY_PRODUCER_GO, GO_FINDING, UNDIRECTED_GO } from "../support/samples.js";
import { COMMAND, ROOT, Workspace } from "../support/workspace.js";
import { PROJECT, VERSIONS } from "./cached-project.js";

const CACHE = ["--cache-location", ".cache"];

function filesIn(folder: string) {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.map((name) => path.join(folder, name)).filter((file) => fs.statSync(file).isFile());
}

function hitsOf(workspace: Workspace, command = COMMAND) {
  const { stdout } = workspace.run(process.execPath, [command, ...CACHE, "--stats"]);
  return Number(/^Files from the cache +(\d+)/m.exec(stdout)[1]);
}

describe("a cached result follows a change to", () => {
  it.each([
    ["a sibling that is not linted", "cmd/main.go", "cmd/produce.go"],
    ["an imported package", "app/app.go", "feed/feed.go"],
    ["go.mod", "app/app.go", "go.mod"],
    ["a go.mod that was not there", "app/app.go", "feed/go.mod"],
    ["an imported script", "web/main.ts", "web/old/rows.js"],
    ["the file that an import names", "web/main.ts", "web/old/rows.ts"],
    ["the nearest tsconfig.json", "web/main.ts", "web/tsconfig.json"],
    ["what tsconfig.json extends", "web/main.ts", "base.json"],
  ])("%s", (_, linted, changed) => {
    const workspace = Workspace.create(PROJECT);
    expect(workspace.findings(...CACHE, linted)).toHaveLength(1);
    expect(workspace.write({ [changed]: VERSIONS[changed][1] }).findings(...CACHE, linted)).toEqual([]);
  });

  it("the list of siblings", () => {
    const workspace = Workspace.create({ "main.go": CONSUMER_GO });
    expect(workspace.findings(...CACHE, "main.go")).toEqual([]);
    expect(workspace.write({ "produce.go": FAULTY_PRODUCER_GO }).findings(...CACHE, "main.go")).toHaveLength(1);
  });

  it("the options, the platform, or what a config imports", () => {
    const workspace = Workspace.create({ "relay_linux.go": UNDIRECTED_GO, "main_linux.go": FAULTY_GO });
    const status = (env: object, ...args: string[]) =>
      workspace.run(process.execPath, [COMMAND, ...CACHE, ...args], { env: { GOOS: "", ...env } }).status;
    expect([status({}, "main_linux.go"), status({ GOOS: "windows" }, "main_linux.go")]).toEqual([1, 0]);
    expect([status({}, "relay_linux.go", "--preset", "strict"), status({}, "relay_linux.go")]).toEqual([1, 0]);

    workspace.write({ "chanlint.config.mjs": 'export { default } from "./shared.mjs";' });
    const under = (level: string) => {
      workspace.write({ "shared.mjs": `export default { rules: { "no-unclosed-range": "${level}" } };` });
      return status({}, "main_linux.go");
    };
    expect([under("error"), under("warn")]).toEqual([1, 0]);
  });
});

describe("--cache", () => {
  it("repeats a report without loading ESLint, and lints again only what a change reaches", () => {
    const probe = `process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));`;
    const workspace = Workspace.create({ ...PROJECT, ".x/probe.cjs": probe });
    const run = () => workspace.run(process.execPath, ["-r", "./.x/probe.cjs", COMMAND, ...CACHE, "--explain"]);
    const [cold, warm] = [run(), run()];
    expect([cold.stderr, warm.stderr].map((loaded) => /node_modules.(eslint|typescript)/.test(loaded))).toEqual([
      true,
      false,
    ]);
    expect(warm).toMatchObject({ status: 1, stdout: cold.stdout });

    expect([hitsOf(workspace), hitsOf(workspace)]).toEqual([0, 6]);
    expect(hitsOf(workspace.write({ "feed/feed.go": VERSIONS["feed/feed.go"][1] }))).toBe(4);
  });

  it("takes nothing from another build of the same version", () => {
    const workspace = Workspace.create({ "main.go": FAULTY_GO });
    const copy = Workspace.create();
    for (const name of ["dist", "runtime", "package.json"]) {
      fs.cpSync(path.join(ROOT, name), copy.path(name), { recursive: true });
    }
    fs.symlinkSync(path.join(ROOT, "node_modules"), copy.path("node_modules"));
    const command = copy.path("dist/cli/main.js");
    expect([hitsOf(workspace, command), hitsOf(workspace, command)]).toEqual([0, 1]);
    fs.appendFileSync(copy.path("runtime/go/model.go"), "\n");
    expect(hitsOf(workspace, command)).toBe(0);
  });

  it("is in the user's cache folder, unless --no-cache overrides it", () => {
    const [workspace, home] = [Workspace.create({ "main.go": FAULTY_GO }), Workspace.create()];
    const env = { XDG_CACHE_HOME: home.root, LOCALAPPDATA: home.root };
    const entriesAfter = (...args: string[]) => {
      workspace.run(process.execPath, [COMMAND, ...args], { env });
      return filesIn(home.root).length;
    };
    expect([entriesAfter(), entriesAfter("--cache", "--no-cache"), entriesAfter("--cache")]).toEqual([0, 0, 1]);
  });

  it("serves runs at the same time, and the one after a run that was killed", async () => {
    const files = Array.from({ length: 40 }, (_, index) => [`p${index}/main.go`, FAULTY_GO]);
    const workspace = Workspace.create(Object.fromEntries(files));
    const start = (...args: string[]) =>
      spawn(process.execPath, [COMMAND, ...CACHE, "-f", "json", ...args], { cwd: workspace.root, stdio: "ignore" });

    fs.mkdirSync(workspace.path(".cache"));
    const watcher = fs.watch(workspace.path(".cache"));
    const killed = start();
    await once(watcher, "change");
    watcher.close();
    killed.kill("SIGKILL");
    await once(killed, "exit");

    await Promise.all(["a.json", "b.json"].map((name) => once(start("-o", name), "exit")));
    const fresh = workspace.chanlint("-f", "json");
    expect([workspace.read("a.json"), workspace.read("b.json")]).toEqual([fresh.stdout, fresh.stdout]);
    expect(workspace.chanlint(...CACHE, "-f", "json")).toEqual(fresh);
  });

  it("says why it cannot be used, and still reports", () => {
    const workspace = Workspace.create({ "main.go": FAULTY_GO, "lint.mjs": "export default [{}];", file: "" });
    const stdout = expect.stringContaining(GO_FINDING.split(" ")[0]);
    expect(workspace.chanlint(...CACHE, "-c", "lint.mjs")).toEqual({
      status: 1,
      stdout,
      stderr: expect.stringContaining("the cache is not used"),
    });
    expect(workspace.chanlint("--cache-location", "file/cache")).toEqual({
      status: 1,
      stdout,
      stderr: "chanlint: cannot write the cache in file/cache: not a directory\n",
    });
    expect(workspace.chanlint("--cache-location", "file")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("takes a folder"),
    });
  });

  it("keeps no result whose file changed while it was linted, even if the change was undone", async () => {
    const workspace = Workspace.create({ "calm.go": "a", "busy.go": "a" });
    const read = (name: string, ...texts: string[]) =>
      recordDependencies(async () => {
        noteInput("file", workspace.path(name));
        const written = fs.statSync(workspace.path(name)).ctimeMs;
        while (texts.length > 0 && fs.statSync(workspace.path(name)).ctimeMs === written) {
          for (const text of texts) await fs.promises.writeFile(workspace.path(name), text);
        }
      });
    expect((await read("calm.go"))[1]).toEqual([
      { kind: "file", path: workspace.path("calm.go"), digest: digestOf("a") },
    ]);
    expect((await read("busy.go", "b", "a"))[1]).toBeUndefined();
  });
});

describe("the store", () => {
  const [KEY, OTHER] = [digestOf("key"), digestOf("other")];

  it.each([
    ["cut short", (text: string) => text.slice(0, -1)],
    ["emptied", () => ""],
    ["altered", (text: string) => text.replace("finding", "nothing")],
    ["another key's", (_: string, other: string) => other],
  ])("passes over an entry that is %s, and replaces it", (_, damage) => {
    const { root } = Workspace.create();
    const store = new Store(root);
    store.write(KEY, "finding");
    store.write(OTHER, "nothing");
    const [file, other] = [KEY, OTHER].map((key) => filesIn(root).find((name) => name.includes(key)));
    fs.writeFileSync(file, damage(fs.readFileSync(file, "utf8"), fs.readFileSync(other, "utf8")));
    expect(store.read(KEY)).toBeUndefined();
    store.write(KEY, "finding");
    expect(store.read(KEY)).toBe("finding");
  });

  it("stays within its size, by dropping what was used longest ago, and none of the user's files", () => {
    const { root } = Workspace.create();
    const share = 10 * 4096;
    const store = new Store(root, 64 * share);
    // These all go into one subfolder.
    const keys = Array.from({ length: 15 }, (_, index) => `00${digestOf(String(index)).slice(2)}`);
    for (const key of keys.slice(0, 10)) store.write(key, "text");
    const notes = path.join(path.dirname(filesIn(root)[0]), "notes.txt");
    fs.writeFileSync(notes, "mine");
    for (const file of filesIn(root)) fs.utimesSync(file, 0, 0);
    store.read(keys[3]);

    for (const key of keys.slice(10)) store.write(key, "text");
    store.write(KEY, "x".repeat(share));
    const kept = keys.filter((key) => store.read(key) !== undefined);
    expect(kept).toEqual(expect.arrayContaining([keys[3], ...keys.slice(10)]));
    expect(kept.length).toBeLessThanOrEqual(10);
    expect(filesIn(root)).toHaveLength(kept.length + 1);
    expect(fs.existsSync(notes)).toBe(true);
  });
});
