import { advance } from "../machine/execute.js";
import { fingerprint, Names } from "../machine/fingerprint.js";
import { STOP, Stop, type Choice, type Move, type Run, type World } from "../machine/run.js";
import { initialState } from "../machine/start.js";
import { State } from "../machine/state.js";
import type { Defect } from "../../diagnose/defect.js";
import { defectOf } from "../../diagnose/incidents.js";
import { hangsIn, stuckDefects } from "../../diagnose/stuck.js";
import { tickingDefects } from "../../diagnose/ticking.js";
import { trapsIn, type Edge, type Node } from "./graph.js";
import { stakesOf } from "./stakes.js";

/** How far one run goes before the others get a turn, so that a long loop does not use up the budget. */
const LONGEST_DIVE = 100;

/** The first states are explored even with no channel at stake, since a nil channel or a spent timer blocks too. */
const NODES_ON_TRUST = 30;

/** States with little at stake use up the budget faster. */
const REMOTE_SURCHARGE = 3;

interface Lead {
  readonly from: Node | undefined;
  readonly move: Move | undefined;
  readonly edge: Edge;
}

/** Builds the graph of the runs of one root, for one size of its unknown inputs. */
export class Explorer {
  readonly entry: Edge = { cost: 0, to: "unexplored", defects: [] };
  readonly nodes: Node[] = [];
  readonly defects = new Map<string, Defect>();
  private readonly nodesByKey = new Map<number, Node>();
  private readonly names = new Names();
  private leads: Lead[] = [{ from: undefined, move: undefined, edge: this.entry }];

  private budget = 0;

  constructor(private readonly world: World) {}

  /**
   * Follows the usual run to its end, then those that differ from it in one choice, then in two, since most bugs need
   * few. Gives whether it saw them all. With a larger budget it goes on from where it stopped.
   */
  explore(budget: number): boolean {
    this.budget = budget;
    do {
      while (this.leads.length > 0 && this.hasBudget()) {
        for (const lead of this.leads.splice(0)) this.dive(lead);
      }
    } while (this.examineTraps() && this.hasBudget());
    return this.leads.length === 0;
  }

  /** Follows the runs with the fewest steps first, until none could show the defect sooner. */
  shorten(defect: Defect, budget: number): Defect {
    this.budget = budget;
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

  private hasBudget(): boolean {
    return this.world.notes.steps < this.budget;
  }

  private dive(first: Lead): void {
    let lead: Lead | undefined = first;
    for (let depth = 0; lead && depth < LONGEST_DIVE && this.hasBudget(); depth++) {
      const [usual, ...others]: Lead[] = this.follow(lead);
      this.leads.push(...others);
      lead = usual;
    }
    if (lead) this.leads.push(lead);
  }

  /** Runs one edge, and gives the leads from where it ends, if that is somewhere new. */
  private follow({ from, move, edge }: Lead): Lead[] {
    const state = from ? new State(from.state) : initialState(this.world);
    const [task] = state.tasks;
    if (!task) return [];
    const run: Run = { world: this.world, state, task, incidents: [], spin: undefined };
    const outcome = runToChoice(run, move);
    const known = this.nodes.length;
    edge.to = typeof outcome === "string" ? outcome : this.nodeFor(state, outcome);
    const { spin } = run;
    const didNothingElse = spin && edge.to === from && !hasOtherOperations(state, spin.trace);
    for (const incident of didNothingElse ? [...run.incidents, spin] : run.incidents) {
      edge.defects.push(this.keep(defectOf(incident)));
    }
    return typeof edge.to === "object" && edge.to.id === known ? this.leadsFrom(edge.to, edge.to.choice.moves) : [];
  }

  private nodeFor(state: State, choice: Choice): Node | "dropped" {
    const { key, work } = fingerprint(state, this.names, this.world.cooperative);
    this.world.notes.steps += work;
    let node = this.nodesByKey.get(key);
    if (!node) {
      const stakes =
        this.world.cooperative || this.nodes.length < NODES_ON_TRUST ? "present" : stakesOf(state, this.world.root);
      if (stakes === "none") return "dropped";
      if (stakes === "remote") this.world.notes.steps += REMOTE_SURCHARGE * work;
      node = { id: this.nodes.length, state, choice, edges: [], stuck: [], released: false, examined: false };
      this.nodes.push(node);
      this.nodesByKey.set(key, node);
      if (choice.moves.length === 0) this.examine(node);
    }
    return node;
  }

  private leadsFrom(from: Node, moves: readonly Move[]): Lead[] {
    return moves.map((move) => {
      const edge: Edge = { cost: move.cost, to: "unexplored", defects: [] };
      from.edges.push(edge);
      return { from, move, edge };
    });
  }

  /** Looks at the cycles that no run leaves. Gives whether that opened new leads. */
  private examineTraps(): boolean {
    let opened = false;
    for (const trap of trapsIn(this.nodes)) {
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
    if (node.examined) return;
    node.examined = true;
    const { root } = this.world;
    for (const site of hangsIn(node.state)) this.world.notes.hangs.add(site);
    const ticking = node.choice.moves.length > 0 ? tickingDefects(node.state, root) : [];
    for (const defect of [...stuckDefects(node.state, root), ...ticking]) node.stuck.push(this.keep(defect));
  }

  private keep(defect: Defect): string {
    const kept = this.defects.get(defect.key);
    if (!kept || isMoreTelling(defect, kept)) this.defects.set(defect.key, defect);
    return defect.key;
  }
}

function runToChoice(run: Run, move: Move | undefined): Choice | "stopped" | "dropped" {
  try {
    move?.apply(run);
    return advance(run);
  } catch (error) {
    if (error instanceof Stop) return error === STOP ? "stopped" : "dropped";
    throw error;
  }
}

function hasOtherOperations(state: State, since: State["trace"]): boolean {
  return (state.trace?.length ?? 0) > (since?.length ?? 0) && state.trace?.action !== "finds it closed";
}

/** A run in which the other party shows itself makes the better message. After that, the shorter one does. */
function isMoreTelling(defect: Defect, than: Defect): boolean {
  const score = ({ reading, trace, isInevitable }: Defect): number =>
    (reading.other ? 1e6 : 0) + (isInevitable ? 1e6 : 0) - (trace?.length ?? 0);
  return score(defect) > score(than);
}
