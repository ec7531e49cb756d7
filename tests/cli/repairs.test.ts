import fs from "node:fs";
import { applyPatch, parsePatch } from "diff";
import { describe, expect, it } from "vitest";
import {
  BROKEN_GO,
  CLOSING_PRODUCER_GO,
  CONSUMER_GO,
  FAULTY_PRODUCER_GO,
  FAULTY_GO,
  FAULTY_TS,
  GO_FINDING,
  REPAIRED_GO,
  REPAIRED_TS,
} from "../support/samples.js";
import { COMMAND, Workspace } from "../support/workspace.js";

const asOnWindows = (text: string) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;

/** Two files, each with a loop over what the same producer sends. What one needs depends on how the other is repaired. */
const SHARED_PRODUCER = {
  "a.go": FAULTY_GO,
  "b.go": FAULTY_GO.replace(/func produce.*?\n}\n\n/s, "").replace("func main", "func Again"),
};

describe("--apply-suggestions", () => {
  it("repairs both languages, and a second run changes nothing", () => {
    const workspace = Workspace.create({ "main.go": FAULTY_GO, "greet.ts": FAULTY_TS });
    const first = workspace.chanlint("--apply-suggestions");
    expect(first).toEqual({ status: 0, stdout: "", stderr: "chanlint: applied 2 suggestions\n" });
    expect([workspace.read("main.go"), workspace.read("greet.ts")]).toEqual([REPAIRED_GO, REPAIRED_TS]);

    const { ino, mtimeMs } = fs.statSync(workspace.path("main.go"));
    expect(workspace.chanlint("--apply-suggestions")).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(fs.statSync(workspace.path("main.go"))).toMatchObject({ ino, mtimeMs });
    expect(fs.readdirSync(workspace.root)).toEqual(["greet.ts", "main.go"]);
  });

  it("repairs every finding in a file, and reports what remains", () => {
    const workspace = Workspace.create({
      "main.go": BROKEN_GO,
      "greet.ts": FAULTY_TS + FAULTY_TS.replace("greet", "hi"),
    });
    expect(workspace.findings("--apply-suggestions")).toEqual([expect.stringContaining("main.go:4:7 Parsing error")]);
    expect(workspace.read("greet.ts")).toBe(REPAIRED_TS + REPAIRED_TS.replace("greet", "hi"));
  });

  it("lets each file see the repairs made in its siblings", () => {
    const workspace = Workspace.create(SHARED_PRODUCER);
    expect(workspace.findings()).not.toEqual([]);
    expect(workspace.findings("--apply-suggestions")).toEqual([]);
    expect(workspace.findings()).toEqual([]);
  });

  it("repairs a finding in a sibling file, if the run covers that file", () => {
    const files = {
      "main.go": CONSUMER_GO.replace("go produce(values)", "start(values)"),
      "produce.go": `${FAULTY_PRODUCER_GO}\nfunc start(values chan int) { go produce(values) }\n`,
    };
    const workspace = Workspace.create(files);
    expect(workspace.findings("--apply-suggestions", "main.go")).toHaveLength(1);
    expect(workspace.read("produce.go")).toBe(files["produce.go"]);
    expect(workspace.findings("--apply-suggestions")).toEqual([]);
    expect(workspace.read("produce.go")).toContain(CLOSING_PRODUCER_GO);
  });

  it("passes over a choice to the next suggestion", () => {
    const text = "export function one() {\n  return 1;\n  console.log(1);\n}\n";
    const workspace = Workspace.create({ "one.js": text });
    expect(workspace.findings("--apply-suggestions")).toEqual([]);
    expect(workspace.read("one.js")).toBe(text.replace("  console.log(1);\n", ""));
  });

  it("keeps a byte-order mark, CRLF, the mode and a link", () => {
    const workspace = Workspace.create({ "_real/main.go": asOnWindows(FAULTY_GO), "greet.ts": asOnWindows(FAULTY_TS) });
    fs.chmodSync(workspace.path("_real/main.go"), 0o764);
    fs.symlinkSync("_real/main.go", workspace.path("main.go"));
    expect(workspace.findings("--apply-suggestions")).toEqual([]);
    expect(workspace.read("_real/main.go")).toBe(asOnWindows(REPAIRED_GO));
    expect(workspace.read("greet.ts")).toBe(asOnWindows(REPAIRED_TS));
    expect(fs.statSync(workspace.path("_real/main.go")).mode & 0o777).toBe(0o764);
    expect(fs.readlinkSync(workspace.path("main.go"))).toBe("_real/main.go");
  });

  it("leaves a file that is not UTF-8 alone, and says so", () => {
    const bytes = Buffer.from(`${FAULTY_GO}// größe\n`, "latin1");
    const workspace = Workspace.create({ "main.go": bytes });
    const { status, stdout, stderr } = workspace.chanlint("--apply-suggestions");
    expect(stderr).toBe("chanlint: left main.go alone: it is not valid UTF-8\n");
    expect(stdout).toContain("no-unclosed-range");
    expect(status).toBe(1);
    expect(fs.readFileSync(workspace.path("main.go"))).toEqual(bytes);
  });

  it("leaves the old file when a write is cut short", () => {
    const text = `${FAULTY_GO}// ${"padding ".repeat(1000)}\n`;
    const workspace = Workspace.create({ "main.go": text });
    const limited = ["-c", 'ulimit -f 1; exec "$@"', "sh", process.execPath, COMMAND];
    const { status, stdout, stderr } = workspace.run("sh", [...limited, "--apply-suggestions", "-f", "json"]);
    expect(stderr).toBe("chanlint: cannot write main.go: file too large\n");
    expect(workspace.summarise(JSON.parse(stdout))).toEqual([`main.go:${GO_FINDING}`]);
    expect(status).toBe(2);
    expect(workspace.read("main.go")).toBe(text);
    expect(fs.readdirSync(workspace.root)).toEqual(["main.go"]);
  });

  it("does not overwrite a file that someone saved during the run", () => {
    const save = `import fs from "node:fs"; fs.appendFileSync("main.go", "// saved\\n"); export default [{}];`;
    const workspace = Workspace.create({ "main.go": FAULTY_GO, ".x/save.mjs": save });
    const { status, stderr } = workspace.chanlint("--apply-suggestions", "--config", ".x/save.mjs");
    expect(stderr).toBe("chanlint: cannot write main.go: it changed while it was being checked\n");
    expect(status).toBe(2);
    expect(workspace.read("main.go")).toBe(`${FAULTY_GO}// saved\n`);
  });
});

