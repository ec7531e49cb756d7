import type { Shard } from "../options.js";
import { relativePath } from "../text.js";
import type { Batch } from "./index.js";

/**
 * One job's part of the batches. They are dealt out like cards, the largest first, in an order that depends only on
 * the files, so jobs on different machines agree.
 */
export function shardOf(batches: readonly Batch[], { index, count }: Shard): Batch[] {
  const named = batches.map((batch) => ({ batch, name: batch.map(({ path }) => relativePath(path)).sort()[0] ?? "" }));
  named.sort((a, b) => b.batch.length - a.batch.length || (a.name < b.name ? -1 : 1));
  return named.filter((_, position) => position % count === index - 1).map(({ batch }) => batch);
}
