import { FORBIDDEN } from "../compile/arm-costs.js";
import type { Edge, Node } from "./graph.js";

/** More guesses than this are not told apart. */
const TOO_MANY = 3;

/**
 * How many unknown conditions a defect rests on. Think of a game: we pick the schedule and the ordinary events, and an
 * opponent picks how each unknown condition goes, unless we pay that arm's cost to pick it ourselves. This is the least
 * that we must pay to be sure of reaching the defect. So a condition that has nothing to do with it is free.
 */
export function guessesNeeded(entry: Edge, nodes: readonly Node[], wanted: readonly string[]): number {
  const isWanted = (key: string): boolean => wanted.includes(key);
  const needs = nodes.map(({ stuck }): number => (stuck.some(isWanted) ? 0 : TOO_MANY));
  const parents = nodes.map((): Node[] => []);
  for (const node of nodes) for (const { to } of node.edges) if (typeof to === "object") parents[to.id]?.push(node);

  const beyond = ({ to, defects }: Edge): number =>
    defects.some(isWanted) ? 0 : typeof to === "object" ? (needs[to.id] ?? TOO_MANY) : TOO_MANY;

  const doomed = doomedAmong(nodes, parents);
  const pending = new Set(nodes.toReversed());
  for (const node of pending) {
    pending.delete(node);
    let need = Math.min(...node.edges.map((edge) => edge.cost + beyond(edge)));
    if (node.choice.kind === "condition") {
      // An arm on which every run is stopped, as by a failed test, is no escape for the opponent.
      const live = node.edges.filter((edge) => !isDoomed(edge, doomed));
      if (live.length > 0) need = Math.min(need, Math.max(...live.map(beyond)));
    }
    if (need >= (needs[node.id] ?? 0)) continue;
    needs[node.id] = need;
    for (const parent of parents[node.id] ?? []) pending.add(parent);
  }
  return beyond(entry);
}

/** A run that is stopped only after it has used a channel again is more than a failed check. */
function isDoomed({ to, defects, cost, operates }: Edge, doomed: ReadonlySet<Edge["to"]>): boolean {
  return doomed.has(to) && !operates && defects.length === 0 && cost !== FORBIDDEN;
}

function doomedAmong(nodes: readonly Node[], parents: readonly (readonly Node[])[]): Set<Edge["to"]> {
  const doomed = new Set<Edge["to"]>(["stopped"]);
  const pending = new Set(nodes);
  for (const node of pending) {
    pending.delete(node);
    if (doomed.has(node) || node.edges.length === 0 || !node.edges.every((edge) => isDoomed(edge, doomed))) continue;
    doomed.add(node);
    for (const parent of parents[node.id] ?? []) pending.add(parent);
  }
  return doomed;
}
