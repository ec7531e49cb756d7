import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { BatchRunner, type Job, type Outcome } from "./batch.js";
import { UsageError } from "./errors.js";
import { sum } from "./result.js";

/*
 * ESLint's own `concurrency` deals out single files, so every thread would parse and analyse every Go package.
 * These threads take a whole package at a time.
 */

/** Below this, a thread takes longer to start than it saves. */
const FILES_PER_THREAD = 200;
const MAX_THREADS = 8;

export interface Assignment {
  readonly job: Job;
  /** Shared by the threads: the index of the next batch that nobody has taken. */
  readonly cursor: Int32Array;
}

export type Delivery = { readonly index: number; readonly outcome: Outcome } | { readonly misuse: string };

/** Runs batches until none is left. */
export async function work({ job, cursor }: Assignment, deliver: (delivery: Delivery) => void): Promise<void> {
  const runner = new BatchRunner(job);
  try {
    for (;;) {
      const index = Atomics.add(cursor, 0, 1);
      const batch = job.batches[index];
      if (!batch) return;
      deliver({ index, outcome: await runner.run(batch) });
      // Linting never waits, so this is the only chance for the other threads' messages to come in.
      await setImmediate();
    }
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    deliver({ misuse: error.message });
  }
}

/** Gives the outcomes in the order of the batches, however many threads there were. */
export async function runBatches(job: Job, onProgress: (filesDone: number) => void): Promise<Outcome[]> {
  if (job.batches.length === 0) return [];
  const assignment = { job, cursor: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
  const workers = Array.from({ length: threadCount(job) - 1 }, () => {
    return new Worker(new URL("worker.js", import.meta.url), { workerData: assignment });
  });
  try {
    return await new Promise((resolve, reject) => {
      const outcomes: Outcome[] = [];
      let batchesDone = 0;
      let filesDone = 0;
      const receive = (delivery: Delivery): void => {
        if ("misuse" in delivery) {
          reject(new UsageError(delivery.misuse));
          return;
        }
        outcomes[delivery.index] = delivery.outcome;
        onProgress((filesDone += job.batches[delivery.index]?.length ?? 0));
        if (++batchesDone === job.batches.length) resolve(outcomes);
      };
      for (const worker of workers) worker.on("message", receive).on("error", reject);
      work(assignment, receive).catch(reject);
    });
  } finally {
    Atomics.store(assignment.cursor, 0, job.batches.length);
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

function threadCount({ options: { concurrency }, batches }: Job): number {
  const worthwhile = Math.ceil(sum(batches, (batch) => batch.length) / FILES_PER_THREAD);
  const wanted = concurrency === "auto" ? Math.min(worthwhile, availableParallelism(), MAX_THREADS) : concurrency;
  return Math.min(wanted, batches.length);
}
