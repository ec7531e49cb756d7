/** Tries each finding's candidate repairs on the analysis, and keeps those under which it goes and nothing else comes. */
import { isDeepStrictEqual } from "node:util";
import type { Analysis, Finding } from "../model/finding.js";
import { isChoice } from "./message-ids.js";
import { holdsToTheEnd, passingTrials, type Trial } from "./trials.js";
import type { Candidate, Unit } from "./unit.js";
import { addsHang, type Harm } from "./verdict.js";

const MOST_TRIED = 12;
const MOST_OFFERED = 3;

export interface Checked {
  /** Repairs of the linted file, the best first. */
  readonly here: readonly Candidate[];
  /** A repair of another file, when the linted one has none that can be applied unasked. */
  readonly elsewhere?: Candidate | undefined;
}

/** `best` stops at the first repair that is no choice. */
type Wanted = "all" | "best";

/** Gives the candidates to try, and is told of each whether it works. */
type Search = Generator<Candidate, Checked, boolean>;

/** `path` is the linted file. Each round tries the next candidate of every finding that still wants one. */
export function checkedRepairs(
  unit: Unit,
  findings: readonly Finding[],
  isHarm: Harm,
  path: string,
  wanted: Wanted = "all",
): Map<Finding, Checked> {
  const checked = new Map<Finding, Checked>();
  const searches = new Map(findings.map((finding) => [finding, search(unit, finding, path, wanted)]));
  for (let working = new Set<Finding>(); searches.size > 0;) {
    const trials: Trial[] = [];
    for (const [finding, each] of searches) {
      const next = each.next(working.has(finding));
      if (!next.done) trials.push({ finding, candidate: next.value });
      else {
        checked.set(finding, next.value);
        searches.delete(finding);
      }
    }
    const passed = passingTrials(unit, trials, isHarm);
    working = new Set(passed.map(({ finding }) => finding));
  }
  return checked;
}

function* search(unit: Unit, finding: Finding, path: string, wanted: Wanted): Search {
  const seen = new Set<string>();
  const here: Candidate[] = [];
  const others: Candidate[] = [];
  const hasSureRepair = (): boolean => here.some(({ id }) => !isChoice(id));
  // The defect is the same whichever rule reports it, and its most specific reading has the best repairs.
  for (const reading of finding.readings) {
    for (const candidate of unit.candidates(finding, reading)) {
      const key = JSON.stringify([candidate.file.path, candidate.edits]);
      // Variants of one repair have one description, so only the first that works is offered.
      const isVariant = here.some(({ id, data }) => id === candidate.id && isDeepStrictEqual(data, candidate.data));
      const takesLastPlace = here.length === MOST_OFFERED - 1 && isChoice(candidate.id) && !hasSureRepair();
      if (seen.has(key) || isVariant || takesLastPlace) continue;
      seen.add(key);
      if (candidate.file.path !== path) others.push(candidate);
      else if (yield candidate) here.push(candidate);
      if (seen.size >= MOST_TRIED || here.length === MOST_OFFERED || (wanted === "best" && hasSureRepair())) break;
    }
    if (hasSureRepair() || seen.size >= MOST_TRIED) break;
  }
  if (hasSureRepair()) return { here };
  const sure = others.filter(({ id }) => !isChoice(id));
  for (const candidate of here.length > 0 ? sure : new Set([...sure, ...others])) {
    if (yield candidate) return { here, elsewhere: candidate };
  }
  return { here };
}

/** Whether a repair that brings dead code to life, such as a second close, causes no finding and no hang. */
export function causesNoFinding(unit: Unit, candidate: Candidate): boolean {
  const comparison = unit.compare(candidate);
  if (!comparison) return false;
  const { before } = comparison;
  const count = ({ findings }: Analysis): number => findings.filter(({ certain }) => certain).length;
  const isHarmless = (after: Analysis): boolean => count(after) <= count(before) && !addsHang(before, after);
  return holdsToTheEnd(comparison, comparison.after(), isHarmless);
}

export function hasCandidateElsewhere(unit: Unit, finding: Finding, path: string): boolean {
  const { made, senders, receivers, closers } = finding.channel;
  const parties = [...senders, ...receivers, ...closers].flatMap(({ site, calls, spawn }) => [site, spawn, ...calls]);
  const spansFiles = [made, ...parties].some((site) => site && site.file.path !== path);
  return (
    spansFiles &&
    finding.readings.some((reading) => [...unit.candidates(finding, reading)].some(({ file }) => file.path !== path))
  );
}
