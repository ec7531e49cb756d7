import type { Root } from "../../model/program.js";
import { footprintOf } from "../../facts/footprint.js";
import { liesAhead, liesNearAhead, type Prospect } from "../compile/outlook.js";
import { channelCell, lineageOf, offersOf } from "../machine/channels.js";
import type { State, Task } from "../machine/state.js";
import { isKind, isNullish, type Reference } from "../machine/value.js";

/**
 * What a state can still lead to. Once every channel has escaped nothing can block for good, and all that is left is
 * remote: a close that goes wrong, or a channel yet to be made. The heap must hold no garbage.
 */
export function stakesOf(state: State, root: Root): "present" | "remote" | "none" {
  // The initialisers and `main` are run whatever their size.
  const outlook = root.kind === "main" ? liesAhead : liesNearAhead;
  const isAhead = (prospect: Prospect): boolean =>
    state.tasks.some(({ frames }) =>
      frames.some(
        ({ code, line, deferred }, depth) =>
          // A frame that is calling has that call behind it.
          outlook(code, depth < frames.length - 1 && !code.lines[line]?.repeating ? line + 1 : line, prospect) ||
          deferred.some(({ callee }) => isKind(callee, "closure") && footprintOf(callee.routine).traits.has(prospect)),
      ),
    );
  if (state.tasks.some((task) => isOnNil(state, task))) return "present";
  let isAnyClosed = false;
  let isAnyOpen = false;
  for (const reference of state.heap.channels()) {
    const cell = channelCell(state.heap, reference);
    if (!cell) continue;
    const made = cell.identity.made?.expression;
    if (made?.site.file.builtin) {
      if (!made.clock && !cell.closed && !mayExpire(state, reference)) return "present";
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

function mayExpire({ heap }: State, channel: Reference): boolean {
  return lineageOf(heap, channel).some((each) => {
    const cell = channelCell(heap, each);
    return !cell || cell.escaped || cell.identity.made?.expression.clock !== undefined;
  });
}
