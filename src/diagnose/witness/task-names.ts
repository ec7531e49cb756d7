import type { Party } from "../../model/finding.js";
import { type Place, positionOf, textOf } from "../../model/place.js";

/** A task as an event or an attempt shows it. */
export interface Sighting {
  readonly party: Party;
  readonly taskName: string;
}

/** What the explorer calls a task with no function name, and one that stands for an unseen reader. */
const UNNAMED = "anonymous";
const UNSEEN_READER = "consumer";

export const CLIENT = "the client";

/** What a task is, by the call that starts it. */
const STARTERS: readonly (readonly [RegExp, string])[] = [
  [/^[\w.]*(?:setTimeout|setInterval|setImmediate|AfterFunc)\(/, "timer"],
  [/^[^(]*\.(?:on|once|addListener|addEventListener)\(/, "listener"],
  [/^[^(]*\.(?:pipe|pipeTo|pipeThrough)\(/, "pipe"],
];

/** Whether the runtime plays a reader that the code hands its stream to. Its steps are placed where the stream is made. */
export function isClient({ party, taskName }: Sighting): boolean {
  return taskName === UNSEEN_READER && party.spawn === party.site && !isGo(party.site);
}

/** A name for each task: that of its function, or else what starts it and where. */
export function taskNames(sightings: readonly Sighting[]): Map<number, string> {
  const names = new Map<number, string>();
  for (const sighting of sightings) {
    const { party, taskName } = sighting;
    if (isClient(sighting)) names.set(party.task, CLIENT);
    else if (taskName !== UNNAMED && (taskName !== UNSEEN_READER || party.routine.name === taskName))
      names.set(party.task, taskName);
  }
  for (const { party } of sightings) if (!names.has(party.task)) names.set(party.task, describe(party));
  return names;
}

export function describe({ spawn, routine, task, calls }: Pick<Party, "spawn" | "routine" | "task" | "calls">): string {
  const at = (kind: string, place: Place): string => `${kind}, line ${String(positionOf(place).line)}`;
  const starter = spawn && STARTERS.find(([pattern]) => pattern.test(textOf(spawn)))?.[1];
  if (spawn && starter) return at(starter, spawn);
  if (spawn && isGo(spawn)) return at("goroutine", spawn);
  if (routine.name !== undefined && calls.length === 0) return routine.name;
  return at(task === 0 ? "function" : spawn ? "task" : "callback", calls[0] ?? routine.place);
}

function isGo({ file }: Place): boolean {
  return file.path.endsWith(".go");
}
