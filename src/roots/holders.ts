import { type Channel, isBuiltBy, outlivesMaker } from "../facts/channels.js";
import type { Operation } from "../facts/flow-graph.js";
import { Facts } from "../facts/index.js";
import { isBuiltin, summaryOf, Trait } from "../facts/summary.js";
import type { Call } from "../model/expression.js";
import type { Routine } from "../model/program.js";

/** What a front end knows about the routines that could be roots. */
export interface Conventions {
  /** Whether a run may start here. */
  isOwn(routine: Routine): boolean;
  /** Whether a caller hands on what the callee has made, as a constructor that wraps another does. */
  handsOn(caller: Routine, callee: Routine): boolean;
  /** Whether it has one input, and so knows the counts and flags that are unknown to the code that it calls. */
  fixesInput(routine: Routine): boolean;
  takesLocks(routine: Routine): boolean;
  isTestCode(routine: Routine): boolean;
}

/** Where the runs of a channel start, and the routines through which those come by it. */
export interface Holders {
  readonly roots: readonly Routine[];
  readonly providers: readonly Routine[];
}

/** The roots are the lowest routines from which both the channel's making and a use of it are reached. */
export function holdersOf(facts: Facts, channel: Channel, conventions: Conventions): Holders {
  const { calls, effects } = facts;
  const maker = channel.routine;
  const isOwn = (routine: Routine): boolean => conventions.isOwn(routine);
  const callersOf = (routine: Routine): Routine[] => calls.callersOf(routine).map((caller) => caller.routine);
  const answer = (holders: readonly Routine[], providers: readonly Routine[] = []): Holders => {
    const open = holders.filter((each) => isOwn(each) && hasInput(each));
    const wrappers = holders.some((holder) => providers.includes(holder)) && isOwn(maker) ? providers : [];
    const fixers = [...open, ...wrappers.filter(hasInput)]
      .flatMap(callersOf)
      .filter((each) => conventions.fixesInput(each));
    // Two parameters may be one lock, which only the caller knows.
    const sharers = open.filter((each) => conventions.takesLocks(each)).flatMap(callersOf);
    return {
      roots: distinctUses(facts, channel, conventions, [...new Set([...holders, ...fixers, ...sharers])].filter(isOwn)),
      providers,
    };
  };
  const users = channel.operations
    .filter((each) => mayGoWrong(channel, each))
    .map(({ routine }) => routine)
    .filter((user) => isOwn(user) || user.place.file.imported);
  // A test that only waits on a field of the package's would need all of the package to be run.
  const isWatched =
    !isOwn(maker) &&
    !maker.place.file.imported &&
    channel.fields.length > 0 &&
    channel.operations.every((each) => each.kind === "receive" || !isOwn(each.routine));
  if (users.length === 0 || isWatched) return answer([]);
  if (isGlobal(channel))
    return { roots: [...new Set([maker, ...sharersOf(facts, users)])].filter(isOwn), providers: [] };
  if (!outlivesMaker(channel)) return answer([maker]);
  const providers = providersOf(facts, channel, conventions);
  const declarations = users.map((user) => calls.declarationOf(user));
  // Past a cycle of calls everything is within reach, and the object is kept by others whose state is unknown.
  const isInCycle = (routine: Routine): boolean => effects.of(routine).isInCycle;
  const callsProvider = (routine: Routine): boolean =>
    summaryOf(routine).calls.some(({ callee }) => providers.has(callee) && !isInCycle(callee));
  const holds = (routine: Routine): boolean =>
    routine === maker
      ? providers.has(maker) || declarations.includes(calls.declarationOf(maker))
      : (providers.has(routine) || callsProvider(routine)) &&
        !isInCycle(routine) &&
        effects.runs(effects.of(routine), maker);
  const isTop = (routine: Routine): boolean =>
    (!isOwn(routine) && !routine.place.file.imported && routine !== maker) ||
    (routine === maker ? providers.has(maker) : holds(routine)) ||
    (isInCycle(routine) && !declarations.includes(routine));
  const holders = [
    ...calls.ancestorsOf([...users, ...(providers.has(maker) || !isOwn(maker) ? [] : [maker])], isTop),
  ].filter(holds);
  // Dropping a channel that one is handed is a use of it too.
  const handing = [...providers].filter(
    (each) => channel.locations.has(each) || (each === maker && channel.isCalledBack),
  );
  // A use behind an interface or a callback may have no callers that show, and a test's tasks are where it would be.
  const isHidden =
    conventions.isTestCode(maker) &&
    users.some((user) => [...calls.ancestorsOf([user], isTop)].every((each) => !holds(each)));
  const isDriver = (each: Routine): boolean =>
    conventions.isTestCode(each) && (summaryOf(each).traits & Trait.spawns) !== 0;
  const drivers = isHidden ? [...providers].flatMap(callersOf).filter(isDriver) : [];
  // Only the function around a closure knows whether it is a worker that may last.
  const all = [...holders, ...handing.flatMap(callersOf), ...drivers];
  const whole = all.flatMap((each) => [...(each === maker ? [each] : []), calls.declarationOf(each)]);
  return answer(whole, [...providers]);
}

