import { cached } from "../model/maps.js";
import type { Routine, Shape, Variable } from "../model/program.js";
import type { Statement } from "../model/statement.js";
import { type Bits, bitsOf, hasBit, NO_BITS, union } from "./bits.js";
import { forEachComponent } from "./components.js";
import {
  type CallSite,
  isBuiltin,
  type Slot,
  type Summary,
  summaryOf,
  summaryOfStatement,
  Trait,
  Use,
  WAITING,
} from "./summary.js";

/** All that some code and its callees can touch, whichever way they run. It lets a run step over that code. */
export interface Effects extends Footprint {
  readonly own: Summary;
  /** Absent for a statement. */
  readonly routine: Routine | undefined;
  /** It is a declaration that another one calls back, in the end. In a large package these can reach nearly everything. */
  readonly isInCycle: boolean;
  readonly traits: number;
  /** How it uses its parameters, its locals and what it captures. */
  readonly variables: ReadonlyMap<Variable, number>;
}

/** The part of some effects that concerns the whole program. Ask the table what is in it. */
export interface Footprint {
  /** The fields and globals that it uses in any way, the methods that it calls by name, and the routines that it runs. */
  readonly mentioned: Bits;
  readonly taken: Bits;
  readonly written: Bits;
}

/** Something to look for in code and its callees. */
export interface Goal {
  /** Whether the code itself has it. */
  isMetBy(effects: Effects): boolean;
  /** Whether the code or any callee has it. */
  isWithin(effects: Effects): boolean;
  readonly known: Map<Effects, boolean>;
}

/** In the runtime these speak only of callbacks, which the caller's effects cover. */
const CALLBACK_TRAITS = Trait.dispatches | Trait.halts | Trait.throws | Trait.awaits | Trait.rejects;

/** Stands for the owner of a field when the code does not say, or the object has no declared type. */
const ANY_OWNER = {};
/** Stands for all the owners of a field's name at once. */
const SOME_OWNER = {};
const METHOD = {};

type Draft = { -readonly [Key in keyof Effects]: Effects[Key] } & { variables: Map<Variable, number> };

/** Works out effects on demand, as a fixed point over the call graph. */
export class EffectTable {
  /** The methods that are called by name. */
  private readonly dispatched: [id: number, name: string][] = [];
  readonly globals: Variable[] = [];
  private readonly methods = new Map<Effects, Map<Shape, readonly Routine[]>>();
  private readonly ofRoutines = new Map<Routine, Effects>();
  private readonly ofStatements = new Map<Statement, Effects>();
  private readonly ids = new Map<Routine | Variable, number>();
  private readonly memberIds = new Map<string, Map<object, number>>();
  private idCount = 0;

  of(routine: Routine): Effects {
    const known = this.ofRoutines.get(routine);
    if (known) return known;
    forEachComponent(
      routine,
      (caller) => summaryOf(caller).calls.map(({ callee }) => callee),
      (each) => this.ofRoutines.has(each),
      (members) => {
        this.solve(members);
      },
    );
    return this.of(routine);
  }

  ofStatement(statement: Statement): Effects {
    let effects = this.ofStatements.get(statement);
    if (!effects) {
      const draft = this.draftOf(summaryOfStatement(statement));
      this.passArguments(draft);
      this.addCallees(draft);
      this.ofStatements.set(statement, (effects = draft));
    }
    return effects;
  }

  /** Whether the code may run the routine. */
  runs({ mentioned }: Effects, routine: Routine): boolean {
    return hasBit(mentioned, this.ids.get(routine));
  }

  /**
   * Whether the code leads to a goal without going through a cycle of calls, past which everything is within reach.
   */
  leadsTo(effects: Effects, goal: Goal): boolean {
    let answer = goal.known.get(effects);
    if (answer !== undefined) return answer;
    goal.known.set(effects, false);
    const isOnTheWay = ({ callee }: CallSite): boolean => {
      const next = this.of(callee);
      return next.isInCycle ? goal.isMetBy(next) : this.leadsTo(next, goal);
    };
    answer =
      goal.isWithin(effects) &&
      (goal.isMetBy(effects) || !(effects.traits & Trait.cycles) || effects.own.calls.some(isOnTheWay));
    goal.known.set(effects, answer);
    return answer;
  }

  /** The methods of a shape that the code may call by name. */
  methodsCalled(effects: Effects, shape: Shape): readonly Routine[] {
    const byShape = cached(this.methods, effects, () => new Map<Shape, readonly Routine[]>());
    return cached(byShape, shape, () =>
      this.dispatched.flatMap(([id, name]) => (hasBit(effects.mentioned, id) && shape.method(name)) || []),
    );
  }

  useOfVariable(effects: Effects, variable: Variable): number {
    return variable.global ? this.useOfGlobal(effects, variable) : (effects.variables.get(variable) ?? 0);
  }

  useOfGlobal(footprint: Footprint, variable: Variable): number {
    return useOf(footprint, this.ids.get(variable));
  }

