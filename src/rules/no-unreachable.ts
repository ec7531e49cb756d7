import { unreachableInGo } from "../go/checks/index.js";
import { unreachableInScript } from "../typescript/checks/index.js";
import { harmlessness } from "./support/harmless-repairs.js";
import { createRule, GO, isGo, JS, pathOf, type Problem, report } from "./support/rule.js";

const messages = {
  afterJump: "This code never runs: it follows the `{{keyword}}` on line {{line}}.",
  afterEndless: "This code never runs: nothing leads out of the `{{keyword}}` on line {{line}} to it.",
  afterBranches: "This code never runs: every path through the statement on line {{line}} goes elsewhere.",
  labelBreak: "Use `break {{label}}` to leave the loop, and not only the `{{statement}}`.",
  returnValue: "Put it on the line of the `return`, as its value.",
  moveBefore: "Move it before the `{{keyword}}`.",
  remove: "Remove it.",
};

export default createRule({
  name: "no-unreachable",
  meta: {
    type: "problem",
    docs: { description: "Disallow statements that can never run", recommended: true },
    languages: [GO, JS],
    schema: [],
    messages,
  },
  create(context) {
    const { sourceCode } = context;
    const isHarmless = harmlessness(context);
    const reportDeadCode = (problem: Problem<keyof typeof messages>): void => {
      const repairs = problem.repairs?.filter((repair) => repair.id === "remove" || isHarmless(repair));
      report(context, { ...problem, repairs });
    };
    if (!isGo(sourceCode)) return unreachableInScript(sourceCode, pathOf(context), reportDeadCode);
    return {
      File() {
        unreachableInGo(sourceCode.file).forEach(reportDeadCode);
      },
    };
  },
});
