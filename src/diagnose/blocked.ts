import { channelCell, lineageOf, type Offer, offersOf, operand } from "../explore/machine/channels.js";
import { isExposed } from "../explore/machine/escape.js";
import { reachableFrom } from "../explore/machine/heap.js";
import { declarationOf } from "../explore/machine/relevance.js";
import type { World } from "../explore/machine/run.js";
import { canMove, heldBy } from "../explore/machine/scheduler.js";
import { currentLine, State, type Task, topFrame, valuesHeldBy } from "../explore/machine/state.js";
import { partyOf } from "../explore/machine/trace.js";
import { isConstant, isKind, type Value } from "../explore/machine/value.js";
import { Right } from "../facts/rights.js";
import type { Party } from "../model/finding.js";

/** A task that cannot move. */
export interface Blocked {
  readonly task: Task;
  /** Empty at a lock or a wait group. */
  readonly offers: readonly Offer[];
  /** What another task would have to touch to free it. */
  readonly needs: readonly Value[];
  /** At a lock, the task that has it. */
  readonly lockOwner: number | undefined;
  readonly holds: ReadonlySet<Value>;
}

/** The tasks that nothing can ever free: no task that can still move has what they wait for. */
export function blockedForGood(state: State, world: World): Blocked[] {
  const all = state.tasks.map((task) => describe(state, task));
  const alive = new Set(
    all.filter(
      (each) =>
        canMove(state, each.task) ||
        mayBeReleased(state, each) ||
        each.offers.some((offer) => mayBeServed(state, world, offer)),
    ),
  );
  for (const { holds } of alive) {
    for (const other of all) if (other.needs.some((value) => holds.has(value))) alive.add(other);
  }
  return all.filter((each) => !alive.has(each));
}

function describe({ heap, globals, lockOwners }: State, task: Task): Blocked {
  const pause = currentLine(topFrame(task)).instruction;
  const offers = offersOf(heap, task);
  const object = pause.op === "wait" ? operand(heap, task, pause.object) : undefined;
  return {
    task,
    offers,
    needs: object ? [object] : offers.flatMap(({ channel }) => lineageOf(heap, channel)),
    lockOwner: isKind(object, "reference") ? lockOwners.get(object.id) : undefined,
    holds: reachableFrom(heap, [...valuesHeldBy(task), ...globals.values()]),
  };
}

function mayBeReleased({ heap }: State, { task, needs }: Blocked): boolean {
  const pause = currentLine(topFrame(task)).instruction;
  const cell = heap.cellOf(needs[0]);
  if (pause.op !== "wait") return false;
  return !isConstant(heldBy(heap, task, pause)) || (pause.releasable && cell !== undefined && isExposed(cell));
}

/** Whether a call that the made-up caller has not made, but another could, would let the operation go on. */
export function mayBeServed({ heap }: State, world: World, offer: Offer): boolean {
  const needed = offer.case.operation.kind === "send" ? Right.receive : Right.send | Right.close;
  return lineageOf(heap, offer.channel).some((each) => {
    const cell = channelCell(heap, each);
    const channel = cell && declarationOf(world, cell);
    return channel !== undefined && (world.slice.rightsLeftTo(channel) & needed) !== 0;
  });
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

/** Where a task is blocked, if the user's code has a place for it. */
export function partyAtPause({ task }: Blocked): Party | undefined {
  const pause = currentLine(topFrame(task)).instruction;
  return pause.op === "wait" || pause.op === "communicate" ? partyOf(task, pause.site) : undefined;
}
