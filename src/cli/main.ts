#!/usr/bin/env node
import { createRequire } from "node:module";
import { hasCode, oneLine, reasonFor, UsageError } from "./errors.js";
import { HELP } from "./help.js";
import { parseOptions } from "./options.js";
import { setColor, tell } from "./output.js";

async function main(args: string[]): Promise<number> {
  const options = parseOptions(args);
  if (options.color !== undefined) setColor(options.color);
  switch (options.action) {
    case "help":
      process.stdout.write(HELP);
      return 0;
    case "version": {
      const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };
      process.stdout.write(`${version}\n`);
      return 0;
    }
    case "rules": {
      const { ruleList, rulePage } = await import("./rules.js");
      process.stdout.write(options.describe === undefined ? ruleList() : rulePage(options.describe));
      return 0;
    }
    default: {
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
