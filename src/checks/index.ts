import { Facts } from "../facts/index.js";
import type { Suspect } from "../model/finding.js";
import type { Routine } from "../model/program.js";
import { findBusyWaits } from "./busy-wait.js";
import { findBreaksThatSpin } from "./closed-feed.js";
import { findDroppedReceives } from "./dropped-receive.js";
import { isBufferedReply, isExpectedToPass } from "./passing-send.js";
import { findUnwatchedSends } from "./unwatched-send.js";

export interface Suspects {
  readonly suspects: Suspect[];
  /** Sends that there is reason to trust. They only name the fault when a run shows them stuck. */
  readonly tentative: Suspect[];
}

/** The faults that show in the shape of a routine, whatever its channels are. */
export function suspectsOf(facts: Facts, selecting: readonly Routine[], others: readonly Suspect[]): Suspects {
  const found: Suspects = { suspects: [...others], tentative: [] };
  for (const routine of selecting) {
    found.suspects.push(...findBusyWaits(routine), ...findDroppedReceives(routine), ...findBreaksThatSpin(routine));
    for (const unwatched of findUnwatchedSends(routine)) {
      const enclosing = facts.calls.enclosing(routine);
      (isExpectedToPass(unwatched, enclosing) || isBufferedReply(facts, routine, unwatched.send)
        ? found.tentative
        : found.suspects
      ).push(unwatched.suspect);
    }
  }
  return found;
}
