import { unreachableInGo } from "../go/checks/index.js";
import { unreachableInScript } from "../typescript/checks/index.js";
import { createRule, GO, isGo, JS, pathOf, report } from "./support/rule.js";

export default createRule({
  name: "no-unreachable",
  meta: {
    type: "problem",
    docs: { description: "Disallow statements that can never run", recommended: true },
    languages: [GO, JS],
    schema: [],
    messages: {
      afterJump: "This code never runs: it follows the `{{keyword}}` on line {{line}}.",
      afterEndless: "This code never runs: nothing leads out of the `{{keyword}}` on line {{line}} to it.",
      afterBranches: "This code never runs: every path through the statement on line {{line}} goes elsewhere.",
      labelBreak: "Use `break {{label}}` to leave the loop, and not only the `{{statement}}`.",
      returnValue: "Put it on the line of the `return`, as its value.",
      moveBefore: "Move it before the `{{keyword}}`.",
      remove: "Remove it.",
    },
  },
  create(context) {
    const { sourceCode } = context;
    if (!isGo(sourceCode)) {
      return unreachableInScript(sourceCode, pathOf(context), (problem) => {
        report(context, problem);
      });
    }
    return {
      File() {
        for (const problem of unreachableInGo(sourceCode.file)) report(context, problem);
      },
    };
  },
});
