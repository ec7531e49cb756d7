#!/usr/bin/env node
import Module, { createRequire } from "node:module";
import { hasCode, oneLine, reasonFor, UsageError } from "./errors.js";
import { HELP, parseOptions } from "./options.js";
import { tell } from "./output.js";

async function main(args: string[]): Promise<number> {
  const options = parseOptions(args);
  switch (options.action) {
    case "help":
      process.stdout.write(HELP);
      return 0;
    case "version": {
      const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };
      process.stdout.write(`${version}\n`);
      return 0;
    }
    default: {
      // Node 22 and later can keep compiled code between runs, as they do for `eslint`.
      (Module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
      // Loading ESLint is most of a short run, and the cases above have no need of it.
      const { run } = await import("./run.js");
      return run(options);
    }
  }
}

function fail(error: unknown): void {
  tell(error instanceof UsageError ? error.message : `internal error: ${oneLine(String(error))}`);
  process.exitCode = 2;
}

// A reader such as `head` may leave before the report ends.
process.stdout.on("error", (error) => {
  if (!hasCode(error, "EPIPE")) fail(new UsageError(`cannot write the report: ${reasonFor(error)}`));
});

main(process.argv.slice(2)).then((status) => (process.exitCode ??= status), fail);
