import type { Root } from "../model/program.js";
import { reachableFrom } from "../explore/machine/heap.js";
import { ROOT_TASK, State } from "../explore/machine/state.js";
import { isBlockage, type Blockage } from "./blockage.js";
import { awaitedBy, type Blocked } from "./blocked.js";

/** The blockages that are causes: not what follows from another, and not a worker that is entitled to idle. */
export function causesAmong(blocked: readonly Blocked[], state: State, root: Root): Blockage[] {
  const awaited = new Map(blocked.map((each) => [each, awaitedBy(each, blocked)]));
  const waitsFor = (a: Blocked, b: Blocked): boolean => awaited.get(a)?.has(b) ?? false;
  const isResting = (each: Blocked): boolean => isBlockage(each) && mayIdle(each, state, root);
  // The runtime's own tasks, waiting for a timer or a promise, are nobody's concern.
  const impatient = blocked.filter((each) =>
    isBlockage(each) ? !isResting(each) : each.offers.length === 0 || each.task.id === ROOT_TASK,
  );
  const suspects = blocked
    .filter(isBlockage)
    .filter((each) => !isResting(each) || impatient.some((other) => waitsFor(other, each)))
    .sort((a, b) => suspicion(b, blocked) - suspicion(a, blocked));
  return suspects.filter((suspect, rank) =>
    suspects.every((other, otherRank) => {
      if (waitsFor(suspect, other)) return waitsFor(other, suspect) && rank < otherRank;
      // Nil channels cannot be told apart, so two tasks on them are taken to share one.
      return suspect.channel !== undefined || other.channel !== undefined || rank <= otherRank;
    }),
  );
}

/** Of tasks that wait for each other, the highest is reported. */
function suspicion({ task, role, isIdle }: Blockage, blocked: readonly Blocked[]): number {
  if (!isIdle && blocked.some(({ lockOwner }) => lockOwner === task.id)) return 5;
  if (role !== "receive") return role === "send" ? 4 : 3;
  if (isIdle) return 0;
  return task.id === ROOT_TASK ? 1 : 2;
}

/** A worker may idle for as long as the process lives, if the process started it or it serves a global. */
function mayIdle({ isIdle, offer, task }: Blockage, { heap, globals }: State, root: Root): boolean {
  if (task.frames[0]?.code.routine.isBackground) return true;
  return isIdle && (!outlivesRoot(root) || reachableFrom(heap, globals.values()).has(offer.channel));
}

/** Whether the process goes on after the root, so that a goroutine which the root leaves behind has leaked. */
export function outlivesRoot({ kind, isPassing }: Root): boolean {
  return kind === "function" || isPassing === true;
}
