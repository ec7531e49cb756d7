import { footprintOf } from "../code/footprint.js";
import { liesAhead, type Prospect } from "../code/outlook.js";
import { channelCell, lineageOf } from "../machine/channels.js";
import type { State } from "../machine/state.js";
import { isKind, type Reference } from "../machine/value.js";

/**
 * Whether a state can still lead to a finding. Once every channel has escaped, nothing can block for good, and only a
 * close can go wrong. The heap must hold no garbage.
 */
export function hasStakes(state: State): boolean {
  const isAhead = (prospect: Prospect): boolean =>
    state.tasks.some(({ frames }) =>
      frames.some(
        ({ code, line, deferred }, depth) =>
          // A frame that is calling has that call behind it.
          liesAhead(code, depth < frames.length - 1 && !code.lines[line]?.repeating ? line + 1 : line, prospect) ||
          deferred.some(({ callee }) => isKind(callee, "closure") && footprintOf(callee.routine).traits.has(prospect)),
      ),
    );
  let isAnyClosed = false;
  let isAnyOpen = false;
  for (const [reference, cell] of state.heap.entries()) {
    if (cell.kind !== "channel") continue;
    const made = cell.identity.made?.expression;
    if (made?.site.file.builtin) {
      if (!made.clock && !cell.closed && !mayExpire(state, reference)) return true;
    } else if (!cell.escaped) {
      return true;
    } else {
      isAnyClosed ||= cell.closed !== undefined;
      isAnyOpen ||= cell.closed === undefined;
    }
  }
  return isAhead("makes") || (isAnyOpen && isAhead("closes")) || (isAnyClosed && isAhead("operates"));
}

function mayExpire({ heap }: State, channel: Reference): boolean {
  return lineageOf(heap, channel).some((each) => {
    const cell = channelCell(heap, each);
    return !cell || cell.escaped || cell.identity.made?.expression.clock !== undefined;
  });
}
