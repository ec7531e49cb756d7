import { describe, expect, it } from "vitest";
import { witnessTable } from "../../src/cli/formats/witness.js";
import { BROKEN_GO, CLEAN_GO, CONSUMER_GO, FAULTY_GO, FAULTY_PRODUCER_GO, FAULTY_TS } from "../support/samples.js";
import { Workspace } from "../support/workspace.js";

const PACKAGE = { "main.go": CONSUMER_GO, "produce.go": FAULTY_PRODUCER_GO };

describe("--explain", () => {
  it("shows each step with its place and text, in the column of its task", () => {
    const { status, stdout } = Workspace.create(PACKAGE).chanlint("--explain");
    const lines = stdout.split("\n");
    const header = lines.find((line) => /^ +main +produce$/.test(line)) ?? "";
    const step = (place: string, task: string) =>
      lines.findLast((line) => line.includes(place))?.slice(header.indexOf(task));
    expect(step("produce.go:4", "produce")).toMatch(/^sends.*values <- 1$/);
    expect(step("main.go:8", "main")).toMatch(/^blocks.*range values/);
    expect(lines.filter((line) => line.length > 100)).toEqual([]);
    expect(status).toBe(1);
  });

  it("shows messages that have no run", () => {
    const { stdout } = Workspace.create({ "main.go": BROKEN_GO }).chanlint("--explain");
    expect(stdout).toMatch(/^\nmain\.go:4:7 {2}error\n {2}Parsing error: .*\n\n✖ 1 problem/);
  });

  it("adds the steps to JSON", () => {
    const [{ messages }] = Workspace.create({ "greet.ts": FAULTY_TS }).results("--explain");
    const step = expect.objectContaining({ line: 5, column: 7, text: "controller.close()" });
    expect(messages).toMatchObject([{ witness: expect.arrayContaining([step]) }]);
  });
});

describe("the witness table", () => {
  function step(task: number, taskName: string, text = "ch <- 1", filePath = "/app/main.go") {
    return { task, taskName, action: "sends", text, filePath, line: task + 8, column: 1, endLine: 1, endColumn: 1 };
  }

  it("numbers tasks that share a name", () => {
    expect(witnessTable([step(0, "main"), step(4, "work"), step(2, "work"), step(0, "main")], 84)).toEqual([
      "            main            work #1         work #2",
      "main.go:8   sends: ch <- 1",
      "main.go:12  │               sends: ch <- 1",
      "main.go:10  │               │               sends: ch <- 1",
      "main.go:8   sends: ch <- 1",
    ]);
  });

  it.each([1, 3, 8, 20, 200])("fits %i tasks with long names and lines, and names every one", (count) => {
    const file = `/app/${"long_".repeat(20)}.go`;
    const steps = Array.from({ length: count }, (_, task) => step(task, `Server.loop${task}x`, "x".repeat(200), file));
    const lines = witnessTable(steps, 100);
    expect(Math.max(...lines.map((line) => line.length))).toBe(100);
    expect(steps.filter(({ taskName }) => !lines.some((line) => line.includes(taskName)))).toEqual([]);
    expect(lines.filter((line) => /sends: x+…$/.test(line))).toHaveLength(count);
  });

  it.each([40, 60, 80, 160])("fits a terminal of %i columns", (width) => {
    const steps = Array.from({ length: 4 }, (_, task) =>
      step(task, `Server.loop${task}`, "x".repeat(200), `/${"long_".repeat(20)}.go`),
    );
    expect(Math.max(...witnessTable(steps, width).map((line) => line.length))).toBe(width);
  });

  it("counts a wide character as two columns", () => {
    expect(witnessTable([step(0, "main", "表".repeat(50))], 50).at(-1)).toBe(`main.go:8  sends: ${"表".repeat(15)}…`);
  });
});

describe("--print-model", () => {
  it("prints the model of the file's package once, and no findings", () => {
    const workspace = Workspace.create(PACKAGE);
    const { status, stdout } = workspace.chanlint("--print-model", "main.go");
    expect(stdout).toMatch(/produce[^]*send/);
    expect(stdout).not.toContain("no-unclosed-range");
    expect(status).toBe(0);
    expect(workspace.chanlint("--print-model", ".").stdout).toBe(stdout);
  });

  it("says why there is none", () => {
    const workspace = Workspace.create({ "a/main.go": CLEAN_GO, "b/main.go": BROKEN_GO });
    const told = (status: number, cause: string) => ({ status, stdout: "", stderr: expect.stringContaining(cause) });
    expect(workspace.chanlint("--print-model", "a/main.go")).toEqual(told(0, "no channel"));
    expect(workspace.chanlint("--print-model", "b/main.go")).toEqual(told(1, "Parsing error"));
  });
});

describe("--stats", () => {
  const escaping = `package lib\n\nimport "example.com/bus"\n\nfunc Listen() { c := make(chan int); bus.Subscribe(c); <-c }\n`;

  it("counts each package once", () => {
    const { stdout } = Workspace.create({ ...PACKAGE, "lib/lib.go": escaping }).chanlint("--stats");
    expect(stdout).toMatch(/^Files +3\nChannels +2\nChannels that escaped +1 +50\.0%\n/m);
    expect(stdout).toMatch(
      /^Roots explored to the end +2 +100\.0%\nRoots explored in miniature +0 .*\nRoots cut by the budget +0 /m,
    );
    expect(stdout).toMatch(/^Time to explore +\d+\.\d\d s$/m);
  });

  it("says what became of each channel, and with --explain why", () => {
    const unsure = `package lib

func Unused() { _ = make(chan int) }

func Endless() {
	c := make(chan int, 1)
	for {
		c <- 1
		defer func() { <-c }()
		<-c
	}
}

func Guarded(n int) {
	if n != n {
		close(make(chan int))
	}
}
`;
    const workspace = Workspace.create({ ...PACKAGE, "lib/lib.go": escaping, "lib/unsure.go": unsure });
    const { stdout } = workspace.chanlint("--stats", "--explain");
    expect(stdout).toMatch(/^Roots abandoned at a bound +1 .*\nRoots that made no channel +1 /m);
    expect(stdout).toMatch(
      /^Channels declared +5\n {2}fully explored +1 .*\n {2}partly explored +1 .*\n {2}left to unseen code +1 .*\n {2}never reached +2 /m,
    );
    expect(stdout.slice(stdout.indexOf("Channels partly")).replaceAll("\\", "/").split("\n")).toEqual([
      "Channels partly explored:",
      "  lib/unsure.go:6:7  Endless has a run that goes past a bound of the model",
      "",
      "Channels left to unseen code:",
      "  lib/lib.go:5:22  code that chanlint cannot see may use it",
      "",
      "Channels never reached:",
      "  lib/unsure.go:3:21  no function both comes by it and uses it",
      "  lib/unsure.go:16:9  no run gets as far as making it",
      "",
    ]);
    expect(workspace.chanlint("--stats").stdout).not.toContain("Channels never reached:");
  });

  it("keeps out of a report that a program reads", () => {
    const { stdout, stderr } = Workspace.create({ "main.go": FAULTY_GO }).chanlint("--stats", "-f", "json");
    expect(JSON.parse(stdout)).toHaveLength(1);
    expect(stderr).toMatch(/^Files +1$/m);
  });
});
