/** The wordings of all suggestions, and how they become ESLint's messages. */
import { interpolate } from "../../diagnose/wording.js";
import type { Repair } from "../../model/repair.js";
import { GO_SUGGESTIONS } from "../../repairs/go/index.js";
import { messageIdOf } from "../../repairs/message-ids.js";
import { TYPESCRIPT_SUGGESTIONS } from "../../repairs/typescript/index.js";

type Wordings = Readonly<Record<string, string>>;

export const CHANNEL_SUGGESTIONS: Wordings = { ...GO_SUGGESTIONS, ...TYPESCRIPT_SUGGESTIONS };

export const DEAD_CODE_SUGGESTIONS = {
  labelBreak: "Use `break {{label}}` to leave the loop, and not only the `{{statement}}`.",
  labelBreakChoice:
    "If the `break` was meant to leave the loop, and not only the `{{statement}}`, use `break {{label}}`.",
  returnValue: "Put it on the line of the `return`, as its value.",
  moveBeforeChoice: "If it was meant to run, move it before the `{{keyword}}`.",
  remove: "Remove it.",
};

export const ENDING_SUGGESTIONS = {
  addReturn: "End with `{{statement}}`.",
  addPanic: "End with a `panic`.",
  addReturnChoice: "If that is the right answer here, end with `{{statement}}`.",
  addThrowChoice: "If getting here is an error, throw one.",
};

export const SUGGESTIONS: Wordings = { ...CHANNEL_SUGGESTIONS, ...DEAD_CODE_SUGGESTIONS, ...ENDING_SUGGESTIONS };

/** ESLint has one message for an id, so a suggestion with several wordings gets its text as data. */
const WITH_SEVERAL_WORDINGS = new Set(
  Object.keys(SUGGESTIONS)
    .map(messageIdOf)
    .filter((id, index, all) => all.indexOf(id) !== index),
);

/** For a rule's `meta.messages`. */
export function messagesOf(wordings: Wordings): Record<string, string> {
  return Object.fromEntries(
    Object.entries(wordings).map(([repairId, text]) => {
      const id = messageIdOf(repairId);
      return [id, WITH_SEVERAL_WORDINGS.has(id) ? "{{advice}}" : text];
    }),
  );
}

export function adviceOf({ id, data }: Repair): string {
  return interpolate(SUGGESTIONS[id] ?? id, data);
}

export function describe(repair: Repair): { messageId: string; data: Repair["data"] } {
  const messageId = messageIdOf(repair.id);
  const data = WITH_SEVERAL_WORDINGS.has(messageId) ? { ...repair.data, advice: adviceOf(repair) } : repair.data;
  return { messageId, data };
}
