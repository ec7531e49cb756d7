import type { Exploration } from "../explore/search/explore.js";
import type { Finding, Inferred } from "../model/finding.js";
import { contains, placeKey } from "../model/place.js";
import { FAMILIES } from "./findings.js";

/** Adds what follows from the facts alone, unless runs have shown the same or have shown that it cannot happen. */
export function withInferred(
  findings: readonly Finding[],
  inferred: readonly Inferred[],
  explorations: readonly Exploration<unknown>[],
): Finding[] {
  let all = [...findings];
  for (const finding of inferred.toSorted((a, b) => Number(b.certain) - Number(a.certain))) {
    const twins = all.filter((other) => isSameDefect(finding, other));
    if (twins.some(({ certain }) => certain || !finding.certain)) continue;
    if (twins.length === 0 && isRefuted(finding, explorations)) continue;
    all = [...all.filter((other) => !twins.includes(other)), finding];
  }
  return all;
}

function isSameDefect(inferred: Finding, other: Finding): boolean {
  const [{ kind, at }] = inferred.readings;
  if (other.readings.some((each) => contains(each.at.site, at.site) && each.kind !== "uncancellable-send")) return true;
  const [one, two] = [inferred.channel.made, other.channel.made];
  const isSameChannel = one !== undefined && two !== undefined && placeKey(one) === placeKey(two);
  return other.root !== undefined && isSameChannel && FAMILIES[other.readings[0].kind] === FAMILIES[kind];
}

/** A channel that never escapes from the runs of its maker has no runs but those that were explored. */
function isRefuted(
  { channel: { made }, needsLongInput }: Inferred,
  explorations: readonly Exploration<unknown>[],
): boolean {
  if (!made || needsLongInput) return false;
  return explorations.some(({ slice, coverage, notes, discoveries }) => {
    const channel = slice.subjects.find(({ site }) => site === made);
    const isHome = channel && slice.root.routine === channel.routine;
    const isMade = (sites: ReadonlySet<typeof made>): boolean =>
      [...sites].some((site) => placeKey(site) === placeKey(made));
    return (
      isHome &&
      discoveries.length === 0 &&
      (coverage === "complete" || coverage === "miniature") &&
      isMade(notes.made) &&
      !isMade(notes.escaped)
    );
  });
}
