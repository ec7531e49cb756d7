/**
 * Candidate repairs for a finding in Go. Each strategy looks at the syntax around the finding's parties and offers
 * what it can. Whether a candidate works is for another run of the analysis to say, so a strategy rules out only what
 * that run cannot see: code that does not compile, loses data, or never ends though nothing blocks.
 */
import type { Finding, FindingKind, Reading } from "../../model/finding.js";
import type { GoPackage } from "../../go/packages/package.js";
import { closeAfterSenders, closeBeforeWait, closeInProducer } from "./add-close.js";
import { makeChannel, removeBuffer, sizeBuffer } from "./buffer.js";
import { drainOnReturn, drainUntilClosed } from "./drain.js";
import { closeOnce, compareAndSwap } from "./guard-close.js";
import { joinGoroutine, waitInGoroutine } from "./join.js";
import { closeLater, leaveCloseToSender, removeClose, removeEarlyClose, removeEitherClose } from "./move-close.js";
import { type Scene, sceneOf } from "./reading/scene.js";
import { bindInCase, countOneFewer, receiveInSelect, removeDefault } from "./receive.js";
import {
  deferOperation,
  runInGoroutine,
  sendFirst,
  startGoroutineFirst,
  unlockFirst,
  waitInBranch,
} from "./reorder.js";
import { closeDoneInstead, stopMidway, stopOnReturn } from "./stop-sender.js";
import type { Repairs } from "./suggestions.js";
import { breakTheLoop, closeAndTestOk, differWhenClosed, testOk, useOnlyIfOk } from "./test-ok.js";
import { deferStop, stopWithTicker } from "./ticker.js";
import { sendAsCase, watchContext, watchDoneCase } from "./watch-done.js";

export { GO_SUGGESTIONS } from "./suggestions.js";

const STRATEGIES: Record<FindingKind, readonly ((scene: Scene) => Repairs)[]> = {
  "unclosed-range": [stopWithTicker, makeChannel, runInGoroutine, closeInProducer, closeAfterSenders, closeBeforeWait],
  "receiver-close": [stopMidway, removeClose, leaveCloseToSender, closeDoneInstead, closeLater, drainUntilClosed],
  "double-close": [makeChannel, compareAndSwap, removeEitherClose, leaveCloseToSender, closeOnce],
  "blocking-default": [sendAsCase, watchDoneCase],
  "send-after-close": [removeEarlyClose, closeLater, leaveCloseToSender],
  "leaked-sender": [makeChannel, waitInGoroutine, sizeBuffer, watchDoneCase, watchContext, stopOnReturn, drainOnReturn],
  deadlock: [
    deferStop,
    makeChannel,
    waitInGoroutine,
    startGoroutineFirst,
    runInGoroutine,
    deferOperation,
    waitInBranch,
    countOneFewer,
    receiveInSelect,
    unlockFirst,
    sizeBuffer,
    sendFirst,
    closeAndTestOk,
    removeBuffer,
  ],
  "unchecked-receive": [breakTheLoop, differWhenClosed, testOk, useOnlyIfOk],
  "dropped-receive": [bindInCase],
  "busy-wait": [removeDefault],
  "uncancellable-send": [watchDoneCase],
  "unjoined-goroutine": [joinGoroutine],
};

export function* goRepairs(pkg: GoPackage, finding: Finding, reading: Reading, channelName: string): Repairs {
  const scene = sceneOf(pkg, finding, reading, channelName);
  // With no run to go by, there is no telling where a missing send or close belongs.
  const strategies = reading.kind === "deadlock" && !finding.root ? [makeChannel] : STRATEGIES[reading.kind];
  if (scene) for (const strategy of strategies) yield* strategy(scene);
}
