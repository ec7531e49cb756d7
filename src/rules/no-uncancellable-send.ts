import { createFindingRule } from "./support/finding-rule.js";

export default createFindingRule({
  kind: "uncancellable-send",
  description: "Disallow a plain blocking send in a case of a select that watches for cancellation",
  recommended: false,
  messages: {
    unwatched:
      "This send on `{{channel}}` cannot be cancelled: the done case ({{line}}) is not watched while it waits, so it can block forever.",
  },
  choose: () => "unwatched",
});
