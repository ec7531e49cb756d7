import noBlockingDefault from "./no-blocking-default.js";
import noBusyWait from "./no-busy-wait.js";
import noDeadlock from "./no-deadlock.js";
import noDoubleClose from "./no-double-close.js";
import noDroppedReceive from "./no-dropped-receive.js";
import noLeakedSender from "./no-leaked-sender.js";
import noMissingReturn from "./no-missing-return.js";
import noReceiverClose from "./no-receiver-close.js";
import noSendAfterClose from "./no-send-after-close.js";
import noUncancellableSend from "./no-uncancellable-send.js";
import noUncheckedReceive from "./no-unchecked-receive.js";
import noUnclosedRange from "./no-unclosed-range.js";
import noUnjoinedGoroutine from "./no-unjoined-goroutine.js";
import noUnreachable from "./no-unreachable.js";
import preferDirectionalChannel from "./prefer-directional-channel.js";
import type { PluginRule } from "./support/rule.js";

export const RULES: readonly PluginRule[] = [
  noBlockingDefault,
  noBusyWait,
  noDeadlock,
  noDoubleClose,
  noDroppedReceive,
  noLeakedSender,
  noMissingReturn,
  noReceiverClose,
  noSendAfterClose,
  noUncancellableSend,
  noUncheckedReceive,
  noUnclosedRange,
  noUnjoinedGoroutine,
  noUnreachable,
  preferDirectionalChannel,
];
