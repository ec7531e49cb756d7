import { Notes, type World } from "../machine/run.js";
import { USUAL_SIZE } from "../machine/size.js";
import { currentLine, ROOT_TASK, topFrame } from "../machine/state.js";
import { type Diagnostician, Explorer, type Limits, type Sighted } from "./explorer.js";
import type { Node } from "./graph.js";

// A hundred workers have too many schedules to try, and nearly every fault of theirs shows with two. Small numbers may
// not add up as the real ones do, so a miniature reports nothing: it only says whether to go on at full size.

const SMALLEST_LARGE_COUNT = 4;
/** How many sizes the large counts have among them, so that a buffer stays smaller than what is sent to it. */
const RANKS = 2;
/** One long loop may hide the next, whose count then turns up in the miniature. */
const ATTEMPTS = 3;
const SHARE_TO_FIND_COUNTS = 1 / 10;

/** Runs the root with small numbers in place of its large counts. It is `clear` if it runs to the end and shows nothing. */
export function tryMiniature(
  world: World,
  diagnostician: Diagnostician<Sighted>,
  limits: Limits,
): "clear" | "suspect" | "unknown" {
  const { notes } = world;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const counts = largeCounts(notes);
    if (world.cooperative || counts.length === 0) break;
    const own = new Notes();
    const explorer = new Explorer({ ...world, notes: own, miniature: scaleOf(counts) }, diagnostician);
    explorer.isCoarse = true;
    const hasMoreCounts = (): boolean => largeCounts(own).some((count) => !counts.includes(count));
    const isComplete =
      explorer.explore({ ...limits, budget: limits.budget * SHARE_TO_FIND_COUNTS }) ||
      (!hasMoreCounts() && explorer.explore(limits));
    if (explorer.defects.size > 0 || explorer.nodes.some(isOutOfStep)) return "suspect";
    if (isComplete) return "clear";
    if (!hasMoreCounts()) break;
    for (const count of own.counts) notes.counts.add(count);
  }
  return "unknown";
}

function largeCounts({ counts }: Notes): number[] {
  return [...counts].filter((count) => count >= SMALLEST_LARGE_COUNT).sort((a, b) => a - b);
}

/** The compiler works out `n - 1` and `2 * n`, so those have to be recognised. */
function scaleOf(counts: readonly number[]): Map<number, number> {
  const small = (rank: number): number => USUAL_SIZE + Math.min(rank, RANKS - 1);
  const relatives = counts.flatMap((count, rank): [number, number][] => [
    [count - 1, small(rank) - 1],
    [count + 1, small(rank) + 1],
    [2 * count, 2 * small(rank)],
  ]);
  const exact = counts.map((count, rank): [number, number] => [count, small(rank)]);
  return new Map([...relatives, ...exact].filter(([count]) => count >= SMALLEST_LARGE_COUNT));
}

/** A wait group that never ends is not reported, so it would hide the rest of the root. */
function isOutOfStep({ choice, state }: Node): boolean {
  const root = choice.moves.length === 0 && state.tasks.find(({ id }) => id === ROOT_TASK);
  return root ? currentLine(topFrame(root)).instruction.op === "wait" : false;
}
