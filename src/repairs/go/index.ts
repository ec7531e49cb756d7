/**
 * Candidate repairs for a finding in Go. Each strategy looks at the syntax around the finding's parties and offers
 * what it can. Another run of the analysis says whether a candidate cures the finding, but it sees little except
 * channels. So each strategy states, and checks in the code, what keeps the rest as it was: the order and number of
 * evaluations, the types, the values returned and the work that follows.
 */
import type { GoPackage } from "../../go/packages/package.js";
import type { Cause, Finding, FindingKind, Reading } from "../../model/finding.js";
import { type Fault, faultOf } from "./reading/fault.js";
import { closeAfterSenders, closeBeforeReturn, closeBeforeWait, closeInProducer } from "./strategies/add-close.js";
import { keepWakeUp, makeChannel, removeBuffer, sizeBuffer } from "./strategies/buffer.js";
import { closeIfStillSet, closeInsteadOfSend } from "./strategies/close-signal.js";
import { drainOnReturn, drainUntilClosed } from "./strategies/drain.js";
import { closeUnlessNil, compareAndSwap, guardClose } from "./strategies/guard-close.js";
import { joinGoroutine, waitInGoroutine } from "./strategies/join.js";
import {
  closeLater,
  leaveCloseToSender,
  removeClose,
  removeEarlyClose,
  removeEitherClose,
  removeNeedlessClose,
} from "./strategies/move-close.js";
import { bindInCase, countOneFewer, receiveInSelect, removeDefault } from "./strategies/receive.js";
import { deferOperation, runInGoroutine, sendFirst, startGoroutineFirst, waitInBranch } from "./strategies/reorder.js";
import { stopGenerator } from "./strategies/stop-generator.js";
import { closeDoneInstead, dropWhenFull, stopMidway, stopOnReturn } from "./strategies/stop-sender.js";
import { breakTheLoop, closeAndTestOk, differWhenClosed, testOk, useOnlyIfOk } from "./strategies/test-ok.js";
import { cancelWithTicker, deferStop, stopTickerWithSignal, stopWithTicker } from "./strategies/ticker.js";
import { unlockFirst } from "./strategies/unlock.js";
import { sendAsCase, watchContext, watchDoneCase, watchSignalParameter } from "./strategies/watch-done.js";
import { announceStop, leaveWhenDone, watchStopSignal } from "./strategies/watch-stop-signal.js";
import type { Repairs } from "./suggestions.js";

export { GO_SUGGESTIONS } from "./suggestions.js";

const STRATEGIES: Record<FindingKind, readonly ((fault: Fault) => Repairs)[]> = {
  "unclosed-range": [
    stopWithTicker,
    stopTickerWithSignal,
    cancelWithTicker,
    makeChannel,
    runInGoroutine,
    closeInProducer,
    closeBeforeReturn,
    closeAfterSenders,
    closeBeforeWait,
  ],
  "receiver-close": [stopMidway, removeClose, leaveCloseToSender, closeDoneInstead, closeLater, drainUntilClosed],
  "double-close": [makeChannel, closeUnlessNil, compareAndSwap, removeEitherClose, leaveCloseToSender, guardClose],
  "blocking-default": [sendAsCase, watchDoneCase],
  "send-after-close": [removeEarlyClose, closeLater, removeNeedlessClose, leaveCloseToSender],
  "leaked-sender": [
    makeChannel,
    waitInGoroutine,
    sizeBuffer,
    watchDoneCase,
    watchStopSignal,
    watchContext,
    watchSignalParameter,
    announceStop,
    stopOnReturn,
    stopGenerator,
    drainOnReturn,
    dropWhenFull,
  ],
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
    watchStopSignal,
    closeInsteadOfSend,
    sizeBuffer,
    sendFirst,
    closeAndTestOk,
    closeBeforeReturn,
    closeIfStillSet,
    announceStop,
    removeBuffer,
  ],
  "unchecked-receive": [breakTheLoop, leaveWhenDone, differWhenClosed, testOk, useOnlyIfOk],
  "dropped-receive": [bindInCase],
  "busy-wait": [removeDefault],
  "uncancellable-send": [watchDoneCase],
  "unjoined-goroutine": [joinGoroutine],
};

/** With no run to go by, there is no telling where a missing send or close belongs. */
const WITHOUT_A_RUN: Partial<Record<Cause, readonly ((fault: Fault) => Repairs)[]>> = {
  structure: [makeChannel],
  "nil-channel": [makeChannel],
  "own-queue": [],
  unanswered: [],
  "partner-waits": [unlockFirst],
  "wake-up-lost": [keepWakeUp],
};

export function* goRepairs(pkg: GoPackage, finding: Finding, reading: Reading, channelName: string): Repairs {
  const fault = faultOf(pkg, finding, reading, channelName);
  const strategies =
    (reading.kind === "deadlock" && !finding.root && WITHOUT_A_RUN[reading.cause]) || STRATEGIES[reading.kind];
  if (fault) for (const strategy of strategies) yield* strategy(fault);
}
