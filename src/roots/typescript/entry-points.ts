import { CallGraph } from "../../facts/call-graph.js";
import { summaryOf } from "../../facts/summary.js";
import type { Unit } from "../../typescript/lower/unit.js";
import { isFunction } from "../../typescript/source/tree.js";
import { ScriptDeclarations } from "./declarations.js";
import { asMember, type Runnable } from "./runnables.js";

/** Where unseen code can enter a script, according to the call graph. */
export class EntryPoints {
  private readonly declarations: ScriptDeclarations;
  private readonly calls: CallGraph;

  constructor(unit: Unit) {
    this.declarations = new ScriptDeclarations(unit);
    this.calls = new CallGraph(this.declarations);
  }

  /** Whether code that cannot be seen may call it. If not, its callers say all there is to know about how it is used. */
  has(node: Runnable): boolean {
    const member = asMember(node);
    if (!member?.isPublic) return this.isExposed(node);
    if (this.isExposed(node) || this.isExposed(member.owner)) return true;
    // A run that starts in a function knows nothing of an instance that the module made.
    const isSingleton = this.callersOf(member.owner).some(({ type }) => type === "Program");
    return isSingleton && this.withCallers([node]).some((caller) => isFunction(caller) && this.isExposed(caller));
  }

  /** Those from which a run can reach this code. */
  leadingTo(nodes: Iterable<Runnable>): Runnable[] {
    return this.withCallers(nodes).filter((node) => this.has(node));
  }

  /** Some code, and all of the file that it may run. */
  reachedFrom(node: Runnable): Runnable[] {
    const reached = new Set([this.declarations.routineOf(node)]);
    for (const routine of reached) for (const { callee } of summaryOf(routine).calls) reached.add(callee);
    return [...reached].map((routine) => this.declarations.nodeOf(routine));
  }

  private isExposed(node: Runnable): boolean {
    return this.calls.isEntry(this.declarations.routineOf(node));
  }

  private withCallers(nodes: Iterable<Runnable>): Runnable[] {
    const all = new Set(nodes);
    for (const node of all) for (const caller of this.callersOf(node)) all.add(caller);
    return [...all];
  }

  /** Exporting a function, or registering it at the top level, does not run it. */
  private callersOf(node: Runnable): Runnable[] {
    return this.calls.callersOf(this.declarations.routineOf(node)).flatMap(({ routine, manner }) => {
      const caller = this.declarations.nodeOf(routine);
      return manner === "value" && caller.type === "Program" ? [] : caller;
    });
  }
}
