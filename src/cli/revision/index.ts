/**
 * `--new-from-rev`. A change to one file can cause a finding in another, so looking at the changed lines is not
 * enough. The revision is linted too, and the two sets of findings are compared.
 */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Job } from "../batch.js";
import { tell } from "../output.js";
import { runBatches } from "../pool.js";
import { type Result, withMessages } from "../result.js";
import { batchKeyOf, inBatches } from "../search/index.js";
import { isInside } from "../text.js";
import { renamesSince, type Revision, writeSnapshot } from "./snapshot.js";

/** The results without the findings that the revision has too. */
export async function onlyNew(job: Job, revision: Revision, results: readonly Result[]): Promise<readonly Result[]> {
  const faulty = results.filter(({ messages }) => messages.length > 0);
  if (faulty.length === 0) return results;
  const renames = renamesSince(revision);
  const formerPathOf = (file: string): string => renames.get(file) ?? file;
  const keys = new Set(faulty.map(({ filePath }) => batchKeyOf(formerPathOf(filePath))));
  const { survivors } = await import("./match.js");
  const old = survivors(await lintRevision(job, revision, keys), faulty, formerPathOf);
  return results.map((result) => {
    const fresh = result.messages.filter((message) => !old.has(message));
    return withMessages(result, fresh);
  });
}

/** Lints some packages and scripts as they were, with today's config. The results have the working tree's paths. */
async function lintRevision(job: Job, revision: Revision, batchKeys: ReadonlySet<string>): Promise<Result[]> {
  const { root } = revision;
  const copy = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "chanlint-revision-")));
  const inCopy = (file: string): string => (isInside(root, file) ? path.join(copy, path.relative(root, file)) : file);
  try {
    const files = writeSnapshot(revision, copy).map((name) => path.join(root, name));
    const wanted = files.filter((file) => batchKeys.has(batchKeyOf(file)));
    const outcomes = await runBatches(
      {
        options: { ...job.options, format: "stylish", explain: false, stats: false, cache: false },
        config: job.config && { ...job.config, bases: job.config.bases.map(inCopy) },
        suppressions: {},
      },
      inBatches(wanted.map((file) => ({ path: inCopy(file), named: true }))),
    );
    for (const failure of outcomes.flatMap(({ failures }) => failures)) {
      tell(`old findings may show as new: in the revision, ${failure.replaceAll(copy + path.sep, "")}`);
    }
    return outcomes
      .flatMap((outcome) => outcome.results)
      .map((result) => ({ ...result, filePath: path.join(root, path.relative(copy, result.filePath)) }));
  } finally {
    fs.rmSync(copy, { recursive: true, force: true });
  }
}
