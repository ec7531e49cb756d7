import type { Suspect } from "../../model/finding.js";
import type { Routine } from "../../model/program.js";
import { findBusyWaits } from "./busy-wait.js";
import { findDroppedReceives } from "./dropped-receive.js";
import { findUnwatchedSends } from "./unwatched-send.js";

/** The faults that show in a routine's own statements, whatever its channels are. Closures are not entered. */
export function findSuspects(routine: Routine): Suspect[] {
  return [...findUnwatchedSends(routine), ...findBusyWaits(routine), ...findDroppedReceives(routine)];
}
