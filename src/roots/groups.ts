import { type Channel, isBroadcast } from "../facts/channels.js";
import type { Operation } from "../facts/flow-graph.js";
import { Facts } from "../facts/index.js";
import { cached } from "../model/maps.js";

/** A channel to explore, with those that are operated on beside it. */
export interface Group {
  readonly subjects: readonly Channel[];
  readonly neighbours: readonly Channel[];
}

/**
 * Parts the channels of one root into slices. A channel in a field gets its own, so an object with many channels has
 * many small ones. The channels that a function makes for itself go together: they are few, and any may order another.
 */
export function groupsOf(
  facts: Facts,
  channels: readonly Channel[],
  isAvailable: (channel: Channel) => boolean,
): Group[] {
  const locals = channels.filter(({ fields }) => fields.length === 0);
  const seeds = [
    ...(locals.length > 0 ? [locals] : []),
    ...channels.filter((each) => !locals.includes(each)).map((each) => [each]),
  ];
  const groups = seeds
    .map((subjects) => {
      const neighbours = subjects.flatMap((subject) => neighboursOf(facts, subject)).filter(isAvailable);
      return { subjects, members: new Set([...subjects, ...neighbours]) };
    })
    .sort((a, b) => b.members.size - a.members.size);
  const kept: typeof groups = [];
  for (const group of groups) {
    const wider = kept.find(({ members }) => [...group.members].every((member) => members.has(member)));
    if (wider) wider.subjects = [...wider.subjects, ...group.subjects];
    else kept.push(group);
  }
  return kept.map(({ subjects, members }) => ({
    subjects,
    neighbours: [...members].filter((each) => !subjects.includes(each)),
  }));
}

const known = new WeakMap<Channel, readonly Channel[]>();

/** The channels that the same tasks operate on. A stop signal is watched by code that has nothing else in common, so watching it makes no neighbours. */
function neighboursOf({ channels, calls, effects }: Facts, channel: Channel): readonly Channel[] {
  return cached(known, channel, () => {
    const operations = channel.operations.filter(
      ({ kind, select }) => kind !== "receive" || !select || !isBroadcast(channel),
    );
    const routines = new Set(operations.flatMap(({ routine }) => calls.familyOf(calls.declarationOf(routine))));
    // What a task does on its way to an operation decides whether it gets there.
    for (const routine of routines)
      for (const caller of effects.of(routine).isInCycle ? [] : calls.callersOf(routine))
        if (caller.manner === "call" && !caller.isDispatch) routines.add(caller.routine);
    const beside = [...routines].flatMap((routine) => channels.operationsIn(routine));
    // Any other that the tasks use belongs to another part of the program, which is trusted to serve it.
    const isKin = (other: Channel, { select }: Operation): boolean =>
      other.site.file === channel.site.file ||
      other.fields.some((field) =>
        channel.fields.some(({ owner }) => owner?.declaration === field.owner?.declaration),
      ) ||
      (select !== undefined && operations.some((each) => each.select === select));
    return [...new Set(beside.flatMap((each) => channels.operatedBy(each).filter((other) => isKin(other, each))))];
  });
}
