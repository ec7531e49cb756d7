import { offersOf, operand, lineageOf } from "../machine/channels.js";
import type { Offer } from "../machine/channels.js";
import { isExposed } from "../machine/escape.js";
import { reachableFrom } from "../machine/heap.js";
import { canMove, heldBy } from "../machine/scheduler.js";
import { currentLine, topFrame, valuesHeldBy, type State, type Task } from "../machine/state.js";
import { isConstant, type Value } from "../machine/value.js";

/** A task that cannot move. */
export interface Blocked {
  readonly task: Task;
  /** Empty at a lock or a wait group. */
  readonly offers: readonly Offer[];
  /** What another task would have to touch to free it. */
  readonly needs: readonly Value[];
  readonly holds: ReadonlySet<Value>;
}

/** The tasks that nothing can ever free: no task that can still move has what they wait for. */
export function blockedForGood(state: State): Blocked[] {
  const { heap } = state;
  const globals = [...state.globals.values()];
  const describe = (task: Task): Blocked => {
    const pause = currentLine(topFrame(task)).instruction;
    const offers = offersOf(heap, task);
    const needs =
      pause.op === "wait"
        ? [operand(heap, task, pause.object)]
        : offers.flatMap(({ channel }) => lineageOf(heap, channel));
    return { task, offers, needs, holds: reachableFrom(heap, [...valuesHeldBy(task), ...globals]) };
  };
  const all = state.tasks.map(describe);
  const alive = new Set(all.filter((each) => canMove(state, each.task) || mayBeReleased(state, each)));
  for (const { holds } of alive) {
    for (const other of all) if (other.needs.some((value) => holds.has(value))) alive.add(other);
  }
  return all.filter((each) => !alive.has(each));
}

function mayBeReleased({ heap }: State, { task, needs }: Blocked): boolean {
  const pause = currentLine(topFrame(task)).instruction;
  const cell = heap.cellOf(needs[0]);
  if (pause.op !== "wait") return false;
  return !isConstant(heldBy(heap, task, pause)) || (pause.releasable && cell !== undefined && isExposed(cell));
}

export function couldFree(helper: Blocked, blocked: Blocked): boolean {
  return helper !== blocked && blocked.needs.some((value) => helper.holds.has(value));
}

/** The tasks that one waits for, directly or through others. */
export function awaitedBy(first: Blocked, all: readonly Blocked[]): Set<Blocked> {
  const awaited = new Set([first]);
  for (const blocked of awaited) for (const other of all) if (couldFree(other, blocked)) awaited.add(other);
  awaited.delete(first);
  return awaited;
}
