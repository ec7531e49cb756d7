import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Runs a linter or a formatter, for which status 1 only means findings, and takes its wall time. */
export function runTool(command, args, options = {}) {
  const start = performance.now();
  const { error, status, output } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "pipe"],
    ...options,
  });
  const seconds = (performance.now() - start) / 1000;
  if (error) throw new Error(`cannot run ${command}: ${error.message}`);
  const [, stdout, stderr] = output;
  if (status !== 0 && status !== 1) throw new Error(`${command} failed:\n${stderr}`);
  return { seconds, stdout, stderr };
}

/** Also gives `peakBytes`, added up over the processes, and `loadedTypeScript`. */
function runNode(script, args, options) {
  const log = join(tmpdir(), `chanlint-probe-${crypto.randomUUID()}`);
  const env = { ...process.env, ...options?.env, CHANLINT_PROBE: log };
  const probe = new URL("probe.js", import.meta.url).href;
  try {
    const run = runTool(process.execPath, ["--import", probe, script, ...args], { ...options, env });
    const reports = readFileSync(log, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    if (reports.some(({ crashed }) => crashed)) throw new Error(`${script} crashed:\n${run.stderr}`);
    const peakBytes = reports.reduce((total, report) => total + report.peakBytes, 0);
    return { ...run, peakBytes, loadedTypeScript: reports.some(({ loadedTypeScript }) => loadedTypeScript) };
  } finally {
    rmSync(log, { force: true });
  }
}

export const runChanlint = (args, options) => runNode(here("../../dist/cli/main.js"), args, options);
export const runESLint = (args, options) => runNode(here("../../node_modules/eslint/bin/eslint.js"), args, options);

/** Runs a job of `timed.js`, whose time leaves out the start of the process. */
export function runTimed(...args) {
  const run = runNode(here("timed.js"), args);
  return { ...run, seconds: Number(run.stdout) };
}

export const configFile = (name) => here(`configs/${name}.js`);

export function median(items, valueOf = (item) => item) {
  return items.toSorted((a, b) => valueOf(a) - valueOf(b))[items.length >> 1];
}

/** Takes turns among the sides, so that a busy moment of the machine falls on all, and keeps the median run of each. */
export function inTurns(repeats, ...sides) {
  const rounds = Array.from({ length: repeats }, () => sides.map((side) => side()));
  return sides.map((_, index) =>
    median(
      rounds.map((round) => round[index]),
      (run) => run.seconds,
    ),
  );
}

export function compare(repeats, ...sides) {
  const [ours, baseline] = inTurns(repeats, ...sides);
  return { ours, baseline };
}