describe("--diff", () => {
  it("prints a patch and writes nothing", () => {
    const workspace = Workspace.create({ "app/main.go": FAULTY_GO });
    const { status, stdout } = workspace.chanlint("--diff");
    expect(stdout.split("\n").filter((line) => /^[-+]/.test(line))).toEqual([
      "--- a/app/main.go",
      "+++ b/app/main.go",
      "+\tdefer close(values)",
    ]);
    expect(status).toBe(1);
    expect(workspace.read("app/main.go")).toBe(FAULTY_GO);
    expect(workspace.write({ "app/main.go": REPAIRED_GO }).chanlint("--diff")).toMatchObject({ status: 0, stdout: "" });
  });

  it("shows exactly what --apply-suggestions does", () => {
    const files: Record<string, string> = { ...SHARED_PRODUCER, "greet.ts": asOnWindows(FAULTY_TS).trimEnd() };
    const workspace = Workspace.create(files);
    const patched = { ...files };
    for (const patch of parsePatch(workspace.chanlint("--diff").stdout)) {
      const name = String(patch.newFileName).replace("b/", "");
      patched[name] = String(applyPatch(files[name], patch));
    }
    workspace.chanlint("--apply-suggestions");
    expect(patched).not.toEqual(files);
    expect(Object.fromEntries(Object.keys(files).map((name) => [name, workspace.read(name)]))).toEqual(patched);
  });

  it("does not pass in silence when nothing can be repaired", () => {
    expect(Workspace.create({ "main.go": BROKEN_GO }).chanlint("--diff")).toEqual({
      status: 1,
      stdout: "",
      stderr: "chanlint: 1 error would remain; run without --diff to see\n",
    });
  });
});
