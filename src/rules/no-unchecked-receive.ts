import { createFindingRule } from "./support/finding-rule.js";

export default createFindingRule({
  kind: "unchecked-receive",
  description: "Disallow taking what a closed channel gives for data",
  recommended: true,
  messages: {
    zeroUsed: "Once {{other}} has closed `{{channel}}`, this receive gives the zero value, which is then used as data.",
    markerUsed:
      "Once {{other}} has closed `{{channel}}`, this receive gives the end marker, which is then used as data.",
    spins: "Once {{other}} has closed `{{channel}}`, this receive is always ready, and the loop around it spins.",
  },
  choose({ cause }, language) {
    if (cause === "spins") return "spins";
    return language === "go" ? "zeroUsed" : "markerUsed";
  },
});
