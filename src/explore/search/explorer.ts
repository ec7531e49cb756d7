import { DOUBLE_GUESS } from "../compile/arm-costs.js";
import { advance } from "../machine/execute.js";
import { fingerprint, Names } from "../machine/fingerprint.js";
import { goOnWithout } from "../machine/reduction.js";
import { type Choice, COVERED, type Move, OUT_OF_BOUNDS, type Run, STOP, Stop, type World } from "../machine/run.js";
import { initialState } from "../machine/start.js";
import { State } from "../machine/state.js";
import type { Event, Incident } from "../machine/trace.js";
import { type Edge, type Node, trapsIn } from "./graph.js";
import { Novelty } from "./novelty.js";
import { riskOf } from "./risk.js";

/** How far one run goes before the others get a turn, so that a long loop does not use up the budget. */
const LONGEST_DIVE = 100;

/** The first states are explored even with no channel that can block, since a nil channel or a spent timer blocks too. */
const ALWAYS_EXPLORED = 30;

/** A state up to this size is cheap, and a slice that has only such states is likely to be explored to its end. */
const SMALL_STATE = 24;
/** The share of the budget that may go to states in which no channel can block, such as those before any channel is made. */
const REMOTE_SHARE = 1 / 5;

export interface Limits {
  /** The count of steps at which the search stops. */
  readonly budget: number;
  /** How many steps it may take without coming to a novel state. */
  readonly patience: number;
}

/** What the search needs to know of a defect. */
export interface Sighted {
  /** Equal for the same thing going wrong at the same place, in whichever run. */
  readonly key: string;
  readonly trace: Event | undefined;
  /** However the run came this far, the fault follows. */
  readonly isInevitable?: boolean | undefined;
  /** Equal for the faults that follow one close. */
  readonly origin?: string | undefined;
}

/** Says what is wrong in the runs that the search finds. */
export interface Diagnostician<Defect extends Sighted> {
  defectOf(incident: Incident): Defect;
  /** For a state that no run leaves: one with no moves, or one on a cycle. */
  defectsAt(state: State, world: World, isOnCycle: boolean): Defect[];
  isMoreTelling(defect: Defect, than: Defect): boolean;
}

interface Lead {
  readonly from: Node | undefined;
  readonly move: Move | undefined;
  readonly edge: Edge;
}

/** Builds the graph of the runs of one root, for one size of its unknown inputs. */
export class Explorer<Defect extends Sighted> {
  readonly entry: Edge = { cost: 0, to: "unexplored", defects: [] };
  readonly nodes: Node[] = [];
  readonly defects = new Map<string, Defect>();
  private readonly nodesByKey = new Map<number, Node>();
  private readonly names = new Names();
  private readonly novelty = new Novelty(this.names);
  private leads: Lead[] = [{ from: undefined, move: undefined, edge: this.entry }];

  /** They wait until the others are done. */
  private readonly remoteLeads: Lead[] = [];
  private remoteSteps = 0;
  private limits: Limits = { budget: 0, patience: 0 };
  private lastProgress = 0;
  /** From now on, states that differ only in what was learnt about unknown data are one. */
  isCoarse = false;

  constructor(
    private readonly world: World,
    private readonly diagnostician: Diagnostician<Defect>,
  ) {}

  /**
   * Follows the usual run to its end, then those that differ from it in one choice, then in two, since most bugs need
   * few. Gives whether it saw them all. Called again, it goes on from where it stopped.
   */
  explore(limits: Limits, fullBudget = limits.budget): boolean {
    this.limits = limits;
    this.lastProgress = this.world.notes.steps;
    do {
      while (this.hasBudget()) {
        const [remote] =
          this.leads.length === 0 && this.remoteSteps < fullBudget * REMOTE_SHARE ? this.remoteLeads.splice(0, 1) : [];
        if (remote) this.leads.push(remote);
        if (this.leads.length === 0) break;
        for (const lead of this.leads.splice(0)) this.dive(lead);
      }
    } while (this.examineTraps() && this.hasBudget());
    return this.leads.length + this.remoteLeads.length === 0;
  }

  /** Follows the runs with the fewest steps first, until none could show the defect sooner. */
  shorten(defect: Defect, budget: number): Defect {
    this.limits = { budget, patience: budget };
    const best = (): Defect => this.defects.get(defect.key) ?? defect;
    this.keep(defect);
    const byLength: Lead[][] = [this.leads.splice(0)];
    for (const [length, leads = []] of byLength.entries()) {
      if (length >= (best().trace?.length ?? 0)) break;
      for (const lead of leads) {
        if (!this.hasBudget()) return best();
        for (const next of this.follow(lead)) {
          const at = Math.max(length, next.from?.state.trace?.length ?? 0);
          if (at === length) leads.push(next);
          else (byLength[at] ??= []).push(next);
        }
      }
    }
    return best();
  }

  /** Whether it has yet to go on from a state in which a channel can block. */
  get hasBlockingLeads(): boolean {
    return this.leads.length > 0;
  }

  private hasBudget(): boolean {
    const { steps } = this.world.notes;
    return steps < this.limits.budget && steps - this.lastProgress < this.limits.patience;
  }

  private dive(first: Lead): void {
    let lead: Lead | undefined = first;
    for (let depth = 0; lead && depth < LONGEST_DIVE && this.hasBudget(); depth++) {
      const { steps } = this.world.notes;
      const [usual, ...others]: Lead[] = this.follow(lead);
      if (lead.from?.isRemote) this.remoteSteps += this.world.notes.steps - steps;
      for (const other of others) this.postpone(other);
      lead = usual;
    }
    if (lead) this.postpone(lead);
  }

