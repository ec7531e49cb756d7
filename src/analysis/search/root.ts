import type { Root } from "../../model/program.js";
import { Notes, type World } from "../machine/run.js";
import { USUAL_SIZE } from "../machine/size.js";
import type { Defect } from "../report/defect.js";
import { guessesNeeded } from "./certainty.js";
import { Explorer } from "./explorer.js";

/** Steps, never time, so that every machine gives the same result. */
const BUDGET = 30_000;
const WITNESS_BUDGET = 2_000_000;

/** A buffer or a pool that is larger than this is taken to be chosen with the input in mind. */
const LARGEST_LIMIT_TO_OUTGROW = 4;
/** A longer input multiplies the states, so it is tried only on a root that took little of its budget. */
const SHARE_BEFORE_LONGER_INPUT = 1 / 6;

export interface Discovery {
  readonly defect: Defect;
  /** How many unknown conditions it rests on. */
  readonly guesses: number;
  /** The same defect, as the shortest run shows it. */
  readonly shortest: () => Defect;
}

export interface Exploration {
  readonly root: Root;
  readonly discoveries: readonly Discovery[];
  readonly isComplete: boolean;
  readonly notes: Notes;
}

export function exploreRoot(root: Root, cooperative: boolean, effort = 1): Exploration {
  const notes = new Notes();
  notes.read.add(root.routine.place);
  const budget = BUDGET * effort * (root.effort ?? 1);
  const discoveries: Discovery[] = [];
  const exploreWith = (size: number): boolean => {
    const world: World = { root, cooperative, size, notes };
    const explorer = new Explorer(world, budget);
    const isComplete = explorer.explore();
    for (const [key, defect] of explorer.defects) {
      const guesses = defect.isInevitable ? 0 : guessesNeeded(explorer.entry, explorer.nodes, key);
      discoveries.push({ defect, guesses, shortest: shortestRun({ root, cooperative, size }, defect) });
    }
    return isComplete;
  };
  const isComplete = exploreWith(USUAL_SIZE) && otherSizes(notes, budget).every(exploreWith);
  return { root, discoveries, isComplete, notes };
}

/** An empty input, if some loop followed an input's length; and one that outgrows a small buffer or pool. */
function otherSizes({ sizes, limits, steps }: Notes, budget: number): number[] {
  const limit = Math.max(0, ...[...limits].filter((each) => each <= LARGEST_LIMIT_TO_OUTGROW));
  const triesLonger = sizes.has(USUAL_SIZE) && limit >= USUAL_SIZE && steps < budget * SHARE_BEFORE_LONGER_INPUT;
  return [...(sizes.has(0) ? [0] : []), ...(triesLonger ? [limit + 1] : [])];
}

function shortestRun(world: Omit<World, "notes">, defect: Defect): () => Defect {
  return () => new Explorer({ ...world, notes: new Notes() }, WITNESS_BUDGET).shorten(defect);
}
