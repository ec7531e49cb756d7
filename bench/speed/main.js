import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { checkNames, countArgument, folderArgument, runScript } from "../script.js";
import { ROWS } from "./rows.js";

const HELP = `Usage: npm run bench -- [options] [rows]

Times the built linter against a baseline, in turns, and prints the ratio of the median runs.

Rows (all by default)
  tree        every rule over the Go standard library, against gofmt -l on the same files
  cache       the standard library with --cache, unchanged and after an edit to net/rpc, against gofmt -l
  edit        net/http/server.go after an edit, against ESLint's recommended rules on as much TypeScript
  start       one small Go file from a cold start, against eslint on one small JavaScript file
  typescript  every rule over a TypeScript repository, against ESLint with the same parser and no rules
  scale       ten times the files, the functions in a file and the channels in a package

Options
  --typescript FOLDER  the repository for the typescript row
  --go FOLDER          a Go module for the tree row, in place of the standard library
  --rivals             add go vet and staticcheck, cold and warm, to the tree row; takes many minutes
  --repeats N          runs of each side (default 3)

Exit status: 0 every target holds, 1 one is missed, 2 misuse or a failed run.`;

const OPTIONS = {
  typescript: { type: "string" },
  go: { type: "string" },
  rivals: { type: "boolean" },
  repeats: { type: "string", default: "3" },
  help: { type: "boolean", short: "h" },
};

function printLine(work, ...cells) {
  console.log(work.padEnd(46) + cells.map((cell) => cell.padStart(19)).join(""));
}

function describe({ seconds, peakBytes }) {
  return `${seconds.toFixed(seconds < 10 ? 3 : 1)} s${peakBytes ? `, ${Math.round(peakBytes / 1e6)} MB` : ""}`;
}

function report({ work, ours, baseline, limit, fault, skipped }) {
  if (skipped) return printLine(work, `skipped: ${skipped}`);
  const ratio = ours.seconds / baseline.seconds;
  const verdict = limit ? ` ${ratio > limit ? ">" : "<="} ${limit}` : "";
  printLine(work, describe(ours), describe(baseline), ratio.toFixed(2) + verdict);
  if (fault) console.log(`  missed: ${fault}`);
  if (fault || ratio > limit) process.exitCode = 1;
}

await runScript((scratch) => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(HELP);
  const rows = checkNames("row", positionals, ROWS);
  const settings = {
    scratch,
    repeats: countArgument("repeats", values.repeats),
    withRivals: values.rivals,
    go: values.go && folderArgument(values.go),
    typescript: values.typescript && folderArgument(values.typescript),
  };
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? "unknown make"}\n`);
  printLine("Work / baseline", "Time, peak memory", "Baseline", "Ratio, target");
  for (const row of rows) for (const comparison of ROWS[row](settings)) report(comparison);
});
