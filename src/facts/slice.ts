import { cached } from "../model/maps.js";
import type { Site } from "../model/place.js";
import type { Root, Routine } from "../model/program.js";
import type { Statement } from "../model/statement.js";
import { type Channel, isBroadcast, outlivesMaker } from "./channels.js";
import type { Effects, Goal } from "./effects.js";
import type { Operation } from "./flow-graph.js";
import { type Guards, guardsOf, type Route } from "./guards.js";
import { Facts } from "./index.js";
import { rightsThroughEntries } from "./rights.js";
import { isBuiltin, ownUseOf, type Slot, summaryOf, Trait, Use } from "./summary.js";

/** Leaves out of a slice's runs the statements of one routine that have nothing to do with it. */
export interface Omission {
  readonly routine: Routine;
  readonly kept: ReadonlySet<Statement>;
}

export interface SliceSpec {
  readonly root: Root;
  /** The channels that it is about. A run goes wherever they are made or operated on. */
  readonly subjects: readonly Channel[];
  /** The channels that are operated on beside those, as in the same select. */
  readonly neighbours?: readonly Channel[];
  /** Operations on channels from outside, which a run must reach too. */
  readonly operations?: readonly Operation[];
  /** The routines through which the root comes by the subjects. */
  readonly waypoints?: readonly Routine[];
  readonly omission?: Omission;
  /** Of a made-up caller: the entry points that a caller uses only once, such as those that start and stop. */
  readonly spent?: readonly Routine[];
}

/**
 * Some channels with what decides their fate, seen from one root. Code that can touch none of it is not run, so it
 * costs nothing and changes nothing.
 */
export class Slice {
  readonly root: Root;
  readonly subjects: readonly Channel[];
  readonly spent: readonly Routine[] | undefined;
  readonly omission: Omission | undefined;
  /** The files in which it can show a fault. */
  readonly paths: ReadonlySet<string>;
  private readonly members: ReadonlySet<Channel>;
  private readonly foreign: readonly Operation[];
  /** The routines that a run must reach, whatever state it is in. */
  private readonly destinations: Goal;
  private readonly goals = new Map<object, Goal>();
  private readonly decisive = new Map<Channel, readonly Operation[]>();
  private readonly rights = new Map<Channel, number>();
  private readonly guardGoals = new Map<boolean, Goal>();
  private readonly hazards = new Map<Channel, readonly Operation[]>();
  #guards: Guards | undefined;

  constructor(
    readonly facts: Facts,
    { root, subjects, neighbours = [], operations = [], waypoints = [], omission, spent }: SliceSpec,
  ) {
    this.root = root;
    this.subjects = subjects;
    this.spent = spent;
    this.omission = omission;
    this.members = new Set([...subjects, ...neighbours]);
    const isMade = ({ kind, locations }: Channel): boolean =>
      kind !== "nil" && ![...locations].some((location) => "global" in location && location.global);
    this.foreign = [...operations, ...subjects.flatMap((each) => (isMade(each) ? [] : each.operations))];
    this.destinations = this.goalOf([...subjects, ...this.foreign].map(({ routine }) => routine).concat(waypoints));
    const parts = [...subjects, ...operations, ...subjects.flatMap((channel) => channel.operations)];
    this.paths = new Set([root.routine.place, ...parts.map(({ site }) => site)].map(({ file }) => file.path));
  }

  /** A channel that no field keeps lives and dies with the code that the run follows, so it joins the slice. */
  includes(channel: Channel | undefined): boolean {
    return (
      !channel ||
      this.members.has(channel) ||
      channel.fields.length === 0 ||
      (channel.kind === "library" && this.paths.has(channel.site.file.path))
    );
  }

  /** Whether a fault on the channel is reason enough to go on. Others have slices of their own. */
  isAbout(channel: Channel | undefined): boolean {
    return (
      !channel ||
      this.subjects.includes(channel) ||
      (this.includes(channel) && channel.kind === "make" && this.paths.has(channel.site.file.path))
    );
  }

  /** Whether the code may make a channel of the slice, or reach an operation on one that the run has not made. */
  isLedToBy(effects: Effects): boolean {
    // In a script every operation is a call of the runtime, so the index cannot tell one channel from another.
    if (this.facts.program.scheduling === "cooperative") return (effects.traits & Trait.makes) !== 0;
    return this.facts.effects.leadsTo(effects, this.destinations);
  }

