import type { Options } from "../options.js";
import type { Result } from "../result.js";
import { printable } from "../text.js";
import { checkstyle } from "./checkstyle.js";
import { explained } from "./explained.js";
import { github } from "./github.js";
import { gitlab } from "./gitlab.js";
import { junit } from "./junit.js";
import { stylish } from "./stylish.js";

export async function formatReport(
  { format, explain, outputFile }: Pick<Options, "format" | "explain" | "outputFile">,
  results: readonly Result[],
  failures: readonly string[],
): Promise<string> {
  const isTerminal = process.stdout.isTTY && outputFile === undefined;
  switch (format) {
    case "stylish":
      return explain
        ? explained(results, isTerminal ? process.stdout.columns || undefined : undefined)
        : stylish(results, isTerminal);
    case "json":
      return json(results);
    case "sarif": {
      // This one describes the rules, and so loads the whole plugin.
      const { sarif } = await import("./sarif.js");
      return json(sarif(results, failures));
    }
    case "github":
      return github(results);
    case "gitlab":
      return json(gitlab(results));
    case "checkstyle":
      return checkstyle(results);
    case "junit":
      return junit(results, failures);
  }
}

/** JSON lets some control characters through. `printable` spells them as JSON does, so the value stays the same. */
function json(value: unknown): string {
  return `${printable(JSON.stringify(value))}\n`;
}
