/** Adds repairs to the problems that the checks of control flow find in one Go file. */
import type { DeadCodeProblem, MissingReturnProblem, OneWayProblem } from "../../../go/checks/index.js";
import { packageWideScope } from "../../../go/checks/scopes.js";
import type { GoFile } from "../../../go/packages/index.js";
import type { Repair } from "../../../model/repair.js";
import { type DeadCodeRepair, repairDeadCode } from "./dead-code.js";
import { type EndingRepair, repairEnding } from "./ending.js";
import { holdingLastUses } from "./last-uses.js";
import { narrow } from "./narrowing.js";

type Repaired<Problem, Kind extends Repair> = Problem & {
  readonly repairs: readonly Kind[];
  readonly postponeFix?: boolean;
};

/** The first `most` problems get repairs. */
export function withDeadCodeRepairs(
  file: GoFile,
  problems: readonly DeadCodeProblem[],
  most: number,
): Repaired<DeadCodeProblem, DeadCodeRepair>[] {
  if (problems.length === 0 || most === 0) return problems.map((problem) => ({ ...problem, repairs: [] }));
  const scope = packageWideScope(file);
  const stretches = problems.map(({ stretch }) => stretch);
  const [, ...entangled] = stretches.length > 1 ? holdingLastUses(scope, stretches) : [];
  return problems.map((problem, index) => ({
    ...problem,
    repairs: index < most ? repairDeadCode(scope, problem.stretch) : [],
    postponeFix: index < most && entangled.includes(problem.stretch),
  }));
}

export function withEndingRepairs(
  file: GoFile,
  problems: readonly MissingReturnProblem[],
): Repaired<MissingReturnProblem, EndingRepair>[] {
  return problems.map((problem) => ({
    ...problem,
    repairs: repairEnding(packageWideScope(file), problem.missing),
  }));
}

export function withNarrowingRepairs(
  file: GoFile,
  problems: readonly OneWayProblem[],
): Repaired<OneWayProblem, Repair<"narrow">>[] {
  const all = problems.map(({ parameter }) => parameter);
  return problems.map((problem) => ({
    ...problem,
    get repairs() {
      return narrow(packageWideScope(file, { tests: true }), problem.parameter, all);
    },
  }));
}
