/** Whether a repair works, as told by the analyses before and after it. */
import { firstLineOf } from "../diagnose/wording.js";
import type { Analysis, Finding } from "../model/finding.js";
import { contains, placeKey, type Site } from "../model/place.js";
import type { Candidate } from "./unit.js";

/** Which new findings are harm enough to reject a repair. */
export type Harm = (finding: Finding) => boolean;

/** Whether the targets are gone, and every defect that is left was there before, reported or behind another's report. */
export function cures(before: Findings, after: Findings, targets: readonly Finding[], isHarm: Harm): boolean {
  const apart = before.subsumed.filter((hidden) => targets.every((target) => isApart(hidden, target)));
  const known = distinctDefects([...before.findings, ...apart]);
  const keys = new Set(targets.map(defectKey));
  // A defect that has only become uncertain is not gone, unless it now takes a made-up caller and did not before.
  const remains = (found: Finding): boolean =>
    keys.has(defectKey(found)) && (!needsMadeUpCaller(found) || targets.some(needsMadeUpCaller));
  const left = [...after.findings.filter(isHarm), ...[...after.findings, ...after.subsumed].filter(remains)];
  const isKnown = [...targets.map(defectKey), ...distinctDefects(left)].every((key) => removeOne(known, key));
  return isKnown && !closesTooEarly(before, after);
}

/** A send that a cancel could already make fail would hide that the repair's own close now does so too. */
function closesTooEarly(before: Findings, after: Findings): boolean {
  const keysIn = ({ findings, subsumed }: Findings): string[] =>
    [...findings, ...subsumed]
      .filter(({ certain, readings: [{ kind, cause }] }) => certain && kind === "send-after-close" && cause === "close")
      .map(defectKey);
  const cancelled = before.findings.filter(({ readings }) => readings[0].cause === "cancel").map(defectKey);
  return keysIn(after).some((key) => cancelled.includes(key) && !keysIn(before).includes(key));
}

export type Findings = Pick<Analysis, "findings" | "subsumed">;

function needsMadeUpCaller({ root }: Finding): boolean {
  return root?.kind === "scenario";
}

/** Whether some task now waits for ever on a lock or a wait group, where none did. No rule reports that. */
export function addsHang(before: Analysis, after: Analysis): boolean {
  const keyOf = (site: Site): string => `${site.file.path} ${firstLineOf(site)}`;
  const known = before.hangs.map(keyOf);
  return !after.hangs.every((site) => removeOne(known, keyOf(site)));
}

/**
 * One report stands for all that goes wrong with its channel, so its repair must clear all of it. There are two
 * exceptions. No close can help the sender that a loop abandons by leaving early. And a stop that can run twice is a
 * fault of its own, whatever other functions send after it.
 */
function isApart(hidden: Finding, target: Finding): boolean {
  const [one, other] = [hidden.channel.made, target.channel.made];
  const leavesEarly = target.readings[0].kind === "unclosed-range" && hidden.readings[0].kind === "leaked-sender";
  const [{ kind, at, other: first }] = target.readings;
  const stopsTwice = kind === "double-close" && first?.routine === at.routine;
  const [late] = hidden.readings;
  const isLateSend =
    late.kind === "send-after-close" && !contains(at.routine.place, late.at.site) && at.routine.name !== undefined;
  return (
    leavesEarly ||
    (stopsTwice && isLateSend) ||
    (one !== undefined && other !== undefined && placeKey(one) !== placeKey(other))
  );
}

/** Whether the silence after a repair comes from handing a channel to code that cannot be seen. */
export function hidesChannel({ file }: Candidate, after: Analysis): boolean {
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
