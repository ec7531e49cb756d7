/** Turns a faulty run into the few steps that a reader needs. */
import { ROOT_TASK } from "../../explore/machine/state.js";
import { type Event, eventsOf } from "../../explore/machine/trace.js";
import type { Step } from "../../model/finding.js";
import { placeKey, type Site } from "../../model/place.js";
import type { Root, Routine } from "../../model/program.js";
import type { Defect } from "../defect.js";
import { relevantEvents, Weight } from "./relevant.js";
import { isClient, type Sighting, taskNames } from "./task-names.js";

/** A table has a row for each step, and at worst one for each task. */
const MOST_ROWS = 20;

interface Row extends Sighting {
  readonly action: string;
  readonly weight: Weight;
  /** Its position in the run. */
  readonly time: number;
}

export function witnessOf(defect: Defect, { routine: root }: Root): Step[] {
  const events = eventsOf(defect.trace);
  const names = taskNames([...events, ...defect.outcome]);
  if (root.isMadeUp) names.set(ROOT_TASK, "the caller");
  const hasCancelled = events.some((event) => isClient(event) && event.action === "cancels");
  const rows = [
    ...relevantEvents(defect)
      .filter(({ event }) => !(hasCancelled && isClient(event) && event.action === "finds it closed"))
      .map(({ event, weight, times }) => rowOf(event, weight, times)),
    ...outcomeRows(defect, events.length + 1),
  ];
  // The runtime reads and cancels in two tasks, but they are one client.
  const client = rows.find(isClient)?.party.task;
  const complete = (kept: readonly Row[]): Row[] => {
    const all = withStarts(kept, events);
    return root.isMadeUp ? withCalls(all, root) : all;
  };
  return fit(rows, complete).map((row) => ({
    task: isClient(row) ? (client ?? row.party.task) : row.party.task,
    taskName: names.get(row.party.task) ?? row.taskName,
    place: (row.party.within ?? row.party).site,
    action: row.action,
  }));
}

function rowOf(event: Event, weight: Weight, times = 1): Row {
  const { party, taskName, length } = event;
  return {
    party,
    taskName,
    weight,
    time: length,
    action: actionOf(event) + (times > 1 ? ` ${String(times)} times` : ""),
  };
}

/** The model makes channels of contexts, timers and streams. This puts their operations in the code's own terms. */
function actionOf(event: Event): string {
  const { action, channel, party } = event;
  if (isClient(event)) return CLIENT_ACTIONS[action] ?? action;
  if (action === "proceeds") return "gets past";
  const made = channel?.made?.expression;
  if (made?.clock && action === "receives") return "the time is up";
  if (!made?.site.file.builtin || !party.site.file.path.endsWith(".go")) return action;
  if (action === "finds it closed") return "sees the context end";
  return action === "closes" ? "ends the context" : action;
}

const CLIENT_ACTIONS: Partial<Record<Event["action"], string>> = {
  receives: "reads",
  cancels: "cancels the stream",
  "finds it closed": "reads to the end",
};

/** Tasks that wait at one place share a row. */
function outcomeRows({ outcome }: Defect, time: number): Row[] {
  return outcome.flatMap((attempt, index): Row[] => {
    const isLast = index === outcome.length - 1;
    const alike = outcome.filter(({ party }) => placeKey(party.site) === placeKey(attempt.party.site));
    if (alike.at(-1) !== attempt) return [];
    const others =
      alike.length > 1 ? `, as ${alike.length > 2 ? `do ${String(alike.length - 1)} more` : "does another"}` : "";
    return [
      {
        ...attempt,
        action: attempt.action + others,
        weight: isLast ? Weight.essential : Weight.cause,
        time: time + index,
      },
    ];
  });
}

/** Drops the lightest and earliest rows until the rest fit, with what `complete` adds to them. */
function fit(rows: readonly Row[], complete: (rows: readonly Row[]) => Row[]): Row[] {
  const all = complete(rows);
  if (all.length + new Set(all.map(({ party }) => party.task)).size <= MOST_ROWS) return all;
  const lightest = Math.max(...rows.map(({ weight }) => weight));
  const dropped = rows.find(({ weight }) => weight === lightest);
  return fit(
    rows.filter((row) => row !== dropped),
    complete,
  );
}

/** Adds the start of each task that is shown. */
function withStarts(rows: readonly Row[], events: readonly Event[]): Row[] {
  const tasks = new Map(rows.map(({ party }) => [party.task, party.spawn]));
  const starts = [...tasks].flatMap(([task, spawn]) => {
    const first = events.find(({ party }) => party.task === task)?.length ?? Infinity;
    return (
      events.findLast(({ action, party, length }) => action === "starts" && party.site === spawn && length < first) ??
      []
    );
  });
  return [...rows, ...[...new Set(starts)].map((start) => rowOf(start, Weight.cause))].sort((a, b) => a.time - b.time);
}

/** A made-up caller has no code to point at, so each call that it makes gets a row, at the name of the function. */
function withCalls(rows: readonly Row[], caller: Routine): Row[] {
  let current: Site | undefined;
  return rows.flatMap((row): Row[] => {
    const { party, action } = row;
    if (party.routine === caller) return action === "starts" ? [{ ...row, action: "calls concurrently" }] : [];
    const [call] = party.calls;
    if (party.task !== ROOT_TASK || !call || call === current) return [row];
    current = call;
    return [{ ...row, action: "calls", party: { ...party, site: call, within: undefined } }, row];
  });
}
