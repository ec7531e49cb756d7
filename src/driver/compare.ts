import type { Finding } from "../model/finding.js";
import type { Place } from "../model/place.js";
import type { Routine } from "../model/program.js";
import type { Edit } from "../model/repair.js";
import type { Candidate, Comparison } from "../repairs/unit.js";
import { analyse, type Plan, type Scope } from "./analyse.js";

/** Analyses the part of a program that a repair can affect, with and without the repair. */
export function compare(plan: Plan, revised: Plan, candidate: Candidate, finding?: Finding): Comparison {
  const { file, edits } = candidate;
  const places = placesOf(candidate, finding);
  const moved = places.map((place) => (place.file.path === file.path ? afterEdits(place, edits) : place));
  const before = analyse(plan, scopeAround(plan, places));
  return { before, after: (effort) => analyse(revised, scopeAround(revised, moved), effort) };
}

/** The paths of the files that a comparison looks at. */
export function filesInvolved(plan: Plan, candidate: Candidate, finding?: Finding): Set<string> {
  const places = placesOf(candidate, finding);
  const scope = scopeAround(plan, places);
  const slices = plan.slices.filter((slice) => scope.hasSlice(slice));
  return new Set([...places.map(({ file }) => file.path), ...slices.flatMap(({ paths }) => [...paths])]);
}

function placesOf({ file, edits }: Candidate, finding: Finding | undefined): Place[] {
  const reported = finding?.readings.map(({ at }) => at.site) ?? [];
  return [...reported, ...edits.map(({ start, end }) => ({ file, start, end }))];
}

/** Where a place lies once the edits are made. It takes in whatever they put at its ends. */
function afterEdits({ file, start, end }: Place, edits: readonly Edit[]): Place {
  const growth = (isBefore: (edit: Edit) => boolean): number =>
    edits.filter(isBefore).reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
  return {
    file,
    start: start + growth((edit) => edit.start < start && edit.end <= start),
    end: end + growth((edit) => edit.end <= end),
  };
}

/** The slices that start, make a channel or operate on one in a declaration that holds one of the places. */
function scopeAround({ facts }: Plan, places: readonly Place[]): Scope {
  const overlaps = ({ file, start, end }: Place): boolean =>
    places.some((place) => place.file.path === file.path && place.start <= end && start <= place.end);
  const isNear = ({ routine }: { readonly routine: Routine }): boolean =>
    overlaps(facts.calls.declarationOf(routine).place);
  return {
    hasSlice: ({ root, subjects, paths }) =>
      (subjects.length === 0 && places.some(({ file }) => paths.has(file.path))) ||
      isNear(root) ||
      subjects.some((channel) => isNear(channel) || channel.operations.some(isNear)),
    hasPlace: () => true,
  };
}
