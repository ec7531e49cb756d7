import { append, cached } from "../model/maps.js";
import { placeKey, type Site } from "../model/place.js";
import type { Routine, Variable } from "../model/program.js";
import {
  type DeclaredField,
  type Flow,
  FlowGraph,
  type Location,
  type Operation,
  type Parameter,
  type Sink,
  type Source,
  type Step,
} from "./flow-graph.js";
import { capturesOf } from "./scope.js";

/** One place that channels come from, and all that the program does with them. */
export interface Channel extends Omit<Source, "flows"> {
  readonly operations: readonly Operation[];
  /** The variables, fields and results that may hold it, or a container of it. */
  readonly locations: ReadonlySet<Location>;
  readonly fields: readonly DeclaredField[];
  /** It may reach code that the index does not follow, so `operations` may not be all. */
  readonly leaks: boolean;
  /** It is put in a list, a map or a channel, whose other names are not followed. */
  readonly isContained: boolean;
  /** Other packages can get it, from an exported field, variable or function. */
  readonly isPublic: boolean;
  /** It is given to a function value, such as a callback of its maker's caller. */
  readonly isCalledBack: boolean;
}

/** A list inside a list inside a list is as deep as a channel is followed. Without a limit, `a = [a]` has no end. */
const DEEPEST_NESTING = 3;

/** Who touches each channel of a program. */
export class ChannelIndex {
  readonly all: readonly Channel[];
  private readonly bySite = new Map<string, Channel>();
  private readonly byIdentity = new Map<Site, Channel | undefined>();
  private readonly byOperation = new Map<Operation, Channel[]>();

  constructor(private readonly graph: FlowGraph) {
    for (const declaration of graph.declarations.concurrent) graph.readDeclaration(declaration);
    // Where a struct is built with a channel field left nil, there may be no sign of a channel.
    for (const { statement, select } of [...graph.operations.values()].flat()) {
      const owner = statement?.channel.kind === "field" ? statement.channel.owner : undefined;
      if (owner && !owner.isBuiltin && !select) graph.buildersOf(owner);
    }
    // A deadline is not followed, since it ends every wait by itself.
    const traced = [...graph.sources].flatMap((source) =>
      source.expires && !waitsInLoop(graph, source) ? [] : trace(graph, source),
    );
    const madeLater = new Set(
      traced.flatMap((each) =>
        each.kind === "make" ? each.fields.filter((field) => !isBuiltBy(graph, field, each.routine)) : [],
      ),
    );
    this.all = traced.filter(({ kind, fields }) => kind !== "nil" || !fields.some((field) => madeLater.has(field)));
    for (const channel of this.all) {
      if (channel.kind !== "nil") this.bySite.set(placeKey(channel.site), channel);
      for (const operation of channel.operations) append(this.byOperation, operation, channel);
    }
  }

  madeAt(site: Site): Channel | undefined {
    return cached(this.byIdentity, site, () => this.bySite.get(placeKey(site)));
  }

  /** The channels that an operation may be on. */
  operatedBy(operation: Operation): readonly Channel[] {
    return this.byOperation.get(operation) ?? [];
  }

  /** The sends, receives and closes that are written in a routine itself. */
  operationsIn(routine: Routine): readonly Operation[] {
    return this.graph.operations.get(routine) ?? [];
  }
}

/** A loop can spin on a channel that has closed itself. */
function waitsInLoop({ calls, operations }: FlowGraph, { routine }: Source): boolean {
  return calls
    .familyOf(calls.declarationOf(routine))
    .some((each) => operations.get(each)?.some(({ repeats }) => repeats));
}

export function isBuiltBy(graph: FlowGraph, { owner }: DeclaredField, routine: Routine): boolean {
  return owner !== undefined && graph.buildersOf(owner).includes(routine);
}

/** Nothing sends on it, so all that it says is that it has been closed, and one receiver takes nothing from another. */
export function isBroadcast({ operations }: Channel): boolean {
  return operations.every(({ kind }) => kind !== "send");
}

/** The positions at which a channel lies in the containers around it, innermost first. */
type Nesting = readonly string[];

function trace(graph: FlowGraph, { flows, ...source }: Source): Channel {
  const isLibrary = source.kind === "library";
  const operations = new Set<Operation>();
  const reached = new Map<Location, Set<string>>();
  const sinks = new Set<Sink>();
  const pending: [readonly Flow[], Nesting][] = [[flows, []]];
  const arrive = (location: Location | undefined, nesting: Nesting): void => {
    const nestings = location && cached(reached, location, () => new Set<string>());
    if (!location || !nestings || nestings.has(nesting.join())) return;
    nestings.add(nesting.join());
    pending.push([graph.flowsFrom(location), nesting]);
  };
  for (const [next, around] of pending) {
    for (const { to, steps } of next) {
      const nesting = follow(steps, around, isLibrary);
      if (!nesting) continue;
      if (nesting.length > DEEPEST_NESTING) sinks.add("unseen");
      else if (typeof to === "string") sinks.add(to);
      else if (!("kind" in to) || to.kind === "declared field") arrive(to, nesting);
      else if (to.kind === "parameter") arrive(...parameterAt(graph, to, nesting));
      else if (nesting.length === 0 && (to.statement ?? isLibrary)) operations.add(to);
    }
  }
  const locations = new Set(reached.keys());
  const isPublic = [...locations].some((location) => isExposed(graph, location));
  return {
    ...source,
    operations: [...operations],
    locations,
    fields: [...locations].filter((location) => "kind" in location),
    leaks: isLibrary || sinks.has("unseen") || isPublic,
    isContained: sinks.has("container"),
    isPublic,
    isCalledBack: sinks.has("callback"),
  };
}

function parameterAt(
  graph: FlowGraph,
  { callee, index }: Parameter,
  nesting: Nesting,
): [Variable | undefined, Nesting] {
  if (!callee.nested) graph.readDeclaration(callee);
  const parameter = index < 0 ? callee.self : callee.parameters[index];
  return parameter || index < 0 ? [parameter, nesting] : [callee.rest, [...nesting, "*"]];
}

/** `undefined` when a step takes out something else. A library's function may give its channel as any of its results. */
function follow(steps: readonly Step[], around: Nesting, isLibrary: boolean): Nesting | undefined {
  let nesting = around;
  for (const step of steps) {
    const [position, outermost] = [step.slice(1), nesting.at(-1)];
    if (step.startsWith("+")) nesting = [...nesting, position];
    else if (outermost === undefined && !(isLibrary && position !== "*")) return undefined;
    else if (outermost === undefined || outermost === position || outermost === "*" || position === "*")
      nesting = nesting.slice(0, -1);
    else return undefined;
  }
  return nesting;
}

/** Whether code that the index does not follow can read what a location holds. */
export function isExposed(graph: FlowGraph, location: Location): boolean {
  if ("kind" in location) return !location.owner?.isPrivate?.(location.name);
  if (!("place" in location)) return location.exported === true;
  return location.exported === true || graph.calls.callersOf(location).some(({ manner }) => manner === "value");
}

/** Whether its maker's callers can come by it. */
export function outlivesMaker({ routine: maker, locations, fields, isCalledBack }: Channel): boolean {
  const outside = [maker, maker.self, ...maker.parameters, ...capturesOf(maker)];
  return fields.length > 0 || isCalledBack || outside.some((location) => location && locations.has(location));
}
