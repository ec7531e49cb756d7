import fs from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import type { Job, Outcome } from "./batch.js";
import { sum } from "./result.js";
import type { Batch, Target } from "./search/index.js";
import { displayPath } from "./text.js";
import { Worker } from "./worker-process.js";

/*
 * Linting happens in child processes. A thread that runs out of memory can take its process with it, and with that
 * the findings of every other file. Each worker takes a whole Go package at a time: ESLint's own `concurrency` deals
 * out single files, so every thread would parse and analyse every package.
 */

/** Below this, a worker takes longer to start than it saves. */
const FILES_PER_WORKER = 200;
/** A worker holds a whole package, which can take 200 MB. */
const MAX_WORKERS = 4;

const FLAGS_FOR_SEVERAL = [
  // Left alone, V8 lets each heap grow to four times what is in use before it collects.
  "--heap-growing-percent=100",
  // With every core busy, the optimising compiler takes its time from the linting: a third of a large run, by default.
  "--max-inlined-bytecode-size-cumulative=200",
  // Later versions of V8 reject this one.
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=600000"] : []),
];

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const NOTHING: Outcome = { results: [], failures: [], notes: [], listing: "", patches: [], repairs: 0 };

/** Gives the outcomes in the order of the batches, however many workers there were. */
export async function runBatches(
  job: Job,
  batches: readonly Batch[],
  onOutcome?: (batch: Batch, outcome: Outcome) => void,
): Promise<Outcome[]> {
  const count = workerCount(job, batches);
  const workers = Array.from({ length: count }, () => new Worker(job, count > 1 ? FLAGS_FOR_SEVERAL : []));
  // The largest go first, so that no worker is left with one while the others are idle.
  const queue = [...batches.entries()].sort(([, a], [, b]) => b.length - a.length).reverse();
  const outcomes: Outcome[] = [];
  const drain = async (worker: Worker): Promise<void> => {
    for (let next = queue.pop(); next; next = queue.pop()) {
      const [index, batch] = next;
      const outcome = await salvage(worker, batch);
      outcomes[index] = outcome;
      onOutcome?.(batch, outcome);
    }
  };
  // A worker hears nothing while it lints, so it would outlive the command by as long as its batch takes.
  const interrupt = (signal: NodeJS.Signals): void => {
    for (const worker of workers) worker.kill();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, interrupt);
  try {
    await Promise.all(workers.map(drain));
    return outcomes;
  } finally {
    queue.length = 0;
    await Promise.all(workers.map((worker) => worker.stop()));
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}

function workerCount({ options: { concurrency } }: Job, batches: readonly Batch[]): number {
  const worthwhile = Math.ceil(sum(batches, (batch) => batch.length) / FILES_PER_WORKER);
  const wanted = concurrency === "auto" ? Math.min(worthwhile, availableParallelism(), MAX_WORKERS) : concurrency;
  return Math.min(wanted, batches.length);
}

/** When a package kills its worker, its largest file is the likely cause, so the others get a second try. */
async function salvage(worker: Worker, batch: Batch): Promise<Outcome> {
  const first = await worker.run(batch);
  if (typeof first !== "string") return first;
  const [largest, ...others] = batch.toSorted((a, b) => sizeOf(b) - sizeOf(a)) as [Target, ...Target[]];
  const second = others.length > 0 ? await worker.run([...others, { ...largest, unseen: true }]) : undefined;
  const lost = typeof second === "string" ? path.dirname(largest.path) : largest.path;
  const kept = typeof second === "object" ? second : NOTHING;
  return { ...kept, failures: [`cannot check ${displayPath(lost)}: ${first}`, ...kept.failures] };
}

function sizeOf(target: Target): number {
  return fs.statSync(target.path, { throwIfNoEntry: false })?.size ?? 0;
}
