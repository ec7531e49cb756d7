import { type Channel, isBroadcast } from "../../facts/channels.js";
import type { Operation } from "../../facts/flow-graph.js";
import { Facts } from "../../facts/index.js";
import { Trait } from "../../facts/summary.js";
import { shapeOf } from "../../go/lower/shapes.js";
import { indirect, underlying } from "../../go/types/denote.js";
import { ERROR } from "../../go/types/type.js";
import { cached } from "../../model/maps.js";
import type { Routine, Shape } from "../../model/program.js";
import type { Group } from "../groups.js";
import { GoConventions } from "./conventions.js";

/** A way into an object, with the operations of the slice that it leads to. */
export interface Entry {
  readonly routine: Routine;
  /** Those that the calling task performs, and those that it leaves to tasks that it starts. */
  readonly own: Set<Operation>;
  readonly spawned: Set<Operation>;
}

/** How callers use some channels of a type, as far as the facts show. No name plays a part. */
export interface Lifecycle {
  readonly owner: Shape;
  readonly constructor: Routine;
  /** All that builds the object, which a caller does once. */
  readonly providers: readonly Routine[];
  /** Make a channel, or start a loop. One that has `own` operations in a loop is that loop. */
  readonly starts: readonly Entry[];
  /** Close a channel, or send the value on which a loop leaves. */
  readonly stops: readonly Entry[];
  readonly uses: readonly Entry[];
}

export function lifecycleOf(
  facts: Facts,
  conventions: GoConventions,
  owner: Shape,
  group: Group,
): Lifecycle | undefined {
  const { effects } = facts;
  const members = [...group.subjects, ...group.neighbours];
  const operations = [
    ...new Set(
      members.flatMap((member) =>
        isBroadcast(member) && !group.subjects.includes(member)
          ? member.operations.filter(({ kind }) => kind === "close")
          : member.operations,
      ),
    ),
  ];
  const providers = constructorsOf(facts, conventions, owner);
  const reach = (routine: Routine): number =>
    operations.filter((each) => effects.runs(effects.of(routine), each.routine)).length;
  // Of a constructor and its wrappers, the one that sets most going.
  const [constructor] = providers.toSorted((a, b) => reach(b) - reach(a));
  if (!constructor) return undefined;
  const makers = members.filter(
    ({ kind, fields }) => kind !== "nil" && fields.some((field) => isSameShape(field.owner, owner)),
  );
  const entries = entriesTo(facts, conventions, owner, providers, operations, makers);
  const makes = ({ routine }: Entry): boolean =>
    makers.some((maker) => effects.runs(effects.of(routine), maker.routine));
  const isUnmade = makers.some((maker) => !effects.runs(effects.of(constructor), maker.routine));
  const closes = ({ own }: Entry): boolean => [...own].some((each) => each.kind === "close" || endsLoop(facts, each));
  const isStart = (entry: Entry): boolean =>
    [...entry.spawned].some(({ repeats }) => repeats) ||
    isLoop(conventions, entry) ||
    (isUnmade && makes(entry) && !closes(entry));
  const starts: Entry[] = [];
  const loopsOf = ({ own, spawned }: Entry): Operation[] => [...own, ...spawned].filter(({ repeats }) => repeats);
  const isRunning = ({ routine }: Operation): boolean =>
    [constructor, ...starts.map((start) => start.routine)].some((start) => effects.runs(effects.of(start), routine));
  const candidates = entries.filter(isStart).sort((a, b) => loopsOf(b).length - loopsOf(a).length);
  // Two ways to start one loop are alternatives.
  for (const entry of candidates) if (!loopsOf(entry).some(isRunning)) starts.push(entry);
  // An object that gets its channel from code outside the type, as from a pool's owner, is not ready when it is built.
  const setUp = [constructor, ...starts.map(({ routine }) => routine)];
  const isReady = (maker: Channel): boolean => setUp.some((each) => effects.runs(effects.of(each), maker.routine));
  if (!makers.some(isReady) && !entries.some(makes)) return undefined;
  const starters = [...providers, ...starts.map(({ routine }) => routine)];
  // What the object starts as a task is its worker, though it may be exported.
  const workers = entries.filter(({ routine }) =>
    facts.calls
      .callersOf(routine)
      .some((caller) => caller.manner === "spawn" && (!routine.exported || starters.includes(caller.routine))),
  );
  const others = entries.filter(
    (entry) => !candidates.includes(entry) && !workers.includes(entry) && entry.own.size + entry.spawned.size > 0,
  );
  return {
    owner,
    constructor,
    providers: [...providers, ...[...candidates, ...workers].map(({ routine }) => routine)],
    starts: starts.sort((a, b) => Number(makes(b)) - Number(makes(a))),
    stops: others.filter(closes),
    uses: others.filter((entry) => !closes(entry)),
  };
}

