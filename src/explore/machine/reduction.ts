import { cached } from "../../model/maps.js";
import { channelCell, closingOf, lineageOf, offersOf, operand } from "./channels.js";
import { reachableFrom } from "./heap.js";
import type { Move, Run, World } from "./run.js";
import { currentLine, ROOT_TASK, State, type Task, topFrame, valuesHeldBy } from "./state.js";
import { isKind, type Value } from "./value.js";

// Partial-order reduction. When no other task can ever touch what some tasks are about to use, those can go first:
// the others lose nothing by waiting, so the orders in which they go before need not be tried.

/**
 * Some tasks that may go before the rest, which is a persistent set in the field's terms. `undefined` when all that can
 * move depend on each other. `owners` gives the task of each move.
 */
export function persistentSet(
  state: State,
  world: World,
  internal: readonly Move[],
  owners: ReadonlyMap<Move, Task>,
): ReadonlySet<Task | undefined> | undefined {
  const movers = new Set(owners.values());
  if (movers.size < 2) return undefined;
  const holdings = new Map<Task, ReadonlySet<Value>>();
  const heldBy = (task: Task): ReadonlySet<Value> =>
    cached(holdings, task, () => reachableFrom(state.heap, [...valuesHeldBy(task), ...state.globals.values()]));
  const seeds = [...new Set(internal.flatMap((move) => owners.get(move) ?? []))];
  // Whether `main` returns before a goroutine's work is done is itself a finding, so it is never made to wait.
  const main = world.root.kind === "main" ? seeds.find(({ id }) => id === ROOT_TASK) : undefined;
  const tried = new Set<Value>();
  for (const seed of seeds) {
    const [first] = needsOf(state, seed, heldBy);
    if (first && tried.has(first)) continue;
    tried.add(first);
    const members = new Set([seed, main ?? seed]);
    const needed = new Set<Value>();
    for (const member of members) {
      const needs = needsOf(state, member, heldBy).filter((value) => !needed.has(value));
      for (const value of needs) needed.add(value);
      if (needs.length === 0) continue;
      for (const other of state.tasks)
        if (!members.has(other) && needs.some((value) => heldBy(other).has(value))) members.add(other);
    }
    if ([...movers].some((task) => !members.has(task))) return members;
  }
  return undefined;
}

/** What a task's next step uses. One that is not at a pause may use anything that it holds. */
function needsOf({ heap }: State, task: Task, heldBy: (task: Task) => ReadonlySet<Value>): Value[] {
  const pause = currentLine(topFrame(task)).instruction;
  if (task.status !== "waiting") return [...heldBy(task)].filter((value) => isKind(value, "reference"));
  if (pause.op === "close") return [operand(heap, task, pause.channel)];
  if (pause.op === "wait") return [operand(heap, task, pause.object)];
  return offersOf(heap, task).flatMap(({ case: { operation }, channel }) => {
    // Nothing can change a channel that is closed and empty.
    const isSpent = operation.kind === "receive" && channelCell(heap, channel)?.buffer.length === 0;
    return isSpent && closingOf(heap, channel) ? [] : lineageOf(heap, channel);
  });
}

/**
 * The running task has ended the process, or gone out of bounds. Tasks that were made to wait for it could have gone
 * first, so they go on without it if one of them may still come to a bad close. Gives whether they do.
 */
export function goOnWithout({ state, world, task }: Run): boolean {
  const others = state.tasks.filter(({ id }) => id !== task.id);
  const hasClose = (): boolean =>
    others.some((other) => world.lookahead.liesAheadOf(other, "closes")) ||
    state.heap.channels().some((channel) => channelCell(state.heap, channel)?.closed);
  if (!state.isReduced || others.length === 0 || !hasClose()) return false;
  state.tasks = others;
  state.isEnding = true;
  return true;
}
