import { textOf } from "../model/place.js";
import { createFindingRule } from "./support/finding-rule.js";

export default createFindingRule({
  kind: "unclosed-range",
  description: "Disallow reading a channel to its end when nothing closes it",
  recommended: true,
  messages: {
    loopNeverClosed: "This loop never ends: {{other}} sends on `{{channel}}` and nothing closes it afterwards.",
    loopCloseSkipped: "This loop can wait forever: when {{other}} leaves early, nothing closes `{{channel}}`.",
    loopNothingSent: "This loop never ends: nothing closes `{{channel}}`.",
    readerNeverClosed:
      "Whoever reads {{stream}} to its end waits forever: {{other}} sends on it and nothing closes it afterwards.",
    readerCloseSkipped:
      "Whoever reads {{stream}} to its end can wait forever: when {{other}} leaves early, nothing closes it.",
    readerNothingSent: "Whoever reads {{stream}} to its end can wait forever: nothing closes it.",
    tickerStopped: "This loop never ends: stopping a ticker does not close `{{channel}}`.",
    nilChannel: "This loop never ends: `{{channel}}` is nil, and receiving from a nil channel blocks forever.",
  },
  choose({ cause, at, other }, language) {
    if (cause === "nil-channel") return "nilChannel";
    if (cause === "ticker-stopped") return "tickerStopped";
    // A stream is also read by single calls, and by callers that cannot be seen.
    const waiter = language === "go" || /^for\b/.test(textOf(at.site)) ? "loop" : "reader";
    if (!other) return `${waiter}NothingSent`;
    return cause === "close-skipped" ? `${waiter}CloseSkipped` : `${waiter}NeverClosed`;
  },
});
