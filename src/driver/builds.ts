import type { Analysis, Finding } from "../model/finding.js";
import { placeKey } from "../model/place.js";
import type { Comparison, Unit } from "../repairs/unit.js";

/** One build of a Go package. */
export interface Build {
  readonly unit: Unit;
  readonly paths: readonly string[];
}

/** Several builds as one unit. A fault in any of them is a finding, and a repair must harm none of them. */
export function acrossBuilds(builds: readonly Build[]): Unit | undefined {
  const [first, second] = builds;
  if (!first || !second) return first?.unit;
  const unitWith = (finding: Finding): Unit =>
    (builds.find(({ unit }) => unit.analysis.findings.includes(finding)) ?? first).unit;
  return {
    ...first.unit,
    analysis: merged(builds.map(({ unit }) => unit.analysis)),
    candidates: (finding, reading) => unitWith(finding).candidates(finding, reading),
    compare(candidate, finding) {
      const comparisons = builds.map(({ unit, paths }): Comparison | undefined =>
        paths.includes(candidate.file.path)
          ? unit.compare(candidate, finding)
          : { before: untouched(unit), after: () => untouched(unit) },
      );
      if (!comparisons.every((each) => each !== undefined)) return undefined;
      return {
        before: merged(comparisons.map(({ before }) => before)),
        after: (effort) => merged(comparisons.map((each) => each.after(effort))),
      };
    },
  };
}

/** A build that lacks the edited file needs no search, so it does not matter that one was cut. */
function untouched({ analysis }: Unit): Analysis {
  return { ...analysis, cut: [] };
}

/** The statistics are those of the first build, which is the most ordinary one. */
function merged(analyses: readonly Analysis[]): Analysis {
  return analyses.reduce((all, next) => {
    const known = new Set(all.findings.map(keyOf));
    return {
      ...all,
      findings: [...all.findings, ...next.findings.filter((finding) => !known.has(keyOf(finding)))],
      subsumed: [...all.subsumed, ...next.subsumed],
      cut: [...all.cut, ...next.cut],
      escapes: [...all.escapes, ...next.escapes],
      hangs: [...all.hangs, ...next.hangs],
    };
  });
}

function keyOf({ readings: [{ kind, at }], certain }: Finding): string {
  return `${kind} ${placeKey(at.site)} ${String(certain)}`;
}
