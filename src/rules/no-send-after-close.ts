import { createFindingRule } from "./support/finding-rule.js";

export default createFindingRule({
  kind: "send-after-close",
  description: "Disallow sending on a channel that may already be closed",
  recommended: true,
  messages: {
    panics: "This send can panic: {{other}} may already have closed `{{channel}}`.",
    afterClose: "This send can throw or lose its value: {{other}} may already have closed `{{channel}}`.",
    afterError: "This send can throw or lose its value: {{other}} may already have ended `{{channel}}` with an error.",
    afterCancel:
      "This send can throw or lose its value: it can still run after the consumer has cancelled the stream behind `{{channel}}`.",
  },
  choose({ cause }, language) {
    if (language === "go") return "panics";
    if (cause === "error") return "afterError";
    return cause === "cancel" ? "afterCancel" : "afterClose";
  },
});
