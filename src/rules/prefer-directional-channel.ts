import { oneWayParametersInGo } from "../go/checks/index.js";
import { withNarrowingRepairs } from "../repairs/go/flow/index.js";
import { createRule, GO, isGo, report } from "./support/rule.js";

export default createRule({
  name: "prefer-directional-channel",
  meta: {
    type: "suggestion",
    docs: { description: "Require a direction on channel parameters that are used one way", recommended: false },
    languages: [GO],
    schema: [],
    messages: {
      onlySends: "`{{channel}}` is only sent to or closed here, but its type allows receiving too.",
      onlyReceives: "`{{channel}}` is only received from here, but its type allows sending and closing too.",
      narrow: "Declare it as `{{type}}`.",
    },
  },
  create(context) {
    const { sourceCode } = context;
    if (!isGo(sourceCode)) return {};
    return {
      File() {
        const { file } = sourceCode;
        for (const problem of withNarrowingRepairs(file, oneWayParametersInGo(file))) report(context, problem);
      },
    };
  },
});
