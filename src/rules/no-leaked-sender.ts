import { createFindingRule } from "./support/finding-rule.js";

export default createFindingRule({
  kind: "leaked-sender",
  description: "Disallow leaving a task blocked on a send that nothing will receive",
  recommended: true,
  messages: {
    goroutineAbandoned:
      "This send can block forever and leak its goroutine: {{other}} stops receiving from `{{channel}}`.",
    goroutineUnheard:
      "This send can block forever and leak its goroutine: nothing is left to receive from `{{channel}}`.",
    taskAbandoned: "This send can stay pending forever: {{other}} stops receiving from `{{channel}}`.",
    taskUnheard: "This send can stay pending forever: nothing is left to receive from `{{channel}}`.",
  },
  choose: ({ other }, language) => `${language === "go" ? "goroutine" : "task"}${other ? "Abandoned" : "Unheard"}`,
});