/** A method that waits in a loop and has no answer to give is a worker, which its caller runs as a task. */
export function isLoop(conventions: GoConventions, { routine, own }: Entry): boolean {
  const waits = [...own].some(({ kind, repeats, select }) => kind === "receive" && repeats && !select?.default);
  return waits && conventions.signatureOf(routine).results.every((type) => type === ERROR);
}

/** A send whose every receiver leaves its loop. */
function endsLoop({ channels }: Facts, operation: Operation): boolean {
  if (operation.kind !== "send") return false;
  const receives = channels
    .operatedBy(operation)
    .flatMap(({ operations }) => operations.filter(({ kind }) => kind === "receive"));
  const leaves = ({ select, statement, repeats }: Operation): boolean => {
    const last = select?.cases.find((each) => each.operation === statement)?.body.at(-1);
    return repeats && (last?.kind === "return" || last?.kind === "break");
  };
  return receives.length > 0 && receives.every(leaves);
}

export function isSameShape(a: Shape | undefined, b: Shape): boolean {
  return a?.declaration === b.declaration;
}

/** The functions that build the type and return it, and then those that wrap them. */
function constructorsOf(facts: Facts, conventions: GoConventions, owner: Shape): Routine[] {
  const returnsIt = (routine: Routine): boolean => resultPosition(conventions, routine, owner) >= 0;
  const constructors = new Set(facts.flows.buildersOf(owner).filter(returnsIt).sort(byName));
  for (const inner of constructors) {
    const callers = facts.calls.callersOf(inner).flatMap(({ routine, isDispatch }) => (isDispatch ? [] : routine));
    for (const routine of callers.sort(byName)) if (returnsIt(routine)) constructors.add(routine);
  }
  return [...constructors];
}

/** Which result is the object, as itself or behind an interface; -1 when none is. */
export function resultPosition(conventions: GoConventions, routine: Routine, owner: Shape): number {
  return conventions.signatureOf(routine).results.findIndex((type) => {
    const structure = underlying(type);
    if (structure.kind === "interface")
      return type !== ERROR && structure.methods.every(({ name }) => owner.method(name));
    return structure.kind === "foreign" || isSameShape(shapeOf(indirect(type)), owner);
  });
}

/** The order of declarations must not matter. */
function byName(a: Routine, b: Routine): number {
  return (a.name ?? "").localeCompare(b.name ?? "", "en");
}

/** Follows each operation up through its callers, to the methods that code outside the type calls. */
function entriesTo(
  facts: Facts,
  conventions: GoConventions,
  owner: Shape,
  providers: readonly Routine[],
  operations: readonly Operation[],
  makers: readonly Channel[],
): Entry[] {
  const { calls, effects } = facts;
  const isMethod = (routine: Routine): boolean => isSameShape(conventions.receiverOf(routine), owner);
  const isInside = (routine: Routine): boolean => isMethod(routine) || providers.includes(routine);
  const isEntry = (routine: Routine): boolean =>
    isMethod(routine) &&
    (calls.isEntry(routine) ||
      calls.callersOf(routine).some((caller) => !isInside(calls.declarationOf(caller.routine))));
  const entries = new Map<Routine, Entry>();
  const climb = (first: Routine, operation?: Operation): void => {
    const reached = [new Set([first]), new Set<Routine>()] as const;
    for (const [isSpawned, routines] of reached.entries()) {
      for (const routine of routines) {
        if (isEntry(routine)) {
          const entry = cached(entries, routine, () => ({ routine, own: new Set(), spawned: new Set() }));
          if (operation) (isSpawned ? entry.spawned : entry.own).add(operation);
          if (operation) continue;
        }
        if (effects.of(routine).isInCycle && routine !== calls.declarationOf(first)) continue;
        for (const { routine: caller, manner, through, isDispatch } of calls.callersOf(routine)) {
          const leavesType = isInside(calls.declarationOf(routine)) && !isInside(calls.declarationOf(caller));
          if (isDispatch || leavesType || manner === "name" || providers.includes(routine)) continue;
          const spawns =
            manner === "spawn" || manner === "value" || (through && effects.of(through).traits & Trait.spawns);
          (spawns ? reached[1] : routines).add(caller);
        }
      }
    }
  };
  for (const operation of operations) climb(operation.routine, operation);
  for (const { routine } of makers) climb(routine);
  return [...entries.values()].sort((a, b) => byName(a.routine, b.routine));
}
