/**
 * Calls `finish` on each strongly connected component that can be reached from `first`, after those that it leads to.
 * This is Tarjan's algorithm, with a stack of its own because paths are long. `isFinished` cuts off what is known.
 */
export function forEachComponent<Vertex>(
  first: Vertex,
  successorsOf: (vertex: Vertex) => readonly Vertex[],
  isFinished: (vertex: Vertex) => boolean,
  finish: (members: Vertex[]) => void,
): void {
  const order = new Map<Vertex, number>();
  const open: Vertex[] = [];
  const path: { vertex: Vertex; successors: readonly Vertex[]; next: number; lowest: number }[] = [];
  const enter = (vertex: Vertex): void => {
    path.push({ vertex, successors: successorsOf(vertex), next: 0, lowest: order.size });
    order.set(vertex, order.size);
    open.push(vertex);
  };
  if (!isFinished(first)) enter(first);
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const successor = top.successors[top.next++];
    if (successor === undefined) {
      path.pop();
      const parent = path.at(-1);
      if (top.lowest === order.get(top.vertex)) finish(open.splice(open.lastIndexOf(top.vertex)));
      else if (parent) parent.lowest = Math.min(parent.lowest, top.lowest);
    } else if (!isFinished(successor)) {
      const position = order.get(successor);
      if (position === undefined) enter(successor);
      else top.lowest = Math.min(top.lowest, position);
    }
  }
}
