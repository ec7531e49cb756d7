import { placeKey, textOf, type Place, type SourceFile } from "../../model/place.js";
import type { Root } from "../../model/program.js";
import type { Exploration } from "./root.js";

interface Outcome extends Pick<Exploration, "coverage" | "notes"> {
  readonly place: Place;
}

/** The roots of a program that found nothing, so that after an edit only those that read the edited code run again. */
export class Memory {
  constructor(private readonly outcomes: ReadonlyMap<string, Outcome> = new Map()) {}

  static of(explorations: readonly Exploration[]): Memory {
    const keys = keysOf(explorations.map(({ root }) => root));
    const outcomes = new Map<string, Outcome>();
    for (const { root, discoveries, coverage, notes } of explorations) {
      if (discoveries.length === 0) outcomes.set(keys.get(root) ?? "", { coverage, notes, place: root.routine.place });
    }
    return new Memory(outcomes);
  }

  /** What still holds when these are the new texts of some files, in which only the bodies of functions have changed. */
  after(edited: readonly SourceFile[]): Memory {
    const newText = ({ file }: Place): string | undefined => edited.find(({ path }) => path === file.path)?.text;
    const holds = ({ notes, place }: Outcome): boolean =>
      // Places in an edited file have moved.
      [place, ...notes.made, ...notes.leaks, ...notes.sends.keys()].every((each) => newText(each) === undefined) &&
      [place, ...notes.read].every((routine) => newText(routine)?.includes(textOf(routine)) ?? true);
    return new Memory(new Map([...this.outcomes].filter(([, outcome]) => holds(outcome))));
  }

  recall(roots: readonly Root[]): Map<Root, Exploration> {
    const recalled = new Map<Root, Exploration>();
    for (const [root, key] of keysOf(roots)) {
      const outcome = this.outcomes.get(key);
      if (outcome) recalled.set(root, { root, discoveries: [], coverage: outcome.coverage, notes: outcome.notes });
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
