import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { asBatchMember, inModule, run } from "./go.js";

/** What went wrong in one run. */
export interface Fault {
  readonly kind: "blocked" | "panic" | "race" | "endless";
  /** The lines of the channel operations that blocked or panicked. None when only locks or wait groups did. */
  readonly lines: readonly number[];
  /** Known only when it left goroutines blocked. */
  readonly input?: number;
}

export function describeFault({ kind, lines }: Fault): string {
  return `runtime: ${kind}${lines.length > 0 ? ` at ${lines.join(", ")}` : ""}`;
}

/** Runs the program with this index under so many schedules, and gives the distinct faults. */
export type Runner = (index: number, runs: number) => Promise<Fault[]>;

/** What a program that takes an input did with one. */
export interface Outcome {
  readonly faults: readonly Fault[];
  /** The distinct lines that it printed. */
  readonly output: readonly string[];
}

/** The same for a program that takes an input, and prints lines that begin with it. */
export type Computer = (index: number, inputs: readonly number[], runs: number) => Promise<Outcome[]>;

/** Builds the programs, each with its `Run`, into one executable that lasts as long as `work`. */
export function withRuntime<Result>(
  sources: readonly string[],
  flags: readonly string[],
  work: (runner: Runner, computer: Computer) => Promise<Result>,
): Promise<Result> {
  const members = sources.map((source, index) => perturbed(asBatchMember(source, index)));
  return inModule(members, async (cwd) => {
    const entries = sources.map((source, index) =>
      source.includes("func Run()") ? `func(int) { Run_${index}() }` : `Run_${index}`,
    );
    writeFileSync(path.join(cwd, "programs.go"), `package main\n\nvar programs = []func(int){${entries}}\n`);
    copyFileSync(new URL("harness.go", import.meta.url), path.join(cwd, "harness.go"));
    await run("go", ["build", ...flags, "-gcflags=-N -l", "-ldflags=-w", "-o", "harness"], { cwd });
    const harness = path.join(cwd, "harness");
    return work(
      async (index, runs) =>
        (await observe(harness, index, runs, [0])).faults.map(({ kind, lines }) => ({ kind, lines })),
      (index, inputs, runs) => compute(harness, index, inputs, runs),
    );
  });
}

/** Calls `perturb` before each statement and each deferred call, and keeps every line's number. */
function perturbed(source: string): string {
  return source.replace(/^func .*\{\n[^]*?^\}/gm, (declaration) =>
    declaration
      .replace(/^\t+defer .*[^{\n]$/gm, "$&; defer perturb()")
      .replace(/(?<!^\t*(?!default)\w+:\n)^\t+(?![\t})]|case |default:|\w+:$)/gm, "$&perturb(); "),
  );
}

/** One process serves all the inputs, unless a panic or a race has to be traced to one of them. */
async function compute(executable: string, index: number, inputs: readonly number[], runs: number): Promise<Outcome[]> {
  const { faults, output } = await observe(executable, index, runs * inputs.length, inputs);
  if (faults.every(({ input }) => input !== undefined))
    return inputs.map((input) => ({
      faults: faults.filter((fault) => fault.input === input),
      output: output.filter((line) => line.startsWith(`${input} `)),
    }));
  return Promise.all(inputs.map((input) => observe(executable, index, runs, [input])));
}

async function observe(executable: string, index: number, runs: number, inputs: readonly number[]): Promise<Outcome> {
  // This traceback level keeps the frame of a deferred `close`, which has the line of its `defer`.
  const env = { ...process.env, GOTRACEBACK: "system", GORACE: "atexit_sleep_ms=0" };
  const child = spawn(executable, [index, runs, ...inputs].map(String), { env, stdio: ["ignore", "pipe", "pipe"] });
  const [printed, output, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  const reports = output.split("----\n");
  const ending = reports.pop() ?? "";
  const faults = reports.filter((report) => /^(?:goroutine|endless)/m.test(report)).map(hangOf);
  if (output.includes("WARNING: DATA RACE")) faults.push({ kind: "race", lines: [] });
  else if (/^panic: /m.test(ending)) faults.push(panicOf(ending));
  else if (status !== 0) throw new Error(`The harness failed on program ${index}:\n${output}`);
  return {
    faults: [...new Map(faults.map((fault) => [JSON.stringify(fault), fault])).values()],
    output: [...new Set(printed.split("\n").filter(Boolean))],
  };
}

function innermostLineOf(stack: string): number {
  return Number(/program\d+\.go:(\d+)/.exec(stack)?.[1]);
}

function hangOf(report: string): Fault {
  if (report.endsWith("endless\n")) return { kind: "endless", lines: [] };
  const stacks = report.split("\n\n");
  const onChannels = stacks.filter((stack) => /^goroutine .*\[(?:chan |select)/m.test(stack));
  // A panic that is held up in a deferred call never ends the process, but it is on the stack.
  const panics = stacks.flatMap((stack) => stack.split(/^panic\(/m).slice(1));
  const lines = [...onChannels, ...panics].map(innermostLineOf);
  const input = Number(/^input (\d+)$/m.exec(report)?.[1]);
  return { kind: "blocked", lines: [...new Set(lines)].sort((a, b) => a - b), input };
}

function panicOf(report: string): Fault {
  return { kind: "panic", lines: /panic: .* channel/.test(report) ? [innermostLineOf(report)] : [] };
}
