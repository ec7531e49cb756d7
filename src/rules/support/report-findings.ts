import { firstLineOf, type Language, lineOf, namesOf } from "../../diagnose/wording.js";
import { publish, timed } from "../../driver/observer.js";
import type { Finding, FindingKind, Reading } from "../../model/finding.js";
import { placeKey, positionOf } from "../../model/place.js";
import { checkedRepairs, hasCandidateElsewhere } from "../../repairs/check.js";
import { IndependentFindings } from "../../repairs/independence.js";
import { ELSEWHERE, isChoice } from "../../repairs/message-ids.js";
import type { Candidate, Unit } from "../../repairs/unit.js";
import { type Context, isGo, pathOf, report, type SourceCode } from "./rule.js";
import { readSettings } from "./settings.js";
import { adviceOf } from "./suggestions.js";
import { unitOf } from "./unit.js";

/** Findings that are a matter of taste, so that a repair may cause one when its rule is off. */
const MINOR: readonly FindingKind[] = ["uncancellable-send", "unjoined-goroutine"];

export type MessageChooser<Id extends string> = (reading: Reading, language: Language, finding: Finding) => Id;

interface Reporter {
  readonly context: Context;
  readonly choose: MessageChooser<string>;
  readonly possible: boolean;
}

type Reporters = ReadonlyMap<FindingKind, Reporter>;

interface Claim {
  readonly finding: Finding;
  readonly reading: Reading;
  readonly reporter: Reporter;
}

const waiting = new WeakMap<SourceCode, Map<FindingKind, Reporter>>();

/** Notes that a rule is on for the file being linted. */
export function enlist(kind: FindingKind, reporter: Reporter): void {
  const { sourceCode } = reporter.context;
  waiting.set(sourceCode, (waiting.get(sourceCode) ?? new Map<FindingKind, Reporter>()).set(kind, reporter));
}

/** Analyses the file and reports for all the rules that have enlisted. Later calls in the same run do nothing. */
export function reportFindings(context: Context): void {
  const { sourceCode } = context;
  const reporters = waiting.get(sourceCode);
  if (!reporters) return;
  waiting.delete(sourceCode);

  const path = pathOf(context);
  const unit = unitOf(
    context,
    [...reporters.values()].some(({ possible }) => possible),
  );
  if (!unit) return;
  publish({ kind: "analysis", path, unit });

  const { suggestions = true } = readSettings(context.settings);
  const claims = claimsIn(path, unit, reporters).filter(
    ({ reading, reporter }) => !(isGo(sourceCode) && sourceCode.isSilenced(reporter.context.id, reading.at.site.start)),
  );
  // With no suggestions wanted, a check matters only if the message could point to a repair in another file.
  const wanted = claims
    .map(({ finding }) => finding)
    .filter((finding) => suggestions || hasCandidateElsewhere(unit, finding, path));
  const checked = timed("repair", () =>
    checkedRepairs(unit, wanted, (other) => isHarm(other, reporters), path, suggestions ? "all" : "best"),
  );
  const fixed = new IndependentFindings();
  for (const claim of claims) {
    const { here = [], elsewhere } = checked.get(claim.finding) ?? {};
    // Of repairs that could interfere, one is applied in each pass of --fix.
    const postponeFix = !fixed.admits(claim.finding);
    if (!postponeFix && here.some(({ id }) => !isChoice(id))) fixed.add(claim.finding);
    reportClaim(claim, here, elsewhere, postponeFix);
  }
}

/** The findings to report in a file, in source order. Of several for one rule and place, a certain one wins. */
function claimsIn(path: string, unit: Unit, reporters: Reporters): Claim[] {
  const claims = new Map<string, Claim>();
  for (const finding of unit.analysis.findings.toSorted((a, b) => Number(b.certain) - Number(a.certain))) {
    const claim = claimOf(finding, reporters);
    if (claim?.reading.at.site.file.path !== path) continue;
    const key = `${claim.reading.kind} ${placeKey(claim.reading.at.site)}`;
    if (!claims.has(key)) claims.set(key, claim);
  }
  return [...claims.values()].sort((a, b) => a.reading.at.site.start - b.reading.at.site.start);
}

/** The most specific reading whose rule is on. */
function claimOf(finding: Finding, reporters: Reporters): Claim | undefined {
  for (const reading of finding.readings) {
    const reporter = reporters.get(reading.kind);
    if (reporter && (finding.certain || reporter.possible)) return { finding, reading, reporter };
  }
  return undefined;
}

function isHarm(finding: Finding, reporters: Reporters): boolean {
  const serious = finding.certain && finding.readings.some(({ kind }) => !MINOR.includes(kind));
  return serious || claimOf(finding, reporters) !== undefined;
}

function reportClaim(
  { finding, reading, reporter: { context, choose } }: Claim,
  repairs: readonly Candidate[],
  elsewhere: Candidate | undefined,
  postponeFix: boolean,
): void {
  const { start, file } = reading.at.site;
  // A call that holds a whole function would be underlined for pages.
  const end = start + firstLineOf(reading.at.site).length;
  const language = isGo(context.sourceCode) ? "go" : "typescript";
  report(context, {
    start,
    end,
    messageId: choose(reading, language, finding) + (elsewhere ? ELSEWHERE : ""),
    data: { ...namesOf(finding, reading, language), ...(elsewhere && pointerTo(elsewhere, file.path)) },
    repairs,
    elsewhere,
    postponeFix,
  });
  publish({
    kind: "finding",
    path: file.path,
    message: { ruleId: context.id, ...positionOf(reading.at.site) },
    finding,
  });
}

function pointerTo(repair: Candidate, shownIn: string): Record<string, string> {
  const { file, edits } = repair;
  const start = Math.max(...edits.map((edit) => edit.start));
  const advice = adviceOf(repair);
  return {
    repairLine: lineOf({ file, start, end: start }, shownIn),
    repair: advice.charAt(0).toLowerCase() + advice.slice(1),
  };
}
