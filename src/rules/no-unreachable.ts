import { unreachableInGo } from "../go/checks/index.js";
import type { Repair } from "../model/repair.js";
import { causesNoFinding } from "../repairs/check.js";
import { withDeadCodeRepairs } from "../repairs/go/flow/index.js";
import { repairDeadCode } from "../repairs/typescript/flow.js";
import type { Unit } from "../repairs/unit.js";
import { unreachableInScript } from "../typescript/checks/index.js";
import { isCoreRuleDisabled } from "./support/core-comments.js";
import { readSettings } from "./support/settings.js";
import { DEAD_CODE_SUGGESTIONS, messagesOf } from "./support/suggestions.js";
import { unitOf } from "./support/unit.js";
import { createRule, GO, isGo, JS, pathOf, type Problem, report } from "./support/rule.js";

const messages = {
  afterJump: "This code never runs: it follows the `{{keyword}}` on line {{line}}.",
  afterEndless: "This code never runs: nothing leads out of the `{{keyword}}` on line {{line}} to it.",
  afterBranches: "This code never runs: every path through the statement on line {{line}} goes elsewhere.",
};

/**
 * Checking a repair reads the whole file again. This much text may be read for one file, so that the time stays linear
 * in its size. In a huge file, later stretches get their repairs once the earlier ones are gone.
 */
const REPAIR_BUDGET = 1_000_000;

export default createRule({
  name: "no-unreachable",
  meta: {
    type: "problem",
    docs: { description: "Disallow statements that can never run", recommended: true },
    languages: [GO, JS],
    schema: [],
    messages: { ...messages, ...messagesOf(DEAD_CODE_SUGGESTIONS) },
  },
  create(context) {
    const { sourceCode } = context;
    const file = { path: pathOf(context), text: sourceCode.text };
    const { suggestions = true } = readSettings(context.settings);
    let repairsLeft = suggestions ? Math.ceil(REPAIR_BUDGET / file.text.length) : 0;
    let loaded: { readonly unit: Unit | undefined } | undefined;
    const isHarmless = (repair: Repair): boolean => {
      const { unit } = (loaded ??= { unit: unitOf(context) });
      return !unit || causesNoFinding(unit, { ...repair, file });
    };
    const reportDeadCode = (problem: Problem<keyof typeof messages>): void => {
      const repairs = problem.repairs?.filter((repair) => repair.id === "remove" || isHarmless(repair));
      report(context, { ...problem, repairs });
    };
    if (!isGo(sourceCode)) {
      return unreachableInScript(sourceCode, file.path, (problem) => {
        if (isCoreRuleDisabled(sourceCode, "no-unreachable", problem.start)) return;
        reportDeadCode({
          ...problem,
          repairs: repairsLeft-- > 0 ? repairDeadCode(sourceCode, file.path, problem.stretch) : [],
        });
      });
    }
    return {
      File() {
        withDeadCodeRepairs(sourceCode.file, unreachableInGo(sourceCode.file), repairsLeft).forEach(reportDeadCode);
      },
    };
  },
});
