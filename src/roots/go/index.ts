import type { Channel } from "../../facts/channels.js";
import type { Operation } from "../../facts/flow-graph.js";
import { Facts } from "../../facts/index.js";
import { Slice, type SliceSpec } from "../../facts/slice.js";
import { GoDeclarations } from "../../go/lower/declarations.js";
import { append } from "../../model/maps.js";
import type { Root, Routine } from "../../model/program.js";
import { groupsOf } from "../groups.js";
import { holdersOf, isGlobal } from "../holders.js";
import { lingeringCasesOf, riskyOperationsOf } from "../outside.js";
import { strandsOf } from "../strands.js";
import { madeUpCallers } from "./callers.js";
import { GoConventions } from "./conventions.js";
import { processOf } from "./process.js";

/** What to explore in a Go package. */
export function slicesOfPackage(facts: Facts, conventions: GoConventions): Slice[] {
  const { declarations } = conventions;
  const subjects = new Map<Routine, Channel[]>();
  const outside = new Map<Routine, Operation[]>();
  const waypoints = new Map<Channel, readonly Routine[]>();
  const process = processIn(declarations, conventions);
  const rootFor = (routine: Routine): Routine | undefined => {
    const isInitializer = !routine.nested && routine.name === undefined;
    if (process && (isInitializer || conventions.isMain(routine) || routine.name === "init")) return process;
    return isInitializer || conventions.isMain(routine) ? undefined : routine;
  };
  for (const channel of facts.channels.all) {
    const { roots, providers } = holdersOf(facts, channel, conventions);
    waypoints.set(channel, providers);
    for (const root of new Set(roots.flatMap((holder) => rootFor(holder) ?? []))) append(subjects, root, channel);
  }
  const own = declarations.concurrent
    .filter((each) => conventions.isOwn(each))
    .flatMap((each) => facts.calls.familyOf(each));
  for (const routine of own) {
    const root = rootFor(routine);
    const risky = root ? [...riskyOperationsOf(facts, routine), ...lingeringCasesOf(facts, routine)] : [];
    if (root && risky.length > 0) outside.set(root, [...(outside.get(root) ?? []), ...risky]);
  }
  const starts = process && own.length > 0 ? [process] : [];
  const slices = [...new Set([...starts, ...subjects.keys(), ...outside.keys()])].flatMap((routine) => {
    const root: Root = routine === process ? { kind: "main", routine } : conventions.rootAt(routine);
    const isMade = (channel: Channel): boolean =>
      isGlobal(channel) || facts.effects.runs(facts.effects.of(routine), channel.routine);
    const channels = subjects.get(routine) ?? [];
    const main = routine === process ? declarations.functions.find((each) => conventions.isMain(each)) : routine;
    const isOwnOnly = channels.every((each) => each.fields.length === 0 && !isGlobal(each));
    const strands = main && isOwnOnly ? strandsOf(facts, main, channels) : [];
    const groups: Pick<SliceSpec, "subjects">[] = strands.length > 0 ? strands : groupsOf(facts, channels, isMade);
    return (groups.length > 0 ? groups : [{ subjects: [] }]).map((group, index) => {
      const ways = group.subjects.flatMap((each) => waypoints.get(each) ?? []);
      return new Slice(facts, { root, ...group, waypoints: ways, operations: index === 0 ? outside.get(routine) : [] });
    });
  });
  const isWhole = !conventions.hasTests && !declarations.pkg.source.incomplete;
  return [...slices, ...(isWhole ? madeUpCallers(facts, conventions) : [])];
}

/** Several mains are separate programs, each of which is analysed when its own file is linted. */
function processIn(declarations: GoDeclarations, conventions: GoConventions): Routine | undefined {
  const own = declarations.functions.filter((each) => conventions.isOwn(each));
  const [main, another] = own.filter((each) => conventions.isMain(each));
  const inits = own.filter(({ name }) => name === "init");
  return main && !another ? processOf(declarations.pkg, main, inits) : undefined;
}
