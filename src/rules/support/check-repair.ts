import { analyse } from "../../analysis/index.js";
import type { Analysis, Finding, Reading } from "../../model/finding.js";
import { placeKey, type Site, textOf } from "../../model/place.js";
import type { Program, Root } from "../../model/program.js";
import { applyEdits } from "../../model/repair.js";
import type { Candidate, Unit } from "./unit.js";

const MOST_TRIED = 12;
const MOST_OFFERED = 3;
/** How many roots a check runs. A small program has no more, so all of it is checked. */
const MOST_ROOTS = 12;

export interface Checked {
  /** Repairs of the linted file, the best first. */
  readonly here: readonly Candidate[];
  /** A repair of another file, when the linted one has none. */
  readonly elsewhere?: Candidate | undefined;
}

/**
 * The repairs under which a finding goes away and no other appears.
 * `counts` says which new findings are harm enough to reject a repair.
 */
export function checkedRepairs(
  unit: Unit,
  finding: Finding,
  reading: Reading,
  counts: (finding: Finding) => boolean,
): Checked {
  const works = checker(unit, finding, counts);
  const here: Candidate[] = [];
  const others: Candidate[] = [];
  let tried = 0;
  for (const candidate of distinctCandidates(unit, finding, reading)) {
    if (candidate.file.path !== reading.at.site.file.path) others.push(candidate);
    else if (++tried <= MOST_TRIED && works(candidate)) here.push(candidate);
    if (tried === MOST_TRIED || here.length === MOST_OFFERED) break;
  }
  return { here, elsewhere: here.length === 0 ? others.slice(0, MOST_TRIED).find(works) : undefined };
}

/** The defect is the same whichever rule reports it, so the repairs of every reading apply. */
function* distinctCandidates(unit: Unit, finding: Finding, reported: Reading): Iterable<Candidate> {
  const results = new Set<string>();
  for (const reading of new Set([reported, ...finding.readings])) {
    for (const candidate of unit.candidates(finding, reading)) {
      const result = applyEdits(candidate.file.text, candidate.edits);
      if (!results.has(result)) yield candidate;
      results.add(result);
    }
  }
}

function checker(
  unit: Unit,
  target: Finding,
  counts: (finding: Finding) => boolean,
): (candidate: Candidate) => boolean {
  const baselines = new Map<string, Analysis>();
  return (candidate) => {
    const revised = unit.revise(candidate);
    if (!revised) return false;
    const skipped = skippedRoots(unit.program, target, candidate);
    const narrow = (program: Program): Program => ({
      ...program,
      roots: program.roots.filter((root) => !skipped.has(rootKey(root))),
    });
    const scope = [...skipped].join();
    const before = baselines.get(scope) ?? (skipped.size === 0 ? unit.analysis : analyse(narrow(unit.program)));
    baselines.set(scope, before);
    const after = analyse(narrow(revised));

    const left = distinctDefects(before.findings);
    return (
      removeOne(left, defectKey(target)) &&
      distinctDefects(after.findings.filter((found) => counts(found) || defectKey(found) === defectKey(target))).every(
        (key) => removeOne(left, key),
      ) &&
      !hidesChannel(candidate, after) &&
      !runsOutOfBudget(before, after, target, revised)
    );
  };
}

/** Whether the silence after a repair comes from handing a channel to code that cannot be seen. */
function hidesChannel({ file }: Candidate, after: Analysis): boolean {
  // A run that now gets past the fault may reach more escapes, but those were in the code already.
  return after.escapes.some((site) => site.file.path === file.path && !file.text.includes(headOf(site)));
}

/** Whether the silence after a repair comes from a root that was not explored to the end. */
function runsOutOfBudget(before: Analysis, after: Analysis, { root }: Finding, revised: Program): boolean {
  if (after.statistics.rootsCut > before.statistics.rootsCut) return true;
  if (after.statistics.rootsCut === 0 || !root) return false;
  const roots = revised.roots.filter((other) => rootKey(other) === rootKey(root));
  return analyse({ ...revised, roots }).statistics.rootsCut > 0;
}

/**
 * The roots that a check leaves out. It keeps those nearest to the change: the finding's own, those that are edited,
 * and those that name a function of the faulty run.
 */
function skippedRoots({ roots }: Program, finding: Finding, { file, edits }: Candidate): Set<string> {
  if (roots.length <= MOST_ROOTS) return new Set();
  const { senders, receivers, closers } = finding.channel;
  const routines = [finding.readings[0].at, ...senders, ...receivers, ...closers].map((party) => party.routine);
  const names = new Set(routines.flatMap(({ name }) => name?.split(".").at(-1) ?? []));
  const isEdited = ({ routine: { place } }: Root): boolean =>
    place.file.path === file.path && edits.some(({ start, end }) => start <= place.end && place.start <= end);
  const isCaller = ({ routine }: Root): boolean => {
    const text = textOf(routine.place);
    return [...names].some((name) => text.includes(`${name}(`));
  };
  const nearest = new Set([
    ...(finding.root ? [finding.root] : []),
    ...roots.filter(isEdited),
    ...roots.filter(isCaller),
  ]);
  const kept = new Set([...nearest].slice(0, MOST_ROOTS).map(rootKey));
  return new Set(roots.map(rootKey).filter((key) => !kept.has(key)));
}

/** Repairs move and indent code, so roots and defects are matched across one by their names and text. */
function rootKey({ kind, routine }: Root): string {
  return `${kind} ${routine.place.file.path} ${routine.name ?? ""}`;
}

function defectKey({ readings: [{ kind, at }] }: Finding): string {
  return `${kind} ${at.site.file.path} ${headOf(at.site)}`;
}

/** The first line, which indenting does not change. */
function headOf(site: Site): string {
  return textOf(site).replace(/\r?\n.*/s, "");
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