  private postpone(lead: Lead): void {
    (lead.from?.isRemote ? this.remoteLeads : this.leads).push(lead);
  }

  /** Runs one edge, and gives the leads from where it ends, if that is somewhere new. */
  private follow({ from, move, edge }: Lead): Lead[] {
    const state = from ? new State(from.state) : initialState(this.world);
    const [task] = state.tasks;
    if (!task) return [];
    const run: Run = { world: this.world, state, task, incidents: [], spin: undefined, trial: undefined, lines: 0 };
    const outcome = runToChoice(run, move);
    const known = this.nodes.length;
    edge.to = typeof outcome === "string" ? outcome : this.nodeFor(state, outcome);
    edge.operates = usesChannel(state.trace, from?.state.trace);
    const { spin } = run;
    const didNothingElse = spin && edge.to === from && !hasOtherOperations(state, spin.trace);
    for (const incident of didNothingElse ? [...run.incidents, spin] : run.incidents) {
      edge.defects.push(this.keep(this.diagnostician.defectOf(incident)));
    }
    return typeof edge.to === "object" && edge.to.id === known ? this.leadsFrom(edge.to, edge.to.choice.moves) : [];
  }

  private nodeFor(state: State, choice: Choice): Node | "dropped" | "stopped" {
    if (state.isEnding && choice.moves.length === 0) return "stopped";
    const { key, work, isLossy } = fingerprint(state, this.names, this.world, this.isCoarse);
    this.world.notes.steps += Math.max(work - SMALL_STATE, 1);
    let node = this.nodesByKey.get(key);
    if (node) {
      this.world.notes.hasAbandonedRun ||= isLossy;
    } else {
      const risk =
        this.world.cooperative || this.nodes.length < ALWAYS_EXPLORED ? "present" : riskOf(state, this.world);
      if (risk === "none") return "dropped";
      node = {
        id: this.nodes.length,
        state,
        choice,
        edges: [],
        stuck: [],
        isRemote: risk === "remote",
        released: false,
        expanded: false,
        examined: false,
      };
      if (this.novelty.admits(state)) this.lastProgress = this.world.notes.steps;
      this.nodes.push(node);
      this.nodesByKey.set(key, node);
      if (choice.moves.length === 0) this.examine(node);
    }
    return node;
  }

  private leadsFrom(from: Node, moves: readonly Move[]): Lead[] {
    // A test has its objects to itself, and has chosen its timeouts to be long enough.
    const isGuess = ({ isUnprompted }: Move): boolean => isUnprompted === true && this.world.root.kind === "test";
    return moves.map((move) => {
      const edge: Edge = { cost: isGuess(move) ? DOUBLE_GUESS : move.cost, to: "unexplored", defects: [] };
      from.edges.push(edge);
      return { from, move, edge };
    });
  }

  /** Looks at the cycles that no run leaves. Gives whether that opened new leads. */
  private examineTraps(): boolean {
    let opened = false;
    for (const trap of trapsIn(this.nodes)) {
      // Tasks that go round for ever must not keep an independent one from its turn.
      const reduced = trap.find(({ choice, expanded }) => !expanded && choice.passedOver?.length);
      const isFair = trap.some(({ choice, expanded }) => choice.isComplete && (expanded || !choice.passedOver?.length));
      if (reduced && !isFair) {
        reduced.expanded = opened = true;
        this.leads.push(...this.leadsFrom(reduced, reduced.choice.passedOver ?? []));
        continue;
      }
      // Tasks that never go idle must not keep a sleeper from waking.
      const starving = trap.filter(({ choice, released }) => !released && choice.postponed?.length);
      for (const node of starving) {
        node.released = opened = true;
        this.leads.push(...this.leadsFrom(node, node.choice.postponed ?? []));
      }
      const settled = starving.length === 0 && trap.find(({ choice }) => choice.isComplete);
      if (settled) this.examine(settled);
    }
    return opened;
  }

  private examine(node: Node): void {
    if (node.examined || node.state.isEnding) return;
    node.examined = true;
    for (const defect of this.diagnostician.defectsAt(node.state, this.world, node.choice.moves.length > 0))
      node.stuck.push(this.keep(defect));
  }

  private keep(defect: Defect): string {
    const kept = this.defects.get(defect.key);
    if (!kept || this.diagnostician.isMoreTelling(defect, kept)) this.defects.set(defect.key, defect);
    return defect.key;
  }
}

function runToChoice(run: Run, move: Move | undefined): Choice | "stopped" | "dropped" {
  for (let next = move; ; next = undefined) {
    try {
      next?.apply(run);
      return advance(run);
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      run.trial = undefined;
      run.world.notes.hasAbandonedRun ||= error === OUT_OF_BOUNDS;
      if (error === COVERED) return "dropped";
      if (!goOnWithout(run)) return error === STOP || run.state.isEnding ? "stopped" : "dropped";
    }
  }
}

function usesChannel(trace: Event | undefined, since: Event | undefined): boolean {
  for (let event = trace; event && event !== since; event = event.previous) if (event.channel) return true;
  return false;
}

function hasOtherOperations(state: State, since: State["trace"]): boolean {
  return (state.trace?.length ?? 0) > (since?.length ?? 0) && state.trace?.action !== "finds it closed";
}
