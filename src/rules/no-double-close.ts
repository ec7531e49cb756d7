import { placeKey } from "../model/place.js";
import { createFindingRule } from "./support/finding-rule.js";

export default createFindingRule({
  kind: "double-close",
  description: "Disallow closing a channel that may already be closed",
  recommended: true,
  messages: {
    panics: "This close can panic: {{other}} may already have closed `{{channel}}`.",
    panicsOnRepeat: "This close can run twice on the same `{{channel}}`, and the second time it panics.",
    panicsInRace: "Two goroutines can both reach this close of `{{channel}}`, and the second one panics.",
    throws: "This close can throw: {{other}} may already have closed `{{channel}}`.",
    throwsOnRepeat: "This close can run twice on the same `{{channel}}`, and the second time it throws.",
    throwsInRace: "Two tasks can both reach this close of `{{channel}}`, and the second one throws.",
    nilChannel: "This close can panic: `{{channel}}` is nil.",
    afterError: "This close can throw: {{other}} may already have ended `{{channel}}` with an error.",
    afterCancel: "This close can throw: the consumer may already have cancelled the stream behind `{{channel}}`.",
  },
  choose({ cause, at, other }, language) {
    if (cause === "nil-channel") return "nilChannel";
    if (cause === "error") return "afterError";
    if (cause === "cancel") return "afterCancel";
    const fails = language === "go" ? "panics" : "throws";
    if (other && placeKey(other.site) !== placeKey(at.site)) return fails;
    return other && other.task !== at.task ? `${fails}InRace` : `${fails}OnRepeat`;
  },
});
