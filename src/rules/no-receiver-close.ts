import { createFindingRule } from "./support/finding-rule.js";

export default createFindingRule({
  kind: "receiver-close",
  description: "Disallow closing a channel from the receiving side while another task may still send",
  recommended: true,
  messages: {
    senderPanics: "The receiver closes `{{channel}}` while {{other}} may still send on it, and that send panics.",
    senderFails:
      "The receiver closes `{{channel}}` while {{other}} may still send on it, and that send throws or loses its value.",
  },
  choose: (_reading, language) => (language === "go" ? "senderPanics" : "senderFails"),
});
