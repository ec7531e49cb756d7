import { createHash } from "node:crypto";
import { kindOf, linesOf, type Result, spanOfMessage } from "../result.js";
import { relativePath } from "../text.js";

interface Issue {
  readonly type: "issue";
  readonly check_name: string;
  readonly description: string;
  readonly categories: readonly ["Bug Risk"];
  readonly severity: "minor" | "major";
  readonly fingerprint: string;
  readonly location: { readonly path: string; readonly lines: { readonly begin: number; readonly end: number } };
}

/** GitLab's Code Quality report, which is a list of Code Climate issues. */
export function gitlab(results: readonly Result[]): Issue[] {
  return results.flatMap((result) => {
    const path = relativePath(result.filePath);
    const code = linesOf(result);
    const counts = new Map<string, number>();
    return result.messages.map((message): Issue => {
      const { line, endLine } = spanOfMessage(message);
      // GitLab calls a finding new when its fingerprint is, so no line number goes into it.
      const identity = JSON.stringify([path, kindOf(message), code[line - 1]?.trim()]);
      const occurrence = (counts.get(identity) ?? 0) + 1;
      counts.set(identity, occurrence);
      return {
        type: "issue",
        check_name: kindOf(message),
        description: message.message,
        categories: ["Bug Risk"],
        severity: message.severity === 2 ? "major" : "minor",
        fingerprint: createHash("sha256")
          .update(identity + String(occurrence))
          .digest("hex"),
        location: { path, lines: { begin: line, end: endLine } },
      };
    });
  });
}
