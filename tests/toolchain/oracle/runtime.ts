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
}

export function describeFault({ kind, lines }: Fault): string {
  return `runtime: ${kind}${lines.length > 0 ? ` at ${lines.join(", ")}` : ""}`;
}

/** Runs the program with this index under so many schedules, and gives the distinct faults. */
export type Runner = (index: number, runs: number) => Promise<Fault[]>;

/** Builds the programs, each with its `Run`, into one executable that lasts as long as `work`. */
export function withRuntime<Result>(
  sources: readonly string[],
  flags: readonly string[],
  work: (runner: Runner) => Promise<Result>,
): Promise<Result> {
  const members = sources.map((source, index) => perturbed(asBatchMember(source, index)));
  return inModule(members, async (cwd) => {
    const entries = sources.map((_, index) => `Run_${index}`);
    writeFileSync(path.join(cwd, "programs.go"), `package main\n\nvar programs = []func(){${entries}}\n`);
    copyFileSync(new URL("harness.go", import.meta.url), path.join(cwd, "harness.go"));
    await run("go", ["build", ...flags, "-gcflags=-N -l", "-ldflags=-w", "-o", "harness"], { cwd });
    return work((index, runs) => observe(path.join(cwd, "harness"), index, runs));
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

async function observe(executable: string, index: number, runs: number): Promise<Fault[]> {
  // This traceback level keeps the frame of a deferred `close`, which has the line of its `defer`.
  const env = { ...process.env, GOTRACEBACK: "system", GORACE: "atexit_sleep_ms=0" };
  const child = spawn(executable, [String(index), String(runs)], { env, stdio: ["ignore", "ignore", "pipe"] });
  const [output, [status]] = await Promise.all([text(child.stderr), once(child, "close")]);
  const reports = output.split("----\n");
  const ending = reports.pop() ?? "";
  const faults = reports.filter((report) => /^(?:goroutine|endless)/m.test(report)).map(hangOf);
  if (output.includes("WARNING: DATA RACE")) faults.push({ kind: "race", lines: [] });
  else if (/^panic: /m.test(ending)) faults.push(panicOf(ending));
  else if (status !== 0) throw new Error(`The harness failed on program ${index}:\n${output}`);
  return [...new Map(faults.map((fault) => [JSON.stringify(fault), fault])).values()];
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
  return { kind: "blocked", lines: [...new Set(lines)].sort((a, b) => a - b) };
}

function panicOf(report: string): Fault {
  return { kind: "panic", lines: /panic: .* channel/.test(report) ? [innermostLineOf(report)] : [] };
}
