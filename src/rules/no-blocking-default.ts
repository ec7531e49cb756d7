import { createFindingRule } from "./support/finding-rule.js";

export default createFindingRule({
  kind: "blocking-default",
  description: "Disallow a blocking send in the default of a select that watches for cancellation",
  recommended: true,
  messages: {
    inDefault:
      "This send on `{{channel}}` can block forever: the done case ({{line}}) is not watched while the `default` runs.",
    afterTest:
      "This send on `{{channel}}` can block forever: cancellation is tested before it ({{line}}), but cannot stop it once it waits.",
  },
  choose: (_reading, language) => (language === "go" ? "inDefault" : "afterTest"),
});
