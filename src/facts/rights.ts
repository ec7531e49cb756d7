import type { Routine } from "../model/program.js";
import { CallGraph } from "./call-graph.js";
import type { Channel } from "./channels.js";
import type { Operation } from "./flow-graph.js";

/** What code that a run does not follow may do to a channel. The flags add up. */
export const Right = { send: 1, receive: 2, close: 4 } as const;

export const ALL_RIGHTS = Right.send | Right.receive | Right.close;

export function rightsOf(operations: readonly Operation[]): number {
  return operations.reduce((rights, { kind }) => rights | Right[kind], 0);
}

/**
 * What unseen code can do to a channel in a private field: only what the entry points of the program do. A call that
 * goes through the channel's maker is about a new channel, and those in `spent` will not be made again.
 */
export function rightsThroughEntries(calls: CallGraph, channel: Channel, spent: readonly Routine[] = []): number {
  if (channel.leaks) return ALL_RIGHTS;
  const isTop = (routine: Routine): boolean => routine === channel.routine || spent.includes(routine);
  const isOpen = ({ routine }: Operation): boolean => {
    const ancestors = calls.ancestorsOf([routine], (each) => isTop(each) || calls.isEntry(each));
    return [...ancestors].some((each) => !isTop(each) && calls.isEntry(each));
  };
  return rightsOf(channel.operations.filter(isOpen));
}