  /** How the code uses a field of an object with this shape. */
  useOfField(effects: Footprint, shape: Shape | undefined, name: string): number {
    const ids = this.memberIds.get(name);
    const any = useOf(effects, ids?.get(SOME_OWNER));
    if (!any || !shape?.declaration) return any;
    return useOf(effects, ids?.get(shape.declaration)) | useOf(effects, ids?.get(ANY_OWNER));
  }

  /** Routines that call each other can all do the same, but for what each does with its own variables. */
  private solve(members: readonly Routine[]): void {
    const drafts = members.map((routine) => {
      const draft = this.draftOf(summaryOf(routine), routine);
      this.ofRoutines.set(routine, draft);
      return draft;
    });
    for (let changed = true; changed;) {
      changed = false;
      for (const draft of drafts) changed = this.passArguments(draft) || changed;
    }
    for (const draft of drafts) this.addCallees(draft);
    const [first, ...others] = drafts;
    if (!first) return;
    const declarations = drafts.filter(({ routine }) => routine && !routine.nested && !isBuiltin(routine));
    for (const draft of declarations.length > 1 ? declarations : []) {
      draft.isInCycle = true;
      draft.traits |= Trait.cycles;
    }
    for (const draft of others) absorb(first, draft, draft.traits);
    for (const draft of others) absorb(draft, first, first.traits);
  }

  private draftOf(own: Summary, routine?: Routine): Draft {
    const variables = new Map<Variable, number>();
    const draft = {
      own,
      routine,
      isInCycle: false,
      traits: own.traits,
      variables,
      mentioned: NO_BITS,
      taken: NO_BITS,
      written: NO_BITS,
    };
    // The runtime takes whatever it is given, so the fields that it names add nothing.
    const methods = own.dispatches.map(({ name }) => this.memberId(name, METHOD));
    if (routine && isBuiltin(routine)) return { ...draft, mentioned: bitsOf(methods) };
    const mentioned = routine ? [this.idOf(routine), ...methods] : methods;
    const taken: number[] = [];
    const written: number[] = [];
    for (const [slot, use] of own.uses) {
      if (isLocal(slot)) variables.set(slot, use);
      for (const id of this.idsOf(slot)) {
        mentioned.push(id);
        if (use & Use.takes) taken.push(id);
        if (use & Use.writes) written.push(id);
      }
    }
    draft.mentioned = bitsOf(mentioned);
    draft.taken = bitsOf(taken);
    draft.written = bitsOf(written);
    return draft;
  }

  /** Gives whether that made the code take more of its variables. */
  private passArguments(draft: Draft): boolean {
    let changed = false;
    for (const [slot, callee, parameter] of draft.own.passes) {
      if (!isBuiltin(callee) && !(this.useOfVariable(this.of(callee), parameter) & Use.takes)) continue;
      if (isLocal(slot)) {
        const use = draft.variables.get(slot) ?? 0;
        changed ||= !(use & Use.takes);
        draft.variables.set(slot, use | Use.takes);
      } else {
        const missing = this.idsOf(slot).filter((id) => !hasBit(draft.taken, id));
        draft.taken = union(draft.taken, bitsOf(missing));
      }
    }
    return changed;
  }

  private addCallees(draft: Draft): void {
    for (const { callee, manner, isCaught } of draft.own.calls) {
      const effects = this.of(callee);
      if (callee.onlyComputes) continue;
      const traits = isBuiltin(callee) ? (effects.traits & ~CALLBACK_TRAITS) | Trait.callsRuntime : effects.traits;
      const stopped = (manner === "spawn" ? WAITING : 0) | (isCaught ? Trait.rejects : 0);
      absorb(draft, effects, traits & ~stopped);
    }
  }

  private idsOf(slot: Slot): number[] {
    if (!("kind" in slot)) return slot.global ? [this.idOf(slot)] : [];
    return [this.memberId(slot.name, SOME_OWNER), this.memberId(slot.name, slot.owner?.declaration ?? ANY_OWNER)];
  }

  private idOf(thing: Routine | Variable): number {
    let id = this.ids.get(thing);
    if (id === undefined) {
      this.ids.set(thing, (id = this.idCount++));
      if (!("place" in thing)) this.globals.push(thing);
    }
    return id;
  }

  private memberId(name: string, owner: object): number {
    let ids = this.memberIds.get(name);
    if (!ids) this.memberIds.set(name, (ids = new Map<object, number>()));
    let id = ids.get(owner);
    if (id === undefined) {
      ids.set(owner, (id = this.idCount++));
      if (owner === METHOD) this.dispatched.push([id, name]);
    }
    return id;
  }
}

function isLocal(slot: Slot): slot is Variable {
  return !("kind" in slot) && !slot.global;
}

function useOf({ mentioned, taken, written }: Footprint, id: number | undefined): number {
  if (!hasBit(mentioned, id)) return 0;
  return Use.inspects | (hasBit(taken, id) ? Use.takes : 0) | (hasBit(written, id) ? Use.writes : 0);
}

export function merge(a: Footprint, b: Footprint): Footprint {
  return {
    mentioned: union(a.mentioned, b.mentioned),
    taken: union(a.taken, b.taken),
    written: union(a.written, b.written),
  };
}

function absorb(draft: Draft, other: Footprint, traits: number): void {
  Object.assign(draft, merge(other, draft));
  draft.traits |= traits;
}
