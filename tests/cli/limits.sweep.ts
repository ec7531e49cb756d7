import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { FAULTY_GO, FAULTY_TS, GO_FINDING, TS_FINDING } from "../support/samples.js";
import { COMMAND, type Files, Workspace } from "../support/workspace.js";

const MEBIBYTE = 1024 * 1024;
/** Far beyond an honest run, and far below what these inputs take when a limit or a bound is missing. */
const CPU_SECONDS = 60;

const each = (count: number, make: (index: number) => string, separator = "\n") =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);

function underCaps(files: Files, heapMegabytes: number) {
  const workspace = Workspace.create(files);
  const limited = ["-c", `ulimit -c 0; ulimit -t ${CPU_SECONDS}; exec "$@"`, "sh", process.execPath, COMMAND];
  const env = { NODE_OPTIONS: `--max-old-space-size=${heapMegabytes}` };
  const { status, stdout, stderr } = workspace.run("sh", [...limited, "--format", "json"], { env });
  return { status, stderr, findings: workspace.summarise(JSON.parse(stdout)) };
}

describe("a script", () => {
  it("is checked up to 4 MiB, and refused past that", () => {
    const ofSize = (bytes: number) => `${FAULTY_TS}//`.padEnd(bytes, "-");
    const files = {
      "a.js": ofSize(4 * MEBIBYTE),
      "b.ts": ofSize(4 * MEBIBYTE + 1),
      "c.js": "f(1);\n".repeat(3 * MEBIBYTE),
    };
    expect(underCaps(files, 200).findings).toEqual([
      `a.js:${TS_FINDING}`,
      expect.stringMatching(/^b\.ts:1:1 .*larger than 4 MiB/),
      expect.stringMatching(/^c\.js:1:1 .*larger than 4 MiB/),
    ]);
  });

  it.each(["js", "ts"])("in .%s with over a million tokens is refused, unless no rule could report it", (extension) => {
    const table = (item: string, count: number) => `export const table = [${`${item},`.repeat(count)}];\n`;
    const files = {
      [`a.${extension}`]: table("1", 2_000_000),
      [`b.${extension}`]: FAULTY_TS + table("1", 2_000_000),
      [`c.${extension}`]: FAULTY_TS + table(`"${'1,\\"'.repeat(100_000)}"`, 8),
    };
    expect(underCaps(files, 600)).toMatchObject({
      status: 1,
      findings: [expect.stringMatching(/^b\..s:1:1 .*1,000,000 tokens/), `c.${extension}:${TS_FINDING}`],
    });
  });

  it.each(["js", "ts"])("in .%s is checked up to 2,000 deep, and refused past that", (extension) => {
    const nest = (depth: number, open: string, close: string) => `${open.repeat(depth)}a${close.repeat(depth)}`;
    const values = {
      "accepted/calls": nest(1950, "f(", ")"),
      "accepted/closures": nest(480, "(() => { return ", "})()"),
      "accepted/sum": each(1950, () => "a", " + "),
      "refused/parentheses": nest(100_000, "(", ")"),
      "refused/sum": each(2050, () => "a", " + "),
      "refused/sum-of-many": each(100_000, () => "a", " + "),
    };
    const files = Object.entries(values).map(([name, value]) => [
      `${name}.${extension}`,
      `${FAULTY_TS}export const make = (a) => new ReadableStream({ start(c) { c.enqueue(${value}); c.close(); } });`,
    ]);
    expect(underCaps(Object.fromEntries(files), 500).findings.toSorted()).toEqual(
      files
        .map(([name]) => name)
        .toSorted()
        .map((name) =>
          name.startsWith("accepted") ? `${name}:${TS_FINDING}` : expect.stringContaining("more than 2,000 deep"),
        ),
    );
  });

  it("with 10,000 exports beside a channel is checked", () => {
    const stream = "export const twice = new ReadableStream({ start(c) { c.close(); c.close(); } });\n";
    const text = stream + each(10_000, (index) => `export const f${index} = (a) => a + ${index};`);
    expect(underCaps({ "a.js": text }, 1000).findings).toEqual(["a.js:1:65 no-double-close"]);
  });
});

describe("running out of memory", () => {
  it("on one file loses no other's findings, even in its package", () => {
    const { status, stderr, findings } = underCaps(
      {
        "a/main.go": FAULTY_GO,
        // This is right only because of the file that does not fit.
        "a/stop.go": "package main\n\nvar stop = make(chan int)\n\nfunc Wait() {\n\tgo finish()\n\t<-stop\n}\n",
        "a/table.go": `package main\n\nfunc finish() { close(stop) }\n\nvar table = []int{${"1,".repeat(7 * MEBIBYTE)}}\n`,
        "b/main.go": FAULTY_GO,
        "greet.js": FAULTY_TS,
        "table.js": `${FAULTY_TS}export default [${"1,".repeat(450_000)}];`,
        "z.js": FAULTY_TS,
      },
      120,
    );
    expect(stderr).toMatch(
      /^chanlint: cannot check a\/table\.go: it ran out of memory.*\nchanlint: cannot check table\.js: it ran out of memory.*--exclude.*\n$/,
    );
    expect(findings).toEqual([
      `a/main.go:${GO_FINDING}`,
      `b/main.go:${GO_FINDING}`,
      `greet.js:${TS_FINDING}`,
      `z.js:${TS_FINDING}`,
    ]);
    expect(status).toBe(2);
  });
});

describe("a state machine of `goto`", () => {
  it.each([300, 3000])("with %i states has all its dead code reported", (count) => {
    const state = (index: number) => `st${index}:
	if p++; p == len(data) {
		goto done
	}
case${index}:
	if data[p] == 10 {
		out <- p
		goto st${(index * 7 + 1) % count}
	}
	goto st${(index + 1) % count}
	state = ${index}`;
    const text = `package lex

func Lex(data []byte, out chan int, state, p int) int {
	switch state {
${each(count, (index) => `\tcase ${index}:\n\t\tgoto case${index}`)}
	}
${each(count, state)}
done:
	return state
}
`;
    const { findings } = underCaps({ "lex.go": text }, 1000);
    expect(findings.map((finding) => finding.split(" ")[1])).toEqual(Array(count).fill("no-unreachable"));
  });
});

describe("a signal to the command", () => {
  it("ends a worker that is busy", async () => {
    const busy = `import fs from "node:fs"; fs.writeFileSync("pid", String(process.pid));
      for (const end = Date.now() + ${CPU_SECONDS * 1000}; Date.now() < end; ) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);`;
    const workspace = Workspace.create({ "main.go": FAULTY_GO, ".x/busy.mjs": busy });
    // The worker inherits the pipe, so it closes only when both processes have ended.
    const command = spawn(process.execPath, [COMMAND, "--config", ".x/busy.mjs"], { cwd: workspace.root });
    const closed = vi.fn();
    command.stdout.resume();
    void once(command, "close").then(closed);
    await vi.waitUntil(() => fs.existsSync(workspace.path("pid")), { timeout: 30_000 });
    command.kill("SIGTERM");
    await vi.waitFor(() => expect(closed).toHaveBeenCalledWith([null, "SIGTERM"]), { timeout: 30_000 });
  });
});
