import type { Diagnostician } from "../explore/search/explorer.js";
import type { Defect } from "./defect.js";
import { defectOf } from "./incidents.js";
import { hangsIn, stuckDefects } from "./stuck.js";
import { tickingDefects } from "./ticking.js";

export const DIAGNOSTICIAN: Diagnostician<Defect> = {
  defectOf,
  defectsAt(state, world, isOnCycle) {
    for (const site of hangsIn(state, world)) world.notes.hangs.add(site);
    return [...stuckDefects(state, world), ...(isOnCycle ? tickingDefects(state, world) : [])];
  },
  isMoreTelling,
};

/** A run in which the other party shows itself makes the better message. After that, the shorter one does. */
function isMoreTelling(defect: Defect, than: Defect): boolean {
  const score = ({ reading, trace, isInevitable, isDoubtful }: Defect): number =>
    (isDoubtful ? 0 : 4e6) + (reading.other ? 1e6 : 0) + (isInevitable ? 1e6 : 0) - (trace?.length ?? 0);
  return score(defect) > score(than);
}
