/**
 * Candidate repairs for a finding in Go. Each strategy looks at the syntax around the finding's parties and offers
 * what it can. Whether a candidate works is for another run of the analysis to say, so a strategy rules out only what
 * that run cannot see: code that does not compile, loses data, or never ends though nothing blocks.
 */
import type { Finding, FindingKind, Reading } from "../../model/finding.js";
import type { GoPackage } from "../../go/packages/package.js";
import { closeAfterSenders, closeBeforeWait, closeInProducer } from "./strategies/add-close.js";
import { makeChannel, removeBuffer, sizeBuffer } from "./strategies/buffer.js";
import { drainOnReturn, drainUntilClosed } from "./strategies/drain.js";
import { closeOnce, compareAndSwap } from "./strategies/guard-close.js";
import { joinGoroutine, waitInGoroutine } from "./strategies/join.js";
import {
  closeLater,
  leaveCloseToSender,
  removeClose,
  removeEarlyClose,
  removeEitherClose,
} from "./strategies/move-close.js";
import { type Fault, faultOf } from "./reading/fault.js";
import { bindInCase, countOneFewer, receiveInSelect, removeDefault } from "./strategies/receive.js";
import {
  deferOperation,
  runInGoroutine,
  sendFirst,
  startGoroutineFirst,
  unlockFirst,
  waitInBranch,
} from "./strategies/reorder.js";
import { closeDoneInstead, stopMidway, stopOnReturn } from "./strategies/stop-sender.js";
import type { Repairs } from "./suggestions.js";
import { breakTheLoop, closeAndTestOk, differWhenClosed, testOk, useOnlyIfOk } from "./strategies/test-ok.js";
import { deferStop, stopWithTicker } from "./strategies/ticker.js";
import { sendAsCase, watchContext, watchDoneCase } from "./strategies/watch-done.js";

export { GO_SUGGESTIONS } from "./suggestions.js";

const STRATEGIES: Record<FindingKind, readonly ((fault: Fault) => Repairs)[]> = {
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
  const fault = faultOf(pkg, finding, reading, channelName);
  // With no run to go by, there is no telling where a missing send or close belongs.
  const strategies = reading.kind === "deadlock" && !finding.root ? [makeChannel] : STRATEGIES[reading.kind];
  if (fault) for (const strategy of strategies) yield* strategy(fault);
}