/** Hundreds of tests may start and stop one helper alike. One of them stands for those that make the same calls. */
function distinctUses(
  { calls, effects }: Facts,
  channel: Channel,
  conventions: Conventions,
  roots: readonly Routine[],
): Routine[] {
  const touchers = [channel, ...channel.operations].map(({ routine }) => routine);
  const touches = (routine: Routine): boolean => touchers.some((each) => effects.runs(effects.of(routine), each));
  const useOf = (root: Routine): unknown => {
    const family = calls.familyOf(calls.declarationOf(root));
    const sites = summaryOf(root).calls.filter(({ callee }) => !isBuiltin(callee) && touches(callee));
    if (family.some((each) => touchers.includes(each)) || sites.some(({ callee }) => callee.nested)) return root;
    const given = (call: Call | undefined): unknown =>
      call?.arguments.map((each) => (each.kind === "constant" ? each.value : []));
    return JSON.stringify(sites.map(({ callee, manner, call }) => [callee.name, manner, given(call)]));
  };
  // The order of declarations must not matter.
  const byName = roots.toSorted((a, b) => (b.name ?? "").localeCompare(a.name ?? "", "en"));
  const kept = new Set(
    new Map(byName.map((root) => [conventions.isTestCode(root) ? useOf(root) : root, root])).values(),
  );
  return roots.filter((root) => kept.has(root));
}

function hasInput({ nested, self, parameters }: Routine): boolean {
  return nested === true || self !== undefined || parameters.length > 0;
}

/**
 * Nil, a timer or a context is often one case among others on purpose. It is a wait on nothing else that can last for
 * ever, or a loop that waits for a context which nothing cancels.
 */
function mayGoWrong({ kind, isClock }: Channel, { kind: operation, select, repeats }: Operation): boolean {
  if (kind === "make" || (kind === "nil" && operation === "close")) return true;
  const isLone = !select || (select.cases.length === 1 && !select.default);
  return operation !== "close" && (isLone || (kind === "library" && !isClock && repeats));
}

/** The routines that make the channel or build the object that keeps it, and those that hand that on. */
function providersOf({ calls, flows, effects }: Facts, channel: Channel, conventions: Conventions): Set<Routine> {
  const { routine: maker, fields, locations } = channel;
  const isSetter =
    fields.length > 0 && !locations.has(maker) && !fields.some((field) => isBuiltBy(flows, field, maker));
  const literals = fields.flatMap(({ owner }) => (owner ? flows.buildersOf(owner) : []));
  // A struct that is stored inline has no literal of its own, and is built by whoever calls its setter on a new object.
  const builders =
    literals.length > 0 || !isSetter
      ? literals
      : [...calls.ancestorsOf([maker], (each) => !each.self)].filter(({ self }) => !self);
  const isPassedIn = builders.some((builder) => effects.runs(effects.of(maker), builder));
  const providers = new Set(isSetter && !isPassedIn ? builders : [maker]);
  for (const provider of providers) {
    if (effects.of(provider).isInCycle) continue;
    const heirs = provider.nested
      ? calls.callersOf(provider).map(({ routine }) => routine)
      : calls.callersAmong(provider, (caller) => conventions.handsOn(caller, provider));
    for (const heir of heirs) providers.add(heir);
  }
  return providers;
}

export function isGlobal({ locations }: Channel): boolean {
  return [...locations].some((location) => "global" in location && location.global);
}

/** The users of a global channel, and the routines that start them as tasks, which may share a lock. */
function sharersOf({ calls }: Facts, users: readonly Routine[]): Routine[] {
  const declarations = users.map((user) => calls.declarationOf(user));
  const spawners = declarations
    .flatMap((user) => calls.callersOf(user))
    .filter(({ routine }) => summaryOf(routine).traits & Trait.spawns);
  return [...declarations, ...spawners.map(({ routine }) => calls.declarationOf(routine))];
}
