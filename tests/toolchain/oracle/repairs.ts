import type { Linter } from "eslint";
import { applyEdits } from "../../../src/model/repair.js";
import { listing } from "./compare.js";
import type { Generated } from "./generate.js";
import { formatAll, vetAll } from "./go.js";
import { describeFault, withRuntime, type Fault } from "./runtime.js";

export interface Repaired {
  readonly original: Generated;
  readonly description: string;
  readonly source: string;
  /** It answers the program's only finding, so nothing should be left to go wrong. */
  readonly isWholeRepair: boolean;
}

/** The program after each suggestion, one at a time. */
export function repairsOf(original: Generated, messages: readonly Linter.LintMessage[]): Repaired[] {
  return messages.flatMap(({ ruleId, line, suggestions = [] }) =>
    suggestions.map(
      ({
        desc,
        fix: {
          range: [start, end],
          text,
        },
      }) => ({
        original,
        description: `${original.name}, ${ruleId} at ${line}: ${desc}`,
        source: applyEdits(original.source, [{ start, end, text }]),
        isWholeRepair: messages.length === 1,
      }),
    ),
  );
}

/** A race or a hang that no channel takes part in may have been there before, and is then not the repair's doing. */
function isInherited(fault: Fault, before: readonly Fault[]): boolean {
  return fault.lines.length === 0 && before.some(({ kind, lines }) => kind === fault.kind && lines.length === 0);
}

/** Describes each repair that is badly formatted, does not compile, displeases `go vet` or fails when run. */
export async function findBadRepairs(repairs: readonly Repaired[], runs: number): Promise<string[]> {
  const originals = [...new Set(repairs.map(({ original }) => original))];
  const sources = [...repairs, ...originals].map(({ source }) => source);
  const indexBefore = ({ original }: Repaired): number => repairs.length + originals.indexOf(original);
  const bad: string[] = [];
  const blame = ({ description, source }: Repaired, harms: readonly string[]): void => {
    if (harms.length > 0) bad.push([description, ...harms, listing(source)].join("\n"));
  };

  const formatted = await formatAll(sources);
  const complaints = await vetAll(sources);
  for (const [index, repair] of repairs.entries()) {
    const added = complaints[index].length > complaints[indexBefore(repair)].length ? complaints[index] : [];
    blame(repair, formatted[index] === repair.source ? added : [...added, "gofmt would change it"]);
  }
  // One program that does not compile would fail the whole build.
  if (bad.length > 0) return bad;

  await withRuntime(sources, ["-race"], async (observe) => {
    for (const [index, repair] of repairs.entries()) {
      const faults = repair.isWholeRepair ? await observe(index, runs) : [];
      const before = faults.length > 0 ? await observe(indexBefore(repair), runs * 20) : [];
      blame(repair, faults.filter((fault) => !isInherited(fault, before)).map(describeFault));
    }
  });
  return bad;
}
