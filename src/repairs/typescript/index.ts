import type { TSESLint } from "@typescript-eslint/utils";
import type { Finding, FindingKind, Reading } from "../../model/finding.js";
import type { Repair } from "../../model/repair.js";
import { Imports } from "../../typescript/libraries/imports.js";
import { librariesUsedIn } from "../../typescript/libraries/mentions.js";
import { type Library, OPERATIONS } from "../../typescript/libraries/library.js";
import { isCall, type Node } from "../../typescript/source/syntax.js";
import { Channel } from "./channel.js";
import { Source } from "./editing/source.js";
import type { SuggestionId } from "./messages.js";
import type { Strategy } from "./proposal.js";
import {
  catchInTask,
  stopOnFailedSend,
  stopProducing,
  tolerateClosed,
  tolerateLateSends,
} from "./strategies/after-end.js";
import { addClose, closeAfterStart, closeInFinally, endOnEveryPath } from "./strategies/closing.js";
import { sendInBackground, startPartnerFirst } from "./strategies/deadlocks.js";
import { drain, sizeBuffer } from "./strategies/leaks.js";
import { endInListeners } from "./strategies/listeners.js";
import { awaitBeforeClose, closeInThen, closeInTry, moveCloseLater, moveCloseToSender } from "./strategies/moving.js";
import { awaitReceive, testDone } from "./strategies/receiving.js";
import { cancelInstead, closeOnlyAtEnd, preventClose, removeClose, stopAfterClose } from "./strategies/removing.js";
import { bindValue, sendInSelect, sendWithDone, waitInSelect } from "./strategies/selects.js";
import { sendWithSignal } from "./strategies/signals.js";

export { TYPESCRIPT_SUGGESTIONS } from "./messages.js";

/** For each kind of finding, best first: what removes the cause comes before what guards against it. */
const STRATEGIES: Readonly<Record<FindingKind, readonly Strategy[]>> = {
  "unclosed-range": [closeInFinally, addClose, endOnEveryPath, closeAfterStart, endInListeners],
  "receiver-close": [moveCloseLater, cancelInstead, removeClose, moveCloseToSender],
  "double-close": [
    closeInTry,
    closeInThen,
    stopAfterClose,
    removeClose,
    preventClose,
    moveCloseToSender,
    stopProducing,
    catchInTask,
    tolerateClosed,
    closeOnlyAtEnd,
  ],
  "send-after-close": [
    stopAfterClose,
    moveCloseLater,
    awaitBeforeClose,
    preventClose,
    moveCloseToSender,
    stopProducing,
    stopOnFailedSend,
    catchInTask,
    tolerateLateSends,
    closeOnlyAtEnd,
  ],
  "blocking-default": [sendInSelect, sendWithDone, sendWithSignal],
  "uncancellable-send": [sendWithDone, sendWithSignal],
  "leaked-sender": [sizeBuffer, drain],
  deadlock: [startPartnerFirst, sizeBuffer, sendInBackground],
  "unchecked-receive": [testDone],
  "dropped-receive": [bindValue],
  "busy-wait": [awaitReceive, waitInSelect],
  "unjoined-goroutine": [],
};

export interface RepairRequest {
  readonly finding: Finding;
  readonly reading: Reading;
  readonly sourceCode: TSESLint.SourceCode;
  readonly path: string;
  readonly settings: Readonly<Record<string, unknown>>;
}

/**
 * Candidate repairs, best first. Another run of the analysis says whether one cures the finding, but it sees little
 * except channels. So each strategy checks in the code what keeps the rest as it was: the order and number of
 * evaluations, the types, the values returned and the work that follows.
 */
export function* typescriptRepairs({
  finding,
  reading,
  sourceCode,
  path,
  settings,
}: RepairRequest): Iterable<Repair<SuggestionId>> {
  const source = Source.of(sourceCode, path);
  const at = source.at(reading.at.site);
  const made = source.at(finding.channel.made);
  const imports = new Imports(source.names, path, librariesUsedIn(sourceCode.ast, path, settings));
  const library = at && libraryOf(imports, made, at);
  if (!at || !library) return;
  const scene = {
    finding,
    reading,
    channel: new Channel(source, library, made, finding),
    at,
    other: source.at(reading.other?.site),
  };
  for (const strategy of STRATEGIES[reading.kind]) {
    for (const repair of strategy(scene)) if (repair) yield repair;
  }
}

/** A channel that comes from outside has no origin, and then the spelling of the operation tells. */
function libraryOf(imports: Imports, made: Node | undefined, at: Node): Library | undefined {
  const byOrigin = made && (imports.libraryMadeBy(made) ?? imports.channelTypeOf(made)?.library);
  const bySpelling = isCall(at) ? imports.spellingsOf(at, ...OPERATIONS)[0]?.library : undefined;
  return byOrigin ?? bySpelling ?? imports.libraries.find(({ select }) => select);
}
