import path from "node:path";
import type { Job, Outcome } from "./batch.js";
import { Cache } from "./cache/index.js";
import { type Config, type ConfigFile, findConfig, readConfig } from "./config.js";
import { UsageError } from "./errors.js";
import { statistics } from "./formats/statistics.js";
import type { Options } from "./options.js";
import { tell } from "./output.js";
import { runBatches } from "./pool.js";
import { present } from "./present.js";
import { Progress } from "./progress.js";
import type { Result } from "./result.js";
import { onlyNew } from "./revision/index.js";
import { findRevision } from "./revision/snapshot.js";
import { type Batch, checkExtension, type Search, searchChanged, searchPaths } from "./search/index.js";
import { type Exclusion, exclusion } from "./search/patterns.js";
import { shardOf } from "./search/shard.js";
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

/** Checks the files, writes what was asked for, and gives the exit status. */
export async function run(options: Options): Promise<0 | 1 | 2> {
  const config = findConfig(options.config);
  const isRequired = options.suppressionsLocation !== undefined && options.suppressions !== "record";
  const suppressions = readSuppressions(suppressionsFile(options), isRequired ? "required" : "optional");
  const revision = options.newFromRev === undefined ? undefined : findRevision(options.newFromRev);
  const job = { options, config, suppressions };
  const content = config && (await readConfig(config.path));
  const search = await findFiles(options, exclusionOf(options, config, content));
  const cache = options.cache ? Cache.open(job, content) : undefined;

  const outcomes = await outcomesOf(
    job,
    options.shard ? shardOf(search.batches, options.shard) : search.batches,
    cache,
  );
  const failures = [...new Set([...search.failures, ...outcomes.flatMap((outcome) => outcome.failures)])];
  const found = outcomes.flatMap((outcome) => outcome.results).sort((a, b) => (a.filePath < b.filePath ? -1 : 1));
  if (found.length === 0 && failures.length === 0) noteNothingChecked(options, search);
  const unsuppressed = settleSuppressions(job, found);
  const results = revision ? await onlyNew(job, revision, unsuppressed) : unsuppressed;

  const isFaulty = await present(options, outcomes, results, failures);
  if (options.stats) {
    const isForPeople = options.format === "stylish" && ["report", "apply"].includes(options.action);
    (isForPeople ? process.stdout : process.stderr).write(statistics(outcomes, performance.now(), options));
  }
  for (const line of [...outcomes.flatMap((outcome) => outcome.notes), ...failures]) tell(line);
  if (failures.length > 0) return 2;
  return isFaulty && !options.exitZero ? 1 : 0;
}

function suppressionsFile({ suppressionsLocation }: Options): string {
  return suppressionsLocation ?? SUPPRESSIONS_FILE;
}

function exclusionOf({ exclude }: Options, file: ConfigFile | undefined, content: Config | undefined): Exclusion {
  const byFlag = exclusion(process.cwd(), exclude);
  if (!file) return byFlag;
  const byConfig = exclusion(path.dirname(file.path), content?.exclude ?? []);
  return (entry, kind) => byFlag(entry, kind) || byConfig(entry, kind);
}

async function findFiles({ paths, changed, stdinFilename }: Options, excludes: Exclusion): Promise<Search> {
  if (stdinFilename === undefined) return (changed ? searchChanged : searchPaths)(paths, excludes);
  checkExtension(stdinFilename);
  const { buffer } = await import("node:stream/consumers");
  const target = { path: path.resolve(stdinFilename), named: true, piped: await buffer(process.stdin) };
  return { batches: excludes(target.path, "file") ? [] : [[target]], failures: [] };
}

/** A hook, an editor or one job of many may have nothing to do. Otherwise the paths are probably wrong. */
function noteNothingChecked({ paths, changed, stdinFilename, shard }: Options, { batches }: Search): void {
  if (changed) tell(`nothing was checked: ${paths.length > 0 ? "no changed file needs it" : "--changed got no paths"}`);
  else if (stdinFilename !== undefined) tell(`nothing was checked: ${stdinFilename} is excluded`);
  else if (shard && batches.length > 0) tell("nothing was checked: the other shards have all the files");
  else throw new UsageError(`no Go, TypeScript or JavaScript files to check in ${paths.join(", ")}`);
}

/** In the order of the batches. Each goes into the cache as it comes, so an interrupted run keeps its work. */
async function outcomesOf(job: Job, batches: readonly Batch[], cache: Cache | undefined): Promise<Outcome[]> {
  const outcomes = new Map(batches.map((batch) => [batch, cache?.find(batch)]));
  const pending = batches.filter((batch) => !outcomes.get(batch));
  const progress = new Progress(pending.flat().length, process.stderr);
  let filesDone = 0;
  try {
    await runBatches(job, pending, (batch, outcome) => {
      outcomes.set(batch, outcome);
      cache?.keep(batch, outcome);
      progress.update((filesDone += batch.length));
    });
    return [...outcomes.values()].flatMap((outcome) => outcome ?? []);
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
