import path from "node:path";
import type { Job, Outcome } from "./batch.js";
import { UsageError } from "./errors.js";
import { formatReport } from "./formats/index.js";
import { statistics } from "./formats/statistics.js";
import { checkRuleNames } from "./linter.js";
import type { Options } from "./options.js";
import { tell, writeListing, writeReport } from "./output.js";
import { Progress } from "./progress.js";
import { type Result, sum } from "./result.js";
import { checkExtension, type Search, searchChanged, searchPaths, statOf } from "./search.js";
import {
  pruned,
  readSuppressions,
  recorded,
  suppress,
  SUPPRESSIONS_FILE,
  totalOf,
  writeSuppressions,
} from "./suppressions.js";
import { counted } from "./text.js";
import { runBatches } from "./threads.js";

/** Checks the files, writes what was asked for, and gives the exit status. */
export async function run(options: Options): Promise<0 | 1 | 2> {
  checkRuleNames(Object.keys(options.rules));
  if (options.config !== undefined) statOf(options.config);
  const isRequired = options.suppressionsLocation !== undefined && options.suppressions !== "record";
  const suppressions = readSuppressions(suppressionsFile(options), isRequired ? "required" : "optional");
  const search = await findFiles(options);
  const job = { options, suppressions, batches: search.batches };

  const outcomes = await runWithProgress(job);
  const failures = [...new Set([...search.failures, ...outcomes.flatMap((outcome) => outcome.failures)])];
  const found = outcomes.flatMap((outcome) => outcome.results).sort((a, b) => (a.filePath < b.filePath ? -1 : 1));
  if (found.length === 0 && failures.length === 0 && !options.changed && options.stdinFilename === undefined) {
    throw new UsageError(`no Go, TypeScript or JavaScript files to check in ${options.paths.join(", ")}`);
  }
  const results = settleSuppressions(job, found);

  const isFaulty = await present(options, outcomes, results, failures);
  if (options.stats) {
    const isForPeople = options.format === "stylish" && ["report", "apply"].includes(options.action);
    const measures = outcomes.flatMap((outcome) => outcome.measures ?? []);
    (isForPeople ? process.stdout : process.stderr).write(statistics(results.length, measures, performance.now()));
  }
  for (const line of [...outcomes.flatMap((outcome) => outcome.notes), ...failures]) tell(line);
  if (failures.length > 0) return 2;
  return isFaulty && !options.exitZero ? 1 : 0;
}

function suppressionsFile({ suppressionsLocation }: Options): string {
  return suppressionsLocation ?? SUPPRESSIONS_FILE;
}

async function findFiles({ paths, changed, stdinFilename }: Options): Promise<Search> {
  if (stdinFilename === undefined) return changed ? searchChanged(paths) : searchPaths(paths);
  checkExtension(stdinFilename);
  const { buffer } = await import("node:stream/consumers");
  const target = { path: path.resolve(stdinFilename), named: true, piped: await buffer(process.stdin) };
  return { batches: [[target]], failures: [] };
}

async function runWithProgress(job: Job): Promise<Outcome[]> {
  const progress = new Progress(job.batches.flat().length, process.stderr);
  try {
    return await runBatches(job, (done) => {
      progress.update(done);
    });
  } finally {
    progress.clear();
  }
}

/** Updates the suppressions file if asked to, and hides the findings that it accepts. */
function settleSuppressions({ options, suppressions }: Job, results: readonly Result[]): Result[] {
  const file = suppressionsFile(options);
  let current = suppressions;
  if (options.suppressions !== "apply") {
    current = (options.suppressions === "record" ? recorded : pruned)(suppressions, results);
    writeSuppressions(file, current);
  } else if (options.action === "report" && totalOf(current) > 0) {
    const stale = totalOf(current) - totalOf(pruned(current, results));
    if (stale > 0) tell(`${file} accepts ${counted(stale, "finding")} too many; use --prune-suppressions`);
  }
  return results.map((result) => suppress(result, current));
}

/** Writes the report, the patch or the model, and says whether the code is at fault. */
async function present(
  options: Options,
  outcomes: readonly Outcome[],
  results: readonly Result[],
  failures: readonly string[],
): Promise<boolean> {
  const listings = outcomes.map(({ listing }) => listing).filter(Boolean);
  const repairs = sum(outcomes, (outcome) => outcome.repairs);
  const errors = sum(results, (result) => result.errorCount);
  switch (options.action) {
    case "model": {
      const broken = results.filter(({ fatalErrorCount }) => fatalErrorCount > 0);
      writeListing(listings.join("\n"), options.outputFile);
      if (broken.length > 0) process.stderr.write(await formatReport(options, broken, failures));
      else if (listings.length === 0) tell("there is no model, since this code has no channel");
      return broken.length > 0;
    }
    case "diff":
      writeListing(listings.join(""), options.outputFile);
      if (errors > 0) tell(`${counted(errors, "error")} would remain; run without --diff to see`);
      return repairs > 0 || errors > 0;
    default:
      writeReport(await formatReport(options, results, failures), options.outputFile);
      if (repairs > 0) tell(`applied ${counted(repairs, "suggestion")}`);
      return errors > 0;
  }
}
