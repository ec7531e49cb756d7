import { contains } from "../model/place.js";
import { createFindingRule } from "./support/finding-rule.js";

export default createFindingRule({
  kind: "deadlock",
  description: "Disallow channel operations that can block forever",
  recommended: true,
  messages: {
    noSender: "This can block forever: nothing that is running will send on `{{channel}}` or close it.",
    noReceiver: "This can block forever: nothing that is running will receive from `{{channel}}`.",
    senderGone: "This can block forever: {{other}} is the last to use `{{channel}}`, and no further value comes.",
    receiverGone: "This can block forever: {{other}} is the last to use `{{channel}}`, and nothing takes this value.",
    unserved: "This blocks forever: nothing sends on `{{channel}}` or closes it.",
    neverStopped: "This goroutine can tick forever and leak: nothing is left to send on `{{channel}}` or close it.",
    wakeUpLost: "This wake-up can be lost: `{{channel}}` has no buffer, and {{other}} may not be waiting yet.",
    ownQueue:
      "This can block forever once `{{channel}}` is full: only the workers that send here receive from it ({{line}}).",
    unanswered: "This can wait forever: {{other}} takes the request, and on some path never answers on `{{channel}}`.",
    nilChannel: "This blocks forever: `{{channel}}` is nil.",
    cycle: "This can block forever on `{{channel}}`: {{other}} has the other side, and is itself blocked on a channel.",
    partnerLocked:
      "This can block forever on `{{channel}}`: {{other}} has the other side, and is itself waiting for a lock or a wait group.",
    partnerAwaits: "This can block forever on `{{channel}}`: {{other}} has the other side, and is itself waiting.",
  },
  choose({ cause, at, other }, language, { channel }) {
    if (cause === "nil-channel") return "nilChannel";
    if (cause === "never-stopped") return "neverStopped";
    if (cause === "wake-up-lost") return "wakeUpLost";
    if (cause === "unanswered") return "unanswered";
    if (cause === "own-queue") return "ownQueue";
    if (cause === "structure") return "unserved";
    if (other && cause === "partner-waits") return language === "go" ? "partnerLocked" : "partnerAwaits";
    if (other && cause === "cycle") return "cycle";
    const sends = channel.senders.some(({ site, task }) => task === at.task && contains(at.site, site));
    if (other) return sends ? "receiverGone" : "senderGone";
    return sends ? "noReceiver" : "noSender";
  },
});
