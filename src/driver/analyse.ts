import type { Suspects } from "../checks/index.js";
import type { Defect } from "../diagnose/defect.js";
import { DIAGNOSTICIAN } from "../diagnose/diagnostician.js";
import { findingsOf } from "../diagnose/findings.js";
import { withInferred } from "../diagnose/inferred.js";
import { statisticsOf } from "../diagnose/statistics.js";
import { withSuspects } from "../diagnose/suspects.js";
import { type Exploration, explore } from "../explore/search/explore.js";
import { Facts } from "../facts/index.js";
import { Slice } from "../facts/slice.js";
import type { Analysis, Inferred, Suspect } from "../model/finding.js";
import { cached } from "../model/maps.js";
import { type Place, placeKey, type Site } from "../model/place.js";
import { printProgram } from "../model/print.js";
import type { Routine } from "../model/program.js";

// The passes, in order:
//
//   load, lower ─ facts ─┬─ roots and slices ─ explore ─┬─ diagnose ─ repairs
//                        └─ checks ─────────────────────┘
//
// `go.ts` and `typescript.ts` do the first two, and plug in what differs between the languages.

/** What to look at in one program. */
export interface Plan {
  readonly facts: Facts;
  readonly slices: readonly Slice[];
  /** The routines that the checks look at, and what they found. */
  readonly selecting: readonly Routine[];
  readonly suspects: Suspects;
  /** What follows from the index of channels alone. */
  readonly inferred?: readonly Inferred[];
}

/** The part of a program that is being asked about. */
export interface Scope {
  hasSlice(slice: Slice): boolean;
  hasPlace(place: Place): boolean;
}

export const EVERYTHING: Scope = { hasSlice: () => true, hasPlace: () => true };

/** A file's findings come from the slices that touch it, so they do not depend on which other files are linted. */
export function fileScope(path: string): Scope {
  return { hasSlice: ({ paths }) => paths.has(path), hasPlace: ({ file }) => file.path === path };
}

/** Leaves out the callers that can only show what is possible, when no rule reports that. */
export function certainPart(plan: Plan): Plan {
  return { ...plan, slices: plan.slices.filter(({ root }) => root.kind !== "scenario") };
}

const explored = new WeakMap<Slice, Exploration<Defect>>();

/** `effort` multiplies the budget of each slice. */
export function analyse({ facts, slices, suspects, inferred = [] }: Plan, scope = EVERYTHING, effort = 1): Analysis {
  const explorations = slices
    .filter((slice) => scope.hasSlice(slice))
    .map((slice) => {
      const usual = cached(explored, slice, () => explore(slice, DIAGNOSTICIAN));
      if (effort === 1 || usual.coverage !== "cut") return usual;
      const longer = explore(slice, DIAGNOSTICIAN, effort);
      // More effort is asked for only to see every search end, so after one that does not, the others can be spared.
      if (longer.coverage === "cut") effort = 1;
      return longer;
    });
  const { shown, subsumed } = findingsOf(explorations);
  const inScope = ({ site }: Suspect): boolean => scope.hasPlace(site);
  const own = { suspects: suspects.suspects.filter(inScope), tentative: suspects.tentative.filter(inScope) };
  const declared = facts.channels.all.filter(({ kind }) => kind === "make").map(({ site }) => site);
  return {
    findings: withInferred(
      withSuspects(shown, own, explorations),
      inferred.filter(({ readings: [{ at }] }) => scope.hasPlace(at.site)),
      explorations,
    ),
    subsumed,
    statistics: statisticsOf(explorations, declared, (place) => scope.hasPlace(place)),
    cut: explorations.flatMap(({ slice, coverage }) => (coverage === "cut" ? [slice.root] : [])),
    hangs: distinct(explorations.flatMap(({ notes }) => [...notes.hangs])),
    escapes: distinct(explorations.flatMap(({ notes }) => [...notes.leaks])),
  };
}

function distinct(sites: readonly Site[]): Site[] {
  return [...new Map(sites.map((site) => [placeKey(site), site])).values()];
}

/** What `--print-model` shows. */
export function listingOf({ facts, slices, selecting }: Plan): string {
  return printProgram({
    scheduling: facts.program.scheduling,
    roots: [...new Set(slices.map(({ root }) => root))],
    selecting,
  });
}
