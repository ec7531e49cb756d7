import { createFindingRule } from "./support/finding-rule.js";

export default createFindingRule({
  kind: "busy-wait",
  description: "Disallow polling a channel in a loop that neither waits nor works",
  recommended: true,
  messages: {
    burnsCore: "The loop ({{line}}) repeats this poll with nothing to wait for, and burns a whole core meanwhile.",
    starvesTasks:
      "The loop ({{line}}) repeats this poll with nothing to wait for, which burns a core and can starve every other task.",
  },
  choose: (_reading, language) => (language === "go" ? "burnsCore" : "starvesTasks"),
});
