import type { Choice } from "../machine/run.js";
import type { State } from "../machine/state.js";

/** A state at which runs part ways. */
export interface Node {
  readonly id: number;
  readonly state: State;
  readonly choice: Choice;
  readonly edges: Edge[];
  /** The keys of the defects that hold here for good. */
  readonly stuck: string[];
  /** No channel of the slice can block here. See `riskOf`. */
  readonly isRemote: boolean;
  /** Its postponed moves have been let in. */
  released: boolean;
  /** The moves that it passed over have been let in. */
  expanded: boolean;
  /** It has been searched for stuck tasks. */
  examined: boolean;
}

export interface Edge {
  readonly cost: number;
  /** A node; or the program stopped; or it went on and was not followed; or the budget ran out first. */
  to: Node | "stopped" | "dropped" | "unexplored";
  /** A channel is used on the way. */
  operates?: boolean;
  /** The keys of the defects seen on the way. */
  readonly defects: string[];
}

/** For each set of nodes that a run can enter and never leave, its members. */
export function trapsIn(nodes: readonly Node[]): Node[][] {
  const order = new Int32Array(nodes.length);
  const lowest = new Int32Array(nodes.length);
  const isPlaced = new Uint8Array(nodes.length);
  const open: Node[] = [];
  const traps: Node[][] = [];
  let visited = 0;

  // Tarjan's algorithm, with a stack of its own because runs are long.
  for (const first of nodes) {
    const path = order[first.id] ? [] : [{ node: first, edge: 0 }];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const { node } = top;
      if (!order[node.id]) {
        order[node.id] = lowest[node.id] = ++visited;
        open.push(node);
      }
      const to = node.edges[top.edge]?.to;
      if (to === undefined) {
        path.pop();
        if (lowest[node.id] !== order[node.id]) continue;
        const members = open.splice(open.lastIndexOf(node));
        const isInside = ({ to: target }: Edge): boolean => typeof target === "object" && !isPlaced[target.id];
        if (members.every(({ edges }) => edges.every(isInside))) traps.push(members);
        for (const { id } of members) isPlaced[id] = 1;
      } else if (typeof to === "object" && !order[to.id]) {
        path.push({ node: to, edge: 0 });
      } else {
        if (typeof to === "object" && !isPlaced[to.id])
          lowest[node.id] = Math.min(lowest[node.id] ?? 0, lowest[to.id] ?? 0);
        top.edge++;
      }
    }
  }
  return traps;
}
