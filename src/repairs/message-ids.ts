/** Ends the id of a finding's message when it goes on to say in which other file the repair is. */
export const ELSEWHERE = "Elsewhere";

/**
 * Whether a suggestion decides something that only the author can, such as what a function returns when its channel
 * closes early. Its id ends in `Choice`, its text begins with "If", and nothing applies it unasked.
 */
export function isChoice(suggestionId: string | undefined): boolean {
  return suggestionId?.endsWith("Choice") ?? false;
}
