import { channelCell } from "../machine/channels.js";
import type { Names } from "../machine/fingerprint.js";
import { type State, topFrame } from "../machine/state.js";

// A state is novel if it shows two things together that no earlier state did, such as a task at this send and that channel
// closed. Planners call this a novelty of width two. A search that has long seen none is only varying its data or its order.

/** More things than this in one exploration would make two pairs look alike, which at worst ends it sooner. */
const PAIR_BASE = 1 << 15;

export class Novelty {
  private readonly pairs = new Set<number>();
  private readonly combinations = new Set<number>();

  constructor(private readonly names: Names) {}

  /** Remembers the state, and gives whether it is novel. */
  admits(state: State): boolean {
    const things = this.thingsIn(state);
    const combination = things.reduce((hash, thing) => (Math.imul(hash, 31) + thing) | 0, 0);
    if (this.combinations.has(combination)) return false;
    this.combinations.add(combination);
    const { size } = this.pairs;
    for (const a of things) for (const b of things) if (a <= b) this.pairs.add(a * PAIR_BASE + b);
    return this.pairs.size > size;
  }

  /** Where the tasks wait, and how each channel stands. */
  private thingsIn({ tasks, heap }: State): number[] {
    const things = new Set<number>();
    for (const task of tasks) {
      const { code, line } = topFrame(task);
      const isInLibrary = code.routine.place.file.builtin === true;
      if (task.status === "waiting")
        things.add(4 * this.names.of(isInLibrary ? topFrame(task).site : code.lines[line]));
    }
    for (const reference of heap.channels()) {
      const cell = channelCell(heap, reference);
      const site = cell?.identity.made?.by.site;
      if (!cell || !site) continue;
      const { closed, buffer, identity } = cell;
      things.add(
        4 * this.names.of(site) + (closed ? 1 : buffer.length > 0 && buffer.length >= identity.capacity ? 2 : 3),
      );
    }
    return [...things].sort((a, b) => a - b);
  }
}
