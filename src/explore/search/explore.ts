import { Slice } from "../../facts/slice.js";
import type { Coverage } from "../../model/finding.js";
import type { Root } from "../../model/program.js";
import { Lookahead } from "../machine/lookahead.js";
import { Notes, type World } from "../machine/run.js";
import { USUAL_SIZE } from "../machine/size.js";
import { guessesNeeded } from "./certainty.js";
import { type Diagnostician, Explorer, type Limits, type Sighted } from "./explorer.js";
import { tryMiniature } from "./miniature.js";

/** Steps, never time, so that every machine gives the same result. */
const BUDGET = 12_000;
/** Nearly every defect of real code shows within this many steps of a novel state. */
const PATIENCE = 1_500;
const PATIENCE_WITH_DEFECT = 4;
/** For a closed program, and where a miniature or the check of a repair asks for more. */
const THOROUGH_BUDGET = 30_000;
/** A script's state is several times as large, since its promises and streams are objects of the runtime. */
const SCRIPT_BUDGET = 100_000;
const WITNESS_BUDGET = 500_000;

/** A buffer or a pool that is larger than this is taken to be chosen with the input in mind. */
const LARGEST_LIMIT_TO_OUTGROW = 4;
/** A longer input multiplies the states, so it is tried only on a root that took little of its budget. */
const SHARE_BEFORE_LONGER_INPUT = 1 / 6;
/** Enough for the usual run at full size, which is where counts that do not add up show. */
const SHARE_BEFORE_MINIATURE = 1 / 5;

/** A run that was not followed counts against a defect, so a script that has shown one goes on to settle it. */
const SHARE_TO_SETTLE = 3;

export interface Discovery<Defect> {
  readonly defect: Defect;
  /** How many unknown conditions it rests on. */
  readonly guesses: number;
  /** The same defect, as the shortest run shows it. */
  readonly shortest: () => Defect;
}

export interface Exploration<Defect> {
  readonly slice: Slice;
  readonly discoveries: readonly Discovery<Defect>[];
  readonly coverage: Coverage;
  readonly notes: Notes;
}

/** `effort` multiplies the budget. */
export function explore<Defect extends Sighted>(
  slice: Slice,
  diagnostician: Diagnostician<Defect>,
  effort = 1,
): Exploration<Defect> {
  const notes = new Notes();
  const isScript = slice.facts.program.scheduling === "cooperative";
  const budget = (isScript ? SCRIPT_BUDGET : THOROUGH_BUDGET) * effort;
  const discoveries: Discovery<Defect>[] = [];
  const exploreWith = (size: number): Coverage => {
    const world = worldOf(slice, size, notes);
    const explorer = new Explorer(world, diagnostician);
    let coverage = search(explorer, world, diagnostician, budget, isScript || effort > 1);
    const guessesOf = (defect: Defect): number =>
      defect.isInevitable ? 0 : guessesFor(explorer, defect.key, isScript ? defect.origin : undefined);
    const isInDoubt = (): boolean => [...explorer.defects.values()].some((defect) => guessesOf(defect) > 1);
    if (
      isScript &&
      coverage === "cut" &&
      isInDoubt() &&
      explorer.explore({ budget: budget * SHARE_TO_SETTLE, patience: Infinity })
    )
      coverage = "complete";
    for (const defect of explorer.defects.values())
      discoveries.push({
        defect,
        guesses: guessesOf(defect),
        shortest: shortestRun(slice, size, diagnostician, defect),
      });
    return coverage;
  };
  let coverage = exploreWith(USUAL_SIZE);
  for (const size of coverage === "complete" ? otherSizes(slice.root, notes, budget) : []) {
    if (coverage === "complete") coverage = exploreWith(size);
  }
  if (coverage === "complete" && notes.hasAbandonedRun) coverage = "abandoned";
  else if (coverage === "complete" && notes.made.size === 0) coverage = "empty";
  return { slice, discoveries, coverage, notes };
}

function search(
  explorer: Explorer<Sighted>,
  world: World,
  diagnostician: Diagnostician<Sighted>,
  budget: number,
  isThorough: boolean,
): Coverage {
  const thorough = { budget, patience: Infinity };
  const limits = isThorough ? thorough : { budget: BUDGET, patience: PATIENCE };
  if (explorer.explore({ ...limits, budget: limits.budget * SHARE_BEFORE_MINIATURE }, limits.budget)) return "complete";
  explorer.isCoarse = true;
  // With nothing unknown in it, a program has no data to vary, and may well be explored to its end.
  const isClosed = explorer.nodes.every(({ choice, state }) => choice.kind !== "condition" && !state.calledUnseen);
  const goOn = (further: Limits): Coverage => (explorer.explore(isClosed ? thorough : further) ? "complete" : "cut");
  // It takes the other runs to tell how certain a defect is.
  if (explorer.defects.size > 0) return goOn({ ...limits, patience: PATIENCE_WITH_DEFECT * limits.patience });
  const verdict = explorer.hasBlockingLeads
    ? tryMiniature(world, diagnostician, isClosed ? thorough : limits)
    : "unknown";
  return verdict === "clear" ? "miniature" : goOn(verdict === "suspect" ? thorough : limits);
}

/** After a close that comes too early, it does not matter which of the operations that follow is the one to throw. */
function guessesFor(explorer: Explorer<Sighted>, key: string, origin: string | undefined): number {
  const { entry, nodes, defects } = explorer;
  const own = guessesNeeded(entry, nodes, [key]);
  const kin = [...defects.values()]
    .filter((each) => origin !== undefined && each.origin === origin)
    .map((each) => each.key);
  if (Math.ceil(own) !== 2 || kin.length < 2 || kin.some((other) => guessesNeeded(entry, nodes, [other]) < own))
    return own;
  return guessesNeeded(entry, nodes, kin);
}

function worldOf(slice: Slice, size: number, notes: Notes): World {
  const cooperative = slice.facts.program.scheduling === "cooperative";
  const lookahead = new Lookahead(slice);
  return { slice, root: slice.root, lookahead, reduces: !cooperative, cooperative, size, miniature: undefined, notes };
}

/** An empty input, if some loop followed an input's length; and one that outgrows a small buffer or pool. */
function otherSizes({ kind }: Root, { sizes, limits, steps }: Notes, budget: number): number[] {
  const limit = Math.max(0, ...[...limits].filter((each) => each <= LARGEST_LIMIT_TO_OUTGROW));
  // A test's buffer may be just large enough for the cases in its table.
  const triesLonger =
    kind !== "test" && sizes.has(USUAL_SIZE) && limit >= USUAL_SIZE && steps < budget * SHARE_BEFORE_LONGER_INPUT;
  return [...(sizes.has(0) ? [0] : []), ...(triesLonger ? [limit + 1] : [])];
}

function shortestRun<Defect extends Sighted>(
  slice: Slice,
  size: number,
  diagnostician: Diagnostician<Defect>,
  defect: Defect,
): () => Defect {
  // The one order that is kept of some independent steps is seldom the shortest way to the fault.
  return () =>
    new Explorer({ ...worldOf(slice, size, new Notes()), reduces: false }, diagnostician).shorten(
      defect,
      WITNESS_BUDGET,
    );
}
