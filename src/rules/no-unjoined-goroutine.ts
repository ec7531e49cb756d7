import { createFindingRule } from "./support/finding-rule.js";
import { GO } from "./support/rule.js";

export default createFindingRule({
  kind: "unjoined-goroutine",
  description: "Disallow returning from `main` while a goroutine still has visible work to do",
  recommended: false,
  languages: [GO],
  messages: {
    cutOff: "`main` can return before this goroutine has done its work ({{line}}), and the work is then cut off.",
  },
  choose: () => "cutOff",
});
