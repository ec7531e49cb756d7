import { placeKey, type SourceFile } from "../../model/place.js";
import type { Root } from "../../model/program.js";
import type { Exploration } from "./root.js";

type Outcome = Pick<Exploration, "isComplete" | "notes">;

/** The roots of a program that found nothing, so that after an edit only those that read the edited file run again. */
export class Memory {
  constructor(private readonly outcomes: ReadonlyMap<string, Outcome> = new Map()) {}

  static of(explorations: readonly Exploration[]): Memory {
    const keys = keysOf(explorations.map(({ root }) => root));
    const outcomes = new Map<string, Outcome>();
    for (const { root, discoveries, isComplete, notes } of explorations) {
      if (discoveries.length === 0) outcomes.set(keys.get(root) ?? "", { isComplete, notes });
    }
    return new Memory(outcomes);
  }

  /** What still holds once the bodies of functions have changed in these files, and nothing else has. */
  after(changed: readonly SourceFile[]): Memory {
    return new Memory(
      new Map([...this.outcomes].filter(([, { notes }]) => !changed.some((file) => notes.files.has(file)))),
    );
  }

  recall(roots: readonly Root[]): Map<Root, Exploration> {
    const recalled = new Map<Root, Exploration>();
    for (const [root, key] of keysOf(roots)) {
      const outcome = this.outcomes.get(key);
      if (outcome) recalled.set(root, { root, discoveries: [], ...outcome });
    }
    return recalled;
  }
}

/** The made-up callers of one constructor share its place, so they are numbered. */
function keysOf(roots: readonly Root[]): Map<Root, string> {
  const counts = new Map<string, number>();
  return new Map(
    roots.map((root) => {
      const place = `${root.kind} ${placeKey(root.routine.place)}`;
      const count = counts.get(place) ?? 0;
      counts.set(place, count + 1);
      return [root, `${place} ${String(count)}`];
    }),
  );
}
