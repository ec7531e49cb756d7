import type { Suspect } from "../model/finding.js";
import { contains } from "../model/place.js";
import type { Program, Routine } from "../model/program.js";
import { findBusyWaits } from "./busy-wait.js";
import { findDroppedReceives } from "./dropped-receive.js";
import { isExpectedToPass } from "./passing-send.js";
import { findUnwatchedSends } from "./unwatched-send.js";

export interface Suspects {
  readonly suspects: Suspect[];
  /** Sends that there is reason to trust. They only name the fault when a run shows them stuck. */
  readonly tentative: Suspect[];
}

/** The faults that show in the shape of a routine, whatever its channels are. */
export function suspectsOf({ suspects, selecting, roots }: Program): Suspects {
  const found: Suspects = { suspects: [...suspects], tentative: [] };
  for (const routine of selecting) {
    found.suspects.push(...findBusyWaits(routine), ...findDroppedReceives(routine));
    for (const unwatched of findUnwatchedSends(routine)) {
      // A function that makes a channel is a root, so a captured channel's `make` is in one of these.
      const enclosing = roots.map((root) => root.routine).filter((outer) => encloses(outer, routine));
      (isExpectedToPass(unwatched, enclosing) ? found.tentative : found.suspects).push(unwatched.suspect);
    }
  }
  return found;
}

function encloses(outer: Routine, inner: Routine): boolean {
  return inner.nested === true && outer !== inner && contains(outer.place, inner.place);
}
