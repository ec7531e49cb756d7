import { createFindingRule } from "./support/finding-rule.js";

export default createFindingRule({
  kind: "deadlock",
  description: "Disallow channel operations that can block forever",
  recommended: true,
  messages: {
    noPartner: "This can block forever: nothing is running that could take the other side of `{{channel}}`.",
    partnerGone: "This can block forever: after {{other}}, nothing takes the other side of `{{channel}}`.",
    nilChannel: "This blocks forever: `{{channel}}` is nil.",
    cycle: "This can block forever on `{{channel}}`: {{other}} has the other side, and is itself blocked on a channel.",
    partnerLocked:
      "This can block forever on `{{channel}}`: {{other}} has the other side, and is itself waiting for a lock or a wait group.",
    partnerAwaits: "This can block forever on `{{channel}}`: {{other}} has the other side, and is itself waiting.",
  },
  choose({ cause, other }, language) {
    if (cause === "nil-channel") return "nilChannel";
    if (!other) return "noPartner";
    if (cause === "partner-waits") return language === "go" ? "partnerLocked" : "partnerAwaits";
    return cause === "cycle" ? "cycle" : "partnerGone";
  },
});
