import { type ChildProcess, fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Job, Outcome } from "./batch.js";
import { UsageError } from "./errors.js";
import type { Batch } from "./search/index.js";

/** In kilobytes, of the 8 MB that systems give a process. Parsers and ESLint recurse once for each term of a sum. */
const STACK_FLAG = "--stack-size=6000";

const ADVICE = "leave it out with --exclude, or allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES";

/** What a worker is sent once it has its job. */
export type Request = Batch | "stop";
export type Reply = { readonly outcome: Outcome } | { readonly misuse: string } | { readonly crash: string };

interface Running {
  readonly child: ChildProcess;
  /** Settles when the process has ended, with the reason. */
  readonly ended: Promise<string>;
}

/** Starts its process when there is work, and again after it has died. */
export class Worker {
  private running: Running | undefined;

  constructor(
    private readonly job: Job,
    private readonly flags: readonly string[],
  ) {}

  /** Gives the reason if the process died. */
  async run(batch: Batch): Promise<Outcome | string> {
    const { child, ended } = (this.running ??= this.start());
    const reply = await new Promise<Reply | string>((resolve) => {
      const die = (): void => void ended.then(resolve);
      child.once("close", die).once("message", (message: Reply) => {
        child.off("close", die);
        resolve(message);
      });
      child.send(batch);
    });
    if (typeof reply === "string") return reply;
    if ("outcome" in reply) return reply.outcome;
    throw "misuse" in reply ? new UsageError(reply.misuse) : new Error(reply.crash);
  }

  async stop(): Promise<void> {
    this.running?.child.send("stop" satisfies Request);
    await this.running?.ended;
  }

  kill(): void {
    this.running?.child.kill();
  }

  private start(): Running {
    const child = fork(fileURLToPath(new URL("worker.js", import.meta.url)), {
      execArgv: [STACK_FLAG, ...this.flags, ...process.execArgv],
      serialization: "advanced",
      stdio: ["ignore", "inherit", "pipe", "ipc"],
    });
    let errors = "";
    child.stderr?.setEncoding("utf8").on("data", (text: string) => (errors += text));
    child.on("error", (error) => (errors += `${error.message}\n`));
    const ended = new Promise<string>((resolve) => {
      child.once("close", (status, signal) => {
        this.running = undefined;
        // What V8 prints as it runs out of memory is of no use to the reader.
        const isOutOfMemory = /out of memory|bad_alloc/.test(errors);
        if (!isOutOfMemory) process.stderr.write(errors);
        resolve(isOutOfMemory ? `it ran out of memory; ${ADVICE}` : causeOf(status, signal));
      });
    });
    child.send(this.job);
    return { child, ended };
  }
}

function causeOf(status: number | null, signal: NodeJS.Signals | null): string {
  if (signal === "SIGKILL") return "its process was killed, as happens when the system runs out of memory";
  return `its process ended with ${signal ?? `status ${String(status)}`}`;
}
