import path from "node:path";
import { ESLint } from "eslint";
import type { Result } from "../result.js";
import { displayPath, printable } from "../text.js";

/** ESLint's own formatter, given text that is safe to print. */
export async function stylish(results: readonly Result[]): Promise<string> {
  const failing = results.filter(({ messages }) => messages.length > 0);
  if (failing.length === 0) return "";
  const formatter = await new ESLint({ cwd: path.parse(process.cwd()).root }).loadFormatter("stylish");
  const report = await formatter.format(
    failing.map((result) => ({
      ...result,
      filePath: printable(displayPath(result.filePath)),
      messages: result.messages.map((message) => ({ ...message, message: printable(message.message) })),
      // These would make it advertise --fix, which this command lacks.
      fixableErrorCount: 0,
      fixableWarningCount: 0,
    })),
  );
  const hasFindings = failing.some(({ messages }) => messages.some(({ ruleId }) => ruleId !== null));
  return hasFindings
    ? `${report}  --explain shows how a finding comes about, and --diff the repairs that there are.\n`
    : report;
}
