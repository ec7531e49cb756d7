/** Ends the id of a finding's message when it goes on to say in which other file the repair is. */
export const ELSEWHERE = "Elsewhere";

const CHOICE = "Choice";

/** Wordings that are variants of another suggestion, beside those that only add `Choice` to its name. */
const VARIANT_OF: Readonly<Record<string, string>> = {
  differWhenClosed: "leaveWhenClosed",
  returnWhenClosedChoice: "leaveWhenClosed",
  throwWhenClosedChoice: "testDone",
};

/**
 * Whether a repair decides something that only the author can, such as what a function returns when its channel closes
 * early. Its id ends in `Choice`, its text begins with "If", and nothing applies it unasked.
 */
export function isChoice(repairId: string): boolean {
  return repairId.endsWith(CHOICE);
}

/** The same, for a suggestion in ESLint's results. */
export function isWordedAsChoice({ desc }: { readonly desc: string }): boolean {
  return desc.startsWith("If ");
}

/** Users' tests and tools match on a suggestion's `messageId`, so all the wordings of one suggestion share theirs. */
export function messageIdOf(repairId: string): string {
  return VARIANT_OF[repairId] ?? (isChoice(repairId) ? repairId.slice(0, -CHOICE.length) : repairId);
}
