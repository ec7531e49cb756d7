/**
 * `--cache`. An entry is the outcome of one batch, with a digest of everything that was read for it. It is looked up
 * in the command's own process, so a run in which nothing has changed starts no worker and loads no linter.
 */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { isSystemError } from "../../go/packages/disk.js";
import type { Input } from "../../model/inputs.js";
import { cached } from "../../model/maps.js";
import type { Job, Outcome } from "../batch.js";
import type { Config } from "../config.js";
import { reasonFor, UsageError } from "../errors.js";
import { tell } from "../output.js";
import type { Batch } from "../search/index.js";
import { displayPath, relativePath } from "../text.js";
import { digestOf, fingerprintOf, keyOf } from "./fingerprints.js";
import { digestOfSetup } from "./setup.js";
import { Store } from "./store.js";

const NO_TIME = { totalMilliseconds: 0, milliseconds: { load: 0, lower: 0, explore: 0, repair: 0 } };

export class Cache {
  private readonly store: Store;
  private readonly digests = new Map<string, string>();
  private isWritable = true;

  private constructor(
    private readonly job: Job,
    private readonly folder: string,
    private readonly setup: string,
  ) {
    this.store = new Store(folder);
  }

  static open(job: Job, config: Config | undefined): Cache | undefined {
    const { cacheLocation } = job.options;
    if (cacheLocation !== undefined && fs.existsSync(cacheLocation) && !fs.statSync(cacheLocation).isDirectory()) {
      throw new UsageError(`--cache-location takes a folder, and ${cacheLocation} is a file`);
    }
    const setup = digestOfSetup(job, config);
    if (setup !== undefined) return new Cache(job, path.resolve(cacheLocation ?? usualFolder()), setup);
    tell("the cache is not used, since the config is an ESLint config or holds more than plain data");
    return undefined;
  }

  find(batch: Batch): Outcome | undefined {
    const text = this.store.read(this.keyOf(batch));
    const outcome = text === undefined ? undefined : (JSON.parse(text) as Outcome);
    const isCurrent = outcome?.dependencies?.every((each) => each.digest === this.digestOf(each));
    return isCurrent ? outcome : undefined;
  }

  /** A failure may be the machine's doing, so it is not kept. */
  keep(batch: Batch, outcome: Outcome): void {
    if (!this.isWritable || !outcome.dependencies || outcome.failures.length > 0) return;
    const measures = outcome.measures && { ...outcome.measures, ...NO_TIME };
    try {
      this.store.write(this.keyOf(batch), JSON.stringify({ ...outcome, measures, isCached: true } satisfies Outcome));
    } catch (error) {
      if (!isSystemError(error)) throw error;
      this.isWritable = false;
      tell(`cannot write the cache in ${displayPath(this.folder)}: ${reasonFor(error)}`);
    }
  }

  /** With the contents, so that each branch of a repository keeps its own entry. */
  private keyOf(batch: Batch): string {
    const files = batch.map(({ path, named }) => [path, named, this.digestOf({ kind: "file", path })]);
    // A finding that is suppressed gets no suggestions.
    const { suppressions } = this.job;
    const accepted = Object.keys(suppressions).length > 0 && batch.map(({ path }) => suppressions[relativePath(path)]);
    return digestOf(JSON.stringify([this.setup, files, accepted]));
  }

  private digestOf(input: Input): string {
    return cached(this.digests, keyOf(input), () => fingerprintOf(input).digest);
  }
}

function usualFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const named = process.platform === "win32" ? LOCALAPPDATA : XDG_CACHE_HOME;
  if (named && path.isAbsolute(named)) return path.join(named, "chanlint");
  return path.join(os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache", "chanlint");
}
