import { missingReturnsInGo } from "../go/checks/index.js";
import { withEndingRepairs } from "../repairs/go/flow/index.js";
import { repairEnding } from "../repairs/typescript/flow.js";
import { missingReturnsInScript } from "../typescript/checks/index.js";
import { createRule, GO, isGo, JS, pathOf, report } from "./support/rule.js";
import { readSettings } from "./support/settings.js";
import { ENDING_SUGGESTIONS, messagesOf } from "./support/suggestions.js";

export default createRule({
  name: "no-missing-return",
  meta: {
    type: "problem",
    docs: { description: "Require a function that has a result to return one on every path", recommended: true },
    languages: [GO, JS],
    schema: [
      {
        type: "object",
        properties: {
          inferred: {
            type: "boolean",
            description: "Also report functions with no declared type that return a value on some paths only.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ inferred: false }],
    messages: {
      missingReturn: "{{subject}} has results but does not end in a terminating statement, so it will not compile.",
      missingValue: "{{subject}} can reach its end and give `undefined`, which its result type excludes.",
      somePaths: "{{subject}} returns a value on other paths, but gives `undefined` on this one.",
      ...messagesOf(ENDING_SUGGESTIONS),
    },
  },
  strictOptions: [{ inferred: true }],
  create(context) {
    const { sourceCode, options } = context;
    const { suggestions = true } = readSettings(context.settings);
    if (!isGo(sourceCode)) {
      const path = pathOf(context);
      return missingReturnsInScript(sourceCode, path, options[0].inferred, (problem) => {
        const repairs = suggestions ? repairEnding(sourceCode, path, problem.missing, problem.knowledge) : [];
        report(context, { ...problem, repairs });
      });
    }
    return {
      File() {
        const { file } = sourceCode;
        const problems = missingReturnsInGo(file);
        for (const problem of suggestions ? withEndingRepairs(file, problems) : problems) report(context, problem);
      },
    };
  },
});
