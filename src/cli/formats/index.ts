import type { Options } from "../options.js";
import type { Result } from "../result.js";
import { printable } from "../text.js";
import { explained } from "./explained.js";
import { github } from "./github.js";
import { sarif } from "./sarif.js";
import { stylish } from "./stylish.js";

export async function formatReport(
  { format, explain }: Pick<Options, "format" | "explain">,
  results: readonly Result[],
  failures: readonly string[],
): Promise<string> {
  switch (format) {
    case "stylish":
      return explain ? explained(results) : stylish(results);
    case "json":
      return json(results);
    case "sarif":
      return json(sarif(results, failures));
    case "github":
      return github(results);
  }
}

/** JSON lets some control characters through. `printable` spells them as JSON does, so the value stays the same. */
function json(value: unknown): string {
  return `${printable(JSON.stringify(value))}\n`;
}
