import { channelCell, type Offer, offersOf } from "../explore/machine/channels.js";
import { type ChannelIdentity, reachableFrom } from "../explore/machine/heap.js";
import type { World } from "../explore/machine/run.js";
import { ROOT_TASK, type State, type Task, valuesHeldBy } from "../explore/machine/state.js";
import { partyOn } from "../explore/machine/trace.js";
import type { Reading } from "../model/finding.js";
import { outlivesRoot } from "./blame.js";
import { mayBeServed } from "./blocked.js";
import { type Defect, keyOf } from "./defect.js";

/**
 * The goroutines that wake on a clock until they are told to stop, when nothing is left that could tell them. The state
 * must lie on a cycle that no run leaves.
 */
export function tickingDefects(state: State, world: World): Defect[] {
  if (!outlivesRoot(world.root) || state.tasks.some(({ id }) => id === ROOT_TASK)) return [];
  return state.tasks.flatMap((task) => (task.status === "waiting" && defectOf(task, state, world)) || []);
}

function defectOf(task: Task, state: State, world: World): Defect | undefined {
  const identityOf = ({ channel }: Offer): ChannelIdentity | undefined => channelCell(state.heap, channel)?.identity;
  const offers = offersOf(state.heap, task);
  const [stop, ...others] = offers.filter((offer) => !identityOf(offer)?.made?.expression.clock);
  if (!stop || others.length > 0 || offers.length === 1 || stop.select.default) return undefined;
  const { operation } = stop.case;
  const channel = identityOf(stop);
  const isForgotten =
    operation.kind === "receive" && !operation.value && !isWithinReach(stop, state) && !mayBeServed(state, world, stop);
  const at = isForgotten && !operation.site.file.builtin && partyOn(task, stop.select.site, channel);
  if (!at || !channel?.made) return undefined;
  const reading: Reading = { kind: "deadlock", cause: "never-stopped", at };
  const party = { ...at, site: operation.site };
  const outcome = [{ party, taskName: task.name, action: "waits forever", role: "receives" } as const];
  return { key: keyOf(reading), reading, channel, operation: operation.site, trace: state.trace, outcome };
}

function isWithinReach({ task, channel }: Offer, { heap, tasks, globals }: State): boolean {
  const cell = channelCell(heap, channel);
  const held = [...tasks.filter(({ id }) => id !== task).flatMap(valuesHeldBy), ...globals.values()];
  return !cell || cell.escaped || cell.closed !== undefined || reachableFrom(heap, held).has(channel);
}
