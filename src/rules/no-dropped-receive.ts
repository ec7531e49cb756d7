import { createFindingRule } from "./support/finding-rule.js";

export default createFindingRule({
  kind: "dropped-receive",
  description: "Disallow a select case that throws its value away and then receives again",
  recommended: true,
  messages: {
    dropped:
      "This receive throws away a value from `{{channel}}`. The one after it ({{line}}) waits for the next value instead.",
  },
  choose: () => "dropped",
});
