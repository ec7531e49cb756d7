import { RULE_PREFIX } from "./options.js";
import { linesOf, type Message, type Result } from "./result.js";
import { isGo, printable } from "./text.js";

/** Comments written for a project's own ESLint set-up name rules that are not here. They are not our business. */
export function ourMessages(result: Result): Message[] {
  let lines: string[] | undefined;
  return result.messages.flatMap((found) => {
    const { ruleId, message, line } = found;
    // An id may come from a comment that names an unknown rule.
    if (ruleId !== null) return ruleId.startsWith(RULE_PREFIX) ? { ...found, ruleId: printable(ruleId) } : [];
    if (isGo(result.filePath) && message.startsWith("Unused eslint-disable")) {
      const isNolint = /\/\/\s*nolint/.test((lines ??= linesOf(result))[line - 1] ?? "");
      return isNolint
        ? { ...found, message: message.replace("eslint-disable directive", "//nolint:chanlint directive") }
        : found;
    }
    return message.startsWith("Parsing error:") || message.includes("chanlint") ? found : [];
  });
}
