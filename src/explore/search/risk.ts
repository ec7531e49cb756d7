import { channelCell, offersOf } from "../machine/channels.js";
import type { Prospect } from "../machine/lookahead.js";
import { declarationOf, mayExpire } from "../machine/relevance.js";
import type { World } from "../machine/run.js";
import { State, type Task } from "../machine/state.js";
import { isNullish } from "../machine/value.js";

/**
 * What a state can still lead to. Once every channel of the slice has escaped nothing can block for good, and all that
 * is left is remote: a close that goes wrong, or a channel yet to be made. The heap must hold no garbage.
 */
export function riskOf(state: State, world: World): "present" | "remote" | "none" {
  const isAhead = (prospect: Prospect): boolean =>
    state.tasks.some((task) => world.lookahead.liesAheadOf(task, prospect));
  if (state.tasks.some((task) => isOnNil(state, task))) return "present";
  let isAnyClosed = false;
  let isAnyOpen = false;
  for (const reference of state.heap.channels()) {
    const cell = channelCell(state.heap, reference);
    if (!cell || !world.slice.isAbout(declarationOf(world, cell))) continue;
    const made = cell.identity.made?.expression;
    if (made?.site.file.builtin) {
      if (!made.clock && !cell.closed && !mayExpire(state.heap, reference)) return "present";
    } else if (!cell.escaped) {
      return "present";
    } else {
      isAnyClosed ||= cell.closed !== undefined;
      isAnyOpen ||= cell.closed === undefined;
    }
  }
  return isAhead("makes") || (isAnyOpen && isAhead("closes")) || (isAnyClosed && isAhead("operates"))
    ? "remote"
    : "none";
}

function isOnNil({ heap }: State, task: Task): boolean {
  const offers = task.status === "waiting" ? offersOf(heap, task) : [];
  return offers.length > 0 && offers.every(({ channel }) => isNullish(channel));
}
