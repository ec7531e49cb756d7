import type { Root } from "../../model/program.js";
import { Notes, type World } from "../machine/run.js";
import { USUAL_SIZE } from "../machine/size.js";
import type { Defect } from "../report/defect.js";
import { guessesNeeded } from "./certainty.js";
import { Explorer } from "./explorer.js";

/** Steps, never time, so that every machine gives the same result. */
const BUDGET = 60_000;
const WITNESS_BUDGET = 2_000_000;

/** A buffer larger than this is taken to be chosen with the input in mind. */
const LARGEST_BUFFER_TO_OVERFLOW = 2;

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
  const discoveries: Discovery[] = [];
  const exploreWith = (size: number): boolean => {
    const world: World = { root, cooperative, size, notes };
    const explorer = new Explorer(world, BUDGET * effort);
    const isComplete = explorer.explore();
    for (const [key, defect] of explorer.defects) {
      const guesses = guessesNeeded(explorer.entry, explorer.nodes, key);
      discoveries.push({ defect, guesses, shortest: shortestRun({ root, cooperative, size }, defect) });
    }
    return isComplete;
  };
  const isComplete = exploreWith(USUAL_SIZE) && otherSizes(notes).every(exploreWith);
  return { root, discoveries, isComplete, notes };
}

/** An empty input, if some loop followed an input's length; and one that overflows a small fixed buffer. */
function otherSizes({ sizes, capacities }: Notes): number[] {
  if (!sizes.has(USUAL_SIZE)) return [];
  const small = [...capacities.values()].filter((capacity) => capacity <= LARGEST_BUFFER_TO_OVERFLOW);
  const largest = Math.max(0, ...small);
  return [...(sizes.has(0) ? [0] : []), ...(largest > 0 ? [USUAL_SIZE + largest] : [])];
}

function shortestRun(world: Omit<World, "notes">, defect: Defect): () => Defect {
  return () => {
    return new Explorer({ ...world, notes: new Notes() }, WITNESS_BUDGET).shorten(defect);
  };
}