  /** Whether a routine keeps to itself all that it makes for the slice. It is then a root too, with unknown inputs. */
  isSelfContained({ routine }: Effects): boolean {
    if (
      !routine ||
      routine.nested ||
      routine.place.file.imported ||
      !this.subjects.some((each) => each.routine === routine)
    )
      return false;
    const { effects } = this.facts;
    const isRun = (each: { readonly routine: Routine }): boolean => effects.runs(effects.of(routine), each.routine);
    return (
      !this.foreign.some(isRun) &&
      [...this.members].filter(isRun).every((each) => each.routine === routine && !outlivesMaker(each))
    );
  }

  /** Whether the code leads to one of these operations. The list must be the same object each time. */
  leadsTo(effects: Effects, operations: readonly Operation[]): boolean {
    const goal = cached(this.goals, operations, () => this.goalOf(operations.map(({ routine }) => routine)));
    return this.facts.effects.leadsTo(effects, goal);
  }

  private goalOf(all: readonly Routine[]): Goal {
    const { effects: table, calls } = this.facts;
    const routines = [...new Set(all)];
    const declarations = new Set(routines.map((routine) => calls.declarationOf(routine)));
    return {
      isMetBy: ({ routine }) => routine !== undefined && (declarations.has(routine) || routines.includes(routine)),
      isWithin: (effects) => routines.some((routine) => table.runs(effects, routine)),
      known: new Map(),
    };
  }

  /** The operations on a channel that the slice depends on. Others that wait for the same broadcast do not disturb it. */
  operationsOn(channel: Channel): readonly Operation[] {
    return cached(this.decisive, channel, () => {
      const isSubject = this.subjects.includes(channel);
      // A test hands its context to half the functions of the package.
      const isNearRoot = ({ file }: Site): boolean =>
        this.root.kind !== "test" || file === this.root.routine.place.file;
      // The index takes a context for its children too, whose `cancel` is called all over.
      const isDecisive = ({ kind, site, select, repeats }: Operation): boolean =>
        (kind !== "receive" && (channel.kind !== "library" || site.file === channel.site.file)) ||
        (kind === "receive" &&
          isSubject &&
          (channel.kind === "make" || !select || (repeats && !select.default && isNearRoot(site))));
      return isBroadcast(channel) ? channel.operations.filter(isDecisive) : channel.operations;
    });
  }

  /** Those of them that can still go wrong when unseen code has the channel too: a close, and a send that may follow one. */
  hazardsOn(channel: Channel): readonly Operation[] {
    return cached(this.hazards, channel, () => {
      const isClosed = channel.kind === "make" && channel.operations.some(({ kind }) => kind === "close");
      return isClosed ? channel.operations.filter(({ kind }) => kind !== "receive") : [];
    });
  }

  leadsToHazard(effects: Effects): boolean {
    return this.subjects.some((channel) => this.leadsTo(effects, this.hazardsOn(channel)));
  }

  /** What a made-up caller could still do to a channel, by calls that this one does not make. */
  rightsLeftTo(channel: Channel): number {
    const { spent, facts } = this;
    const isOpen = spent && channel.fields.length > 0;
    return isOpen ? cached(this.rights, channel, () => rightsThroughEntries(facts.calls, channel, spent)) : 0;
  }

  /** Whether the code sets a flag of the slice or uses one of its monitors; or reads a flag, if its answer is used. */
  isGuardedBy(effects: Effects, isAnswerUsed: boolean): boolean {
    const table = this.facts.effects;
    const goal = cached(this.guardGoals, isAnswerUsed, (): Goal => {
      const { flags, monitors } = this.guards;
      const test = (useOf: (slot: Slot) => number): boolean =>
        monitors.some(useOf) || flags.some((flag) => useOf(flag) & (isAnswerUsed ? ~0 : Use.writes));
      return {
        isMetBy: ({ own }) => test((slot) => ownUseOf(own, slot)),
        isWithin: (each) =>
          test((slot) =>
            "kind" in slot ? table.useOfField(each, slot.owner, slot.name) : table.useOfVariable(each, slot),
          ),
        known: new Map(),
      };
    });
    return table.leadsTo(effects, goal);
  }

  private get guards(): Guards {
    return (this.#guards ??= guardsOf(this.facts, this.route()));
  }

  private route(): Route {
    const { effects } = this.facts;
    const operations = [...this.foreign, ...[...this.members].flatMap((channel) => this.operationsOn(channel))];
    const routines = new Set([this.root.routine]);
    for (const routine of routines) {
      for (const { callee } of summaryOf(routine).calls) {
        if (routines.has(callee) || isBuiltin(callee)) continue;
        if (this.leadsTo(effects.of(callee), operations)) routines.add(callee);
      }
    }
    const statements = new Set<Statement | undefined>(operations.map(({ statement }) => statement));
    return { routines, isOperation: (statement) => statements.has(statement) };
  }
}
