import { contains } from "../../model/place.js";
import type { Root } from "../../model/program.js";
import type { PackageScope } from "../types/index.js";
import { placeOf } from "./context.js";
import { callersOf, isConcurrent, type Surveyed } from "./survey.js";

/** How many calls away from a file a root may be, and still be run for that file's sake. */
const CALLER_LEVELS = 2;

/** The part of a package that is worth running. */
export interface Focus {
  readonly hasFunction: (candidate: Surveyed) => boolean;
  readonly hasRoot: (root: Root) => boolean;
}

/** A package that was put together for one file, without its build variants, is asked about that file alone. */
export function focusOf({ source: { preferred } }: PackageScope, functions: readonly Surveyed[]): Focus {
  if (!preferred) return { hasFunction: () => true, hasRoot: () => true };
  const leading = new Set(functions.filter((each) => each.entity.scope.file === preferred && isConcurrent(each)));
  for (let level = 0; level < CALLER_LEVELS; level++) {
    for (const caller of callersOf(leading, functions)) leading.add(caller);
  }
  const places = [...leading].map(({ entity }) => placeOf(entity.scope, entity.decl));
  return {
    hasFunction: (candidate) => leading.has(candidate),
    hasRoot: ({ kind, routine: { place } }) =>
      kind === "main" || place.file === preferred.source || places.some((outer) => contains(outer, place)),
  };
}
