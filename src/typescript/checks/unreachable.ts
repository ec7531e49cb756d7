import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { statementsIn } from "../source/syntax.js";
import { completionBySyntax } from "./completion.js";
import { codeUnitsOf, isInert, statementsOf } from "./statements.js";

/** The rest of a list of statements, which cannot run. */
export interface DeadStretch {
  /** Without the hoisted declarations, which may stand between them. */
  readonly statements: readonly TSESTree.Node[];
  readonly start: number;
  readonly end: number;
  /** The statement before them, which never goes on to the next. */
  readonly cause: TSESTree.Node;
}

/** In source order. One inside another is left out. */
export function findDeadStretches(code: TSESLint.SourceCode, isTypeScript: boolean): DeadStretch[] {
  const goesOn = completionBySyntax(isTypeScript);
  const stretches = codeUnitsOf(code)
    .flatMap(statementsOf)
    .flatMap((cause): DeadStretch[] => {
      const siblings = statementsIn(cause.parent) ?? [];
      if (!siblings.length || siblings.at(-1) === cause || goesOn(cause)) return [];
      const statements = siblings.slice(siblings.indexOf(cause) + 1).filter((sibling) => !isInert(sibling));
      const [first, last] = [statements[0], statements.at(-1)];
      return first && last ? [{ statements, start: first.range[0], end: last.range[1], cause }] : [];
    });
  let reportedUntil = 0;
  return stretches
    .sort((a, b) => a.start - b.start)
    .filter(({ start, end }) => start >= reportedUntil && (reportedUntil = end) > 0);
}
