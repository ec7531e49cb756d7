/** Runs the analysis on candidate repairs, many at a time where they cannot interfere. */
import type { Analysis, Finding } from "../model/finding.js";
import { contains, type Place } from "../model/place.js";
import { IndependentFindings, placesOf } from "./independence.js";
import { MergedEdits } from "./merge.js";
import type { Candidate, Comparison, Unit } from "./unit.js";
import { addsHang, cures, type Findings, type Harm, hidesChannel } from "./verdict.js";

/** How many times the usual budget the searches of a check get between them, when that was not enough. */
const EFFORT_WHEN_CUT = 16;
const LEAST_EFFORT = 2;
/** A check reads the whole file again. From this many on, the candidates of independent findings share one. */
const FEWEST_CHECKED_TOGETHER = 6;

export interface Trial {
  readonly finding: Finding;
  readonly candidate: Candidate;
}

/** Those under which the finding goes and nothing else comes. */
export function passingTrials(unit: Unit, trials: readonly Trial[], isHarm: Harm): Trial[] {
  return batchesOf(trials).flatMap((batch) => passing(unit, batch, isHarm));
}

function batchesOf(trials: readonly Trial[]): Trial[][] {
  if (trials.length < FEWEST_CHECKED_TOGETHER) return trials.map((trial) => [trial]);
  const batches: { path: string; trials: Trial[]; findings: IndependentFindings; edits: MergedEdits }[] = [];
  for (const trial of trials) {
    const { finding, candidate } = trial;
    const { path } = candidate.file;
    let batch = batches.find(
      (each) => each.path === path && each.findings.admits(finding) && each.edits.add(candidate.edits),
    );
    if (!batch) {
      batch = { path, trials: [], findings: new IndependentFindings(), edits: new MergedEdits() };
      batch.edits.add(candidate.edits);
      batches.push(batch);
    }
    batch.trials.push(trial);
    batch.findings.add(finding);
  }
  return batches.map((batch) => batch.trials);
}

/**
 * The trials of a batch that work. Only a comparison with nothing wrong in it passes any. After another, those whose
 * own functions show the fault are dropped, or else the batch is halved.
 */
function passing(unit: Unit, batch: readonly Trial[], isHarm: Harm): readonly Trial[] {
  const [first, second] = batch;
  if (!first) return [];
  const merged = new MergedEdits();
  for (const { candidate } of batch) merged.add(candidate.edits);
  const candidate = { ...first.candidate, edits: merged.edits };
  const targets = batch.map(({ finding }) => finding);

  const comparison = unit.compare(candidate, second ? undefined : first.finding);
  let rest = batch;
  if (comparison) {
    const { before } = comparison;
    const works = (after: Analysis): boolean =>
      cures(before, after, targets, isHarm) && !addsHang(before, after) && !hidesChannel(candidate, after);
    const after = comparison.after();
    if (holdsToTheEnd(comparison, after, works)) return batch;
    const moved = (site: Place): Place => {
      const start = site.file.path === candidate.file.path ? merged.originOf(site.start) : site.start;
      return { file: site.file, start, end: start };
    };
    const [earlier, later] = [locate(before, (site) => site), locate(after, moved)];
    rest = batch.filter(({ finding }) =>
      cures(earlier(placesOf(finding)), later(placesOf(finding)), [finding], isHarm),
    );
  }
  if (!second) return [];
  const half = batch.length >> 1;
  const parts = rest.length < batch.length ? [rest] : [batch.slice(0, half), batch.slice(half)];
  return parts.flatMap((part) => passing(unit, part, isHarm));
}

/** Gives a way to pick the findings that are reported within some places. */
function locate(
  { findings, subsumed }: Analysis,
  placeOf: (site: Place) => Place,
): (places: readonly Place[]) => Findings {
  const sites = new Map([...findings, ...subsumed].map((each) => [each, placeOf(each.readings[0].at.site)]));
  return (places) => {
    const isWithin = (finding: Finding): boolean =>
      places.some((place) => contains(place, sites.get(finding) ?? place));
    return { findings: findings.filter(isWithin), subsumed: subsumed.filter(isWithin) };
  };
}

/** The silence of a search that was cut may be the budget's doing, so it must run to its end with a larger one. */
export function holdsToTheEnd(comparison: Comparison, after: Analysis, works: (after: Analysis) => boolean): boolean {
  if (!works(after)) return false;
  if (after.cut.length === 0) return true;
  const longer = comparison.after(Math.max(LEAST_EFFORT, EFFORT_WHEN_CUT / after.cut.length));
  return longer.cut.length === 0 && works(longer);
}
