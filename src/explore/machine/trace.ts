import type { Party } from "../../model/finding.js";
import type { Site } from "../../model/place.js";
import type { Ending } from "../../model/statement.js";
import type { ChannelIdentity } from "./heap.js";
import type { State, Task } from "./state.js";

export type Action =
  | "makes"
  | "starts"
  | "sends"
  | "receives"
  | "finds it closed"
  | "closes"
  | "fails it"
  | "cancels"
  | "takes the default"
  | "takes another case"
  | "proceeds"
  | "wakes"
  | "is true"
  | "is false"
  | "returns"
  | "throws"
  | "ends";

/** The runs share their beginnings, so a trace is a list linked backward. */
export interface Event {
  readonly previous: Event | undefined;
  readonly length: number;
  readonly action: Action;
  readonly party: Party;
  readonly taskName: string;
  readonly channel: ChannelIdentity | undefined;
}

/** Something wrong that a task did, with the trace up to that moment. */
export type Incident = Fault | Misread | CutOff;

/** A send or close on a closed channel. It is also the value that is thrown. */
export interface Fault extends Sighting {
  readonly kind: "fault";
  readonly operation: "send" | "close";
  readonly ending: Ending;
  /** It follows the close in a straight line, so it happens whenever that close does. */
  readonly isInevitable?: boolean;
}

export interface Misread extends Sighting {
  readonly kind: "zero-used" | "spins";
}

interface Sighting {
  readonly at: Party;
  readonly taskName: string;
  /** Absent when it is nil. */
  readonly channel: ChannelIdentity | undefined;
  readonly closer: Party | undefined;
  readonly trace: Event | undefined;
}

export interface CutOff {
  readonly kind: "cut-off";
  readonly work: Party;
  readonly trace: Event | undefined;
}

/** A task at a site, seen from the code being linted. `undefined` when the runtime acts on nobody's call. */
export function partyOf(task: Task, site: Site): Party | undefined {
  const party = partyOutsideRuntime(task, site);
  if (!party?.site.file.imported) return party;
  const depth = task.frames.findLastIndex((frame) => frame.site && isLinted(frame.site));
  const [call, caller] = [task.frames[depth]?.site, task.frames[depth - 1]?.code.routine];
  if (call && caller) return { ...party, site: call, routine: caller, calls: party.calls.slice(0, -1), within: party };
  const { starter } = task;
  return starter && { ...party, site: starter.site, routine: starter.routine, within: party };
}

function partyOutsideRuntime(task: Task, site: Site): Party | undefined {
  let depth = task.frames.length - 1;
  let at: Site | undefined = site;
  while (at?.file.builtin) at = task.frames[depth--]?.site;
  const routine = task.frames[depth]?.code.routine;
  // A task that the runtime started for one operation acts for whoever asked for it.
  if (!at || !routine) return task.starter;
  const calls: Site[] = [];
  for (const frame of task.frames.slice(1, depth + 1)) if (frame.site && isLinted(frame.site)) calls.push(frame.site);
  return { site: at, routine, calls, spawn: task.starter?.site, task: task.id };
}

function isLinted({ file }: Site): boolean {
  return !file.builtin && !file.imported;
}

/** As `partyOf`, falling back on where the channel was made. */
export function partyOn(task: Task, site: Site, channel: ChannelIdentity | undefined): Party | undefined {
  const maker = channel?.made?.by;
  return partyOf(task, site) ?? (maker && { ...maker, calls: [], spawn: maker.site, task: task.id });
}

export function record(state: State, task: Task, action: Action, site: Site, channel?: ChannelIdentity): void {
  if (channel?.made?.expression.internal) return;
  const party = partyOn(task, site, channel);
  if (!party) return;
  const previous = state.trace;
  state.trace = { previous, length: (previous?.length ?? 0) + 1, action, party, taskName: task.name, channel };
}

export function eventsOf(trace: Event | undefined): Event[] {
  const events: Event[] = [];
  for (let event = trace; event; event = event.previous) events.push(event);
  return events.reverse();
}
