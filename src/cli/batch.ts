import fs from "node:fs";
import { type Observations, observe } from "../driver/observer.js";
import { isGenerated } from "../go/language/generated.js";
import { forgetPackages, withFixedTexts } from "../go/packages/index.js";
import { noteInput } from "../model/inputs.js";
import { type Dependency, recordDependencies } from "./cache/record.js";
import type { ConfigFile } from "./config.js";
import { detailsOf } from "./details.js";
import { reasonFor, UsageError } from "./errors.js";
import type { Depth, Linter } from "./linter.js";
import type { Options } from "./options.js";
import { type Patch, patchOf } from "./patch.js";
import { revise, save } from "./repair.js";
import { type Message, type Result, witnessStep } from "./result.js";
import type { Target } from "./search/index.js";
import { decode, type Source, withoutMark } from "./source.js";
import { suppress, type Suppressions } from "./suppressions.js";
import { displayPath } from "./text.js";

/** What every worker needs to know about the run. Plain data. */
export interface Job {
  readonly options: Options;
  readonly config: ConfigFile | undefined;
  readonly suppressions: Suppressions;
}

export type Measures = Pick<Observations, "statistics" | "milliseconds"> & { readonly totalMilliseconds: number };

/** What came of one batch. Plain data. */
export interface Outcome {
  results: Result[];
  /** Why a file could not be checked or written. Any of these fails the run. */
  failures: string[];
  notes: string[];
  /** The model, when that was asked for in place of a report. */
  listing: string;
  patches: Patch[];
  repairs: number;
  measures?: Measures;
  /** All that was read for it. Absent unless it may go into the cache. */
  dependencies?: readonly Dependency[] | undefined;
  isCached?: true;
}

export class BatchRunner {
  private unseen: readonly Target[] = [];

  constructor(
    private readonly job: Job,
    private readonly linter: Linter,
  ) {}

  async run(targets: readonly Target[]): Promise<Outcome> {
    if (!this.job.options.cache) return this.work(targets);
    const [outcome, dependencies] = await recordDependencies(() => this.work(targets));
    return { ...outcome, dependencies };
  }

  private async work(targets: readonly Target[]): Promise<Outcome> {
    const outcome: Outcome = { results: [], failures: [], notes: [], listing: "", patches: [], repairs: 0 };
    this.unseen = targets.filter(({ unseen }) => unseen);
    const sources = targets.filter(({ unseen }) => !unseen).flatMap((target) => read(target, outcome) ?? []);
    await this.check(sources, outcome);
    const { action } = this.job.options;
    if (action === "apply" || action === "diff") await this.repair(sources, outcome);
    forgetPackages();
    return outcome;
  }

  private async check(sources: readonly Source[], outcome: Outcome): Promise<void> {
    const { action, stats } = this.job.options;
    const wanted = { witnesses: detailsOf(this.job.options).witnesses, programs: action === "model" };
    if (!wanted.witnesses && !wanted.programs && !stats) {
      outcome.results = await this.lintAll(sources, outcome);
      return;
    }
    const began = performance.now();
    const [results, seen] = await observe(wanted, () => this.lintAll(sources, outcome));
    const { statistics, milliseconds, listings } = seen;
    outcome.results = results.map((result) => withWitnesses(result, seen));
    outcome.measures ??= { statistics, milliseconds, totalMilliseconds: performance.now() - began };
    outcome.listing += [...listings].join("\n");
  }

  private async lintAll(sources: readonly Source[], outcome: Outcome): Promise<Result[]> {
    const results: Result[] = [];
    const texts = new Map(sources.map(({ path, text }) => [path, withoutMark(text)]));
    // A file with no package clause makes its package incomplete, as one that cannot be read does.
    for (const { path } of this.unseen) texts.set(path, "");
    await withFixedTexts(texts, async () => {
      for (const source of sources) {
        const result = await this.lintForReport(source, outcome);
        if (result) results.push(result.messages.length > 0 ? result : { ...result, source: undefined });
      }
    });
    return results;
  }

  /** Checking repairs costs more than a second lint, so it waits until the file has a finding that will be shown. */
  private async lintForReport(source: Source, outcome: Outcome): Promise<Result | undefined> {
    const { suggestions } = detailsOf(this.job.options);
    if (suggestions === "all") return this.lint(source, "with repairs", outcome);
    const result = await this.lint(source, "findings only", outcome);
    const isShown = ({ severity }: Message): boolean => severity === 2 || !this.job.options.quiet;
    const showsRepairs = suggestions === "shown" && result && this.findingsIn(result).some(isShown);
    return showsRepairs ? this.lint(source, "with repairs", outcome) : result;
  }

  private findingsIn(result: Result): Message[] {
    return suppress(result, this.job.suppressions).messages.filter(({ ruleId }) => ruleId !== null);
  }

  /** A crash on one file fails the run, and leaves the other files to be checked. */
  private async lint(source: Source, depth: Depth, { failures }: Outcome): Promise<Result | undefined> {
    try {
      return await this.linter.lint(source, depth);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      failures.push(`internal error in ${displayPath(source.path)}: ${reasonFor(error)}`);
      return undefined;
    }
  }

  private async repair(sources: readonly Source[], outcome: Outcome): Promise<void> {
    const { options, suppressions } = this.job;
    const repairable = outcome.results.filter((result) => this.findingsIn(result).length > 0);
    if (repairable.length === 0) return;
    for (const { path, encoding } of sources) {
      if (encoding !== "utf-8" && repairable.some(({ filePath }) => filePath === path)) {
        outcome.notes.push(`left ${displayPath(path)} alone: it is not valid UTF-8`);
      }
    }

    const writable = sources.filter(({ encoding }) => encoding === "utf-8");
    const revisions = await revise(writable, async (source) => {
      const result = await this.lint(source, "with repairs", outcome);
      return result && suppress(result, suppressions);
    });
    const texts = new Map<string, string>();
    for (const revision of revisions) {
      const failure = options.action === "apply" ? save(revision) : undefined;
      if (failure) {
        outcome.failures.push(failure);
        continue;
      }
      if (options.action === "diff") outcome.patches.push(await patchOf(revision));
      outcome.repairs += revision.repairs;
      texts.set(revision.source.path, revision.text);
    }

    if (texts.size === 0) return;
    const revised = sources.map((source) => ({ ...source, text: texts.get(source.path) ?? source.text }));
    await this.check(revised, outcome);
  }
}

function read({ path, named, piped }: Target, { failures }: Outcome): Source | undefined {
  noteInput("file", path);
  try {
    const source = decode(path, piped ? Buffer.from(piped) : fs.readFileSync(path));
    return named || !isGenerated(withoutMark(source.text)) ? source : undefined;
  } catch (error) {
    failures.push(`cannot read ${displayPath(path)}: ${reasonFor(error)}`);
    return undefined;
  }
}

function withWitnesses(result: Result, seen: Observations): Result {
  const messages = result.messages.map((message) => {
    const steps = seen.explanationOf(result.filePath, message)?.witness ?? [];
    return steps.length > 0 ? { ...message, witness: steps.map(witnessStep) } : message;
  });
  return { ...result, messages };
}
