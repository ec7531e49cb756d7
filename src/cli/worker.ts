/** A process that lints the batches that the command sends it, one at a time. */
import { on } from "node:events";
import Module from "node:module";
import type { BatchRunner, Job } from "./batch.js";
import { UsageError } from "./errors.js";
import type { Reply, Request } from "./worker-process.js";

async function createRunner(job: Job): Promise<BatchRunner> {
  // Node 22 and later can keep compiled code between runs, as they do for `eslint`. It must come before the imports.
  (Module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
  const [{ BatchRunner }, { Linter }] = await Promise.all([import("./batch.js"), import("./linter.js")]);
  return new BatchRunner(job, await Linter.create(job.options, job.config));
}

function failure(error: unknown): Reply {
  return error instanceof UsageError
    ? { misuse: error.message }
    : { crash: error instanceof Error ? error.message : String(error) };
}

const messages = on(process, "message", { close: ["disconnect"] });
const [job] = (await messages.next()).value as [Job];
let runner: Promise<BatchRunner> | undefined;
for await (const [request] of messages as AsyncIterable<[Request]>) {
  if (request === "stop") break;
  runner ??= createRunner(job);
  const reply = await runner.then((ready) => ready.run(request)).then((outcome) => ({ outcome }), failure);
  if (process.connected) process.send?.(reply satisfies Reply);
}
// A config may have left a timer or a server running.
process.exit();
