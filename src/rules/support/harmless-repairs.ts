import { analyse } from "../../analysis/index.js";
import type { Program, Root } from "../../model/program.js";
import type { Repair } from "../../model/repair.js";
import { goUnit } from "./go-unit.js";
import { type Context, isGo, pathOf } from "./rule.js";
import { typescriptUnit } from "./typescript-unit.js";
import type { Unit } from "./unit.js";

/** How many roots a check runs: those nearest to the edit. */
const MOST_ROOTS = 12;

/** Tests that a repair which brings dead code to life, such as a second close, causes no channel finding. */
export function harmlessness(context: Context): (repair: Repair) => boolean {
  const { sourceCode } = context;
  let loaded: { readonly unit: Unit | undefined } | undefined;
  return (repair) => {
    const file = { path: pathOf(context), text: sourceCode.text };
    loaded ??= { unit: isGo(sourceCode) ? goUnit(file.path, file.text) : typescriptUnit(context, sourceCode) };
    const { unit } = loaded;
    if (!unit) return true;
    const revised = unit.revise({ ...repair, file });
    if (!revised) return false;

    const edited = repair.edits.at(-1)?.start ?? 0;
    const distance = ({ routine: { place } }: Root): number =>
      place.file.path === file.path ? Math.max(place.start - edited, edited - place.end, 0) : Number.MAX_SAFE_INTEGER;
    const nearest = (program: Program): Root[] =>
      program.roots.toSorted((a, b) => distance(a) - distance(b)).slice(0, MOST_ROOTS);
    const count = (program: Program): number =>
      analyse({ ...program, roots: nearest(program) }).findings.filter(({ certain }) => certain).length;
    return count(revised) <= count(unit.program);
  };
}
