import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { BatchRunner, type Job, type Outcome } from "./batch.js";
import { UsageError } from "./errors.js";
import { sum } from "./result.js";

/*
 * ESLint's own `concurrency` deals out single files, so every thread would parse and analyse every Go package,
 * and two would be hardly faster than one. These threads take a whole package at a time.
 */

/** Below this, a thread takes longer to start than it saves. */
const FILES_PER_THREAD = 200;
/** A thread holds a whole package, which can take 200 MB. */
const MAX_THREADS = 4;

const FLAGS_FOR_THREADS = [
  // Left alone, V8 lets each thread's heap grow to four times what is in use before it collects.
  "--heap-growing-percent=100",
  // With every core busy, the optimising compiler takes its time from the linting: a third of a large run, by default.
  "--max-inlined-bytecode-size-cumulative=200",
  // Later versions of V8 reject this one.
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=600000"] : []),
];

export interface Assignment {
  readonly job: Job;
  /** Shared by the threads: how many batches have been taken. */
  readonly cursor: Int32Array;
}

export type Delivery = { readonly index: number; readonly outcome: Outcome } | { readonly misuse: string };

/** Runs batches until none is left. */
export async function work({ job, cursor }: Assignment, deliver: (delivery: Delivery) => void): Promise<void> {
  const runner = new BatchRunner(job);
  // The largest go first, so that no thread is left with one while the others are idle.
  const queue = [...job.batches.entries()].sort(([, a], [, b]) => b.length - a.length);
  try {
    for (;;) {
      const next = queue[Atomics.add(cursor, 0, 1)];
      if (!next) return;
      const [index, batch] = next;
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
  const threads = threadCount(job);
  if (threads > 1) for (const flag of FLAGS_FOR_THREADS) setFlagsFromString(flag);
  const assignment = { job, cursor: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
  const workers = Array.from({ length: threads - 1 }, () => {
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
