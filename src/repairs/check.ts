import { isDeepStrictEqual } from "node:util";
import type { Analysis, Finding } from "../model/finding.js";
import { placeKey } from "../model/place.js";
import { applyEdits } from "../model/repair.js";
import type { Candidate, Unit } from "./unit.js";
import { firstLineOf } from "../diagnose/wording.js";

const MOST_TRIED = 12;
const MOST_OFFERED = 3;
/** How many times the usual budget a check gets when that was not enough. */
const EFFORT_WHEN_CUT = 4;

export interface Checked {
  /** Repairs of the linted file, the best first. */
  readonly here: readonly Candidate[];
  /** A repair of another file, when the linted one has none. */
  readonly elsewhere?: Candidate | undefined;
}

/**
 * The repairs under which a finding goes away and no other appears.
 * `path` is the linted file, and `counts` says which new findings are harm enough to reject a repair.
 */
export function checkedRepairs(
  unit: Unit,
  finding: Finding,
  counts: (finding: Finding) => boolean,
  path: string,
): Checked {
  const works = checker(unit, finding, counts);
  const seen = new Set<string>();
  const here: Candidate[] = [];
  const others: Candidate[] = [];
  // The defect is the same whichever rule reports it, and its most specific reading has the best repairs.
  for (const reading of finding.readings) {
    for (const candidate of unit.candidates(finding, reading)) {
      const result = applyEdits(candidate.file.text, candidate.edits);
      // Variants of one repair have one description, so only the first that works is offered.
      const isVariant = here.some(({ id, data }) => id === candidate.id && isDeepStrictEqual(data, candidate.data));
      if (seen.has(result) || isVariant) continue;
      seen.add(result);
      if (candidate.file.path !== path) others.push(candidate);
      else if (works(candidate)) here.push(candidate);
      if (seen.size >= MOST_TRIED || here.length === MOST_OFFERED) break;
    }
    if (here.length > 0 || seen.size >= MOST_TRIED) break;
  }
  return { here, elsewhere: here.length === 0 ? others.find(works) : undefined };
}

/** Whether a repair that brings dead code to life, such as a second close, causes no channel finding. */
export function causesNoFinding(unit: Unit, candidate: Candidate): boolean {
  const comparison = unit.compare(candidate);
  const count = ({ findings }: Analysis): number => findings.filter(({ certain }) => certain).length;
  return comparison !== undefined && count(comparison.after()) <= count(comparison.before);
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

function checker(
  unit: Unit,
  target: Finding,
  counts: (finding: Finding) => boolean,
): (candidate: Candidate) => boolean {
  return (candidate) => {
    const comparison = unit.compare(candidate, target);
    if (!comparison) return false;
    const { before } = comparison;
    const passes = (after: Analysis): boolean =>
      improves(before, after, target, counts) && !hidesChannel(candidate, after);
    const after = comparison.after();
    if (!passes(after)) return false;
    if (after.statistics.rootsCut === 0) return true;
    // The silence may be the budget's doing. With more of it, the roots that used to be completed must be again.
    const longer = comparison.after(EFFORT_WHEN_CUT);
    return passes(longer) && longer.statistics.rootsCut <= before.statistics.rootsCut;
  };
}

/** Whether the target is gone, and every defect that is left was there before, reported or behind another's report. */
function improves(before: Analysis, after: Analysis, target: Finding, counts: (finding: Finding) => boolean): boolean {
  const known = distinctDefects([...before.findings, ...before.subsumed.filter((hidden) => isApart(hidden, target))]);
  // A defect that has only become uncertain is not gone, unless it now takes a made-up caller.
  const remains = (found: Finding): boolean =>
    found.root?.kind !== "scenario" && defectKey(found) === defectKey(target);
  const left = [...after.findings.filter(counts), ...[...after.findings, ...after.subsumed].filter(remains)];
  return removeOne(known, defectKey(target)) && distinctDefects(left).every((key) => removeOne(known, key));
}

/**
 * One report stands for all that goes wrong with its channel, so its repair must clear all of it. The exception is a
 * loop that can also leave early: no close can help the sender that it then abandons.
 */
function isApart(hidden: Finding, target: Finding): boolean {
  const [one, other] = [hidden.channel.made, target.channel.made];
  const leavesEarly = target.readings[0].kind === "unclosed-range" && hidden.readings[0].kind === "leaked-sender";
  return leavesEarly || (one !== undefined && other !== undefined && placeKey(one) !== placeKey(other));
}

/** Whether the silence after a repair comes from handing a channel to code that cannot be seen. */
function hidesChannel({ file }: Candidate, after: Analysis): boolean {
  // A run that now gets past the fault may reach more escapes, but those were in the code already.
  return after.escapes.some((site) => site.file.path === file.path && !file.text.includes(firstLineOf(site)));
}

/** Repairs move and indent code, so defects are matched across one by their text. */
function defectKey({ readings: [{ kind, at }] }: Finding): string {
  return `${kind} ${at.site.file.path} ${firstLineOf(at.site)}`;
}

/** One key for each report that the findings would give. */
function distinctDefects(findings: readonly Finding[]): string[] {
  const byReport = new Map<string, string>();
  for (const finding of findings) {
    const [{ kind, at }] = finding.readings;
    byReport.set(`${kind} ${placeKey(at.site)}`, defectKey(finding));
  }
  return [...byReport.values()];
}

function removeOne(keys: string[], key: string): boolean {
  const index = keys.indexOf(key);
  if (index >= 0) keys.splice(index, 1);
  return index >= 0;
}
