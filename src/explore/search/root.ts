import type { Root } from "../../model/program.js";
import { Notes, type World } from "../machine/run.js";
import { USUAL_SIZE } from "../machine/size.js";
import type { Defect } from "../../diagnose/defect.js";
import { guessesNeeded } from "./certainty.js";
import { Explorer } from "./explorer.js";
import { isClearedByMiniature } from "./miniature.js";

/** Steps, never time, so that every machine gives the same result. */
const BUDGET = 30_000;
const WITNESS_BUDGET = 2_000_000;

/** A buffer or a pool that is larger than this is taken to be chosen with the input in mind. */
const LARGEST_LIMIT_TO_OUTGROW = 4;
/** A longer input multiplies the states, so it is tried only on a root that took little of its budget. */
const SHARE_BEFORE_LONGER_INPUT = 1 / 6;
/** Enough for the usual run at full size, which is where counts that do not add up show. */
const SHARE_BEFORE_MINIATURE = 1 / 5;

export interface Discovery {
  readonly defect: Defect;
  /** How many unknown conditions it rests on. */
  readonly guesses: number;
  /** The same defect, as the shortest run shows it. */
  readonly shortest: () => Defect;
}

/** `miniature`: every run was seen with small numbers in place of the large counts, and none showed a defect. */
export type Coverage = "complete" | "miniature" | "cut";

export interface Exploration {
  readonly root: Root;
  readonly discoveries: readonly Discovery[];
  readonly coverage: Coverage;
  readonly notes: Notes;
}

export function exploreRoot(root: Root, cooperative: boolean, effort = 1): Exploration {
  const notes = new Notes();
  const budget = BUDGET * effort * (root.effort ?? 1);
  const discoveries: Discovery[] = [];
  const exploreWith = (size: number): Coverage => {
    const world: World = { root, cooperative, size, miniature: undefined, notes };
    const explorer = new Explorer(world);
    const coverage = cover(explorer, world, budget);
    for (const [key, defect] of explorer.defects) {
      const guesses = defect.isInevitable ? 0 : guessesNeeded(explorer.entry, explorer.nodes, key);
      discoveries.push({ defect, guesses, shortest: shortestRun(root, cooperative, size, defect) });
    }
    return coverage;
  };
  let coverage = exploreWith(USUAL_SIZE);
  for (const size of coverage === "complete" ? otherSizes(root, notes, budget) : []) {
    if (coverage === "complete") coverage = exploreWith(size);
  }
  return { root, discoveries, coverage, notes };
}

function cover(explorer: Explorer, world: World, budget: number): Coverage {
  if (explorer.explore(budget * SHARE_BEFORE_MINIATURE)) return "complete";
  // It takes the other runs to tell how certain a defect is.
  if (explorer.defects.size === 0 && isClearedByMiniature(world, budget)) return "miniature";
  return explorer.explore(budget) ? "complete" : "cut";
}

/** An empty input, if some loop followed an input's length; and one that outgrows a small buffer or pool. */
function otherSizes({ kind }: Root, { sizes, limits, steps }: Notes, budget: number): number[] {
  const limit = Math.max(0, ...[...limits].filter((each) => each <= LARGEST_LIMIT_TO_OUTGROW));
  // A test's buffer may be just large enough for the cases in its table.
  const triesLonger =
    kind !== "test" && sizes.has(USUAL_SIZE) && limit >= USUAL_SIZE && steps < budget * SHARE_BEFORE_LONGER_INPUT;
  return [...(sizes.has(0) ? [0] : []), ...(triesLonger ? [limit + 1] : [])];
}

function shortestRun(root: Root, cooperative: boolean, size: number, defect: Defect): () => Defect {
  return () =>
    new Explorer({ root, cooperative, size, miniature: undefined, notes: new Notes() }).shorten(defect, WITNESS_BUDGET);
}
