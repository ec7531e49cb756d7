/** The checks that need no model of the program, each as listeners that report the problems of one file. */
import type { TSESLint } from "@typescript-eslint/utils";
import { type FunctionNode, is, isExit, isLoop, keyName, keywordOf, type Node } from "../source/syntax.js";
import type { LocalKnowledge } from "./local-knowledge.js";
import { findMissingReturns, type MissingReturn } from "./missing-return.js";
import { knowledgeOf } from "./typed-knowledge.js";
import { type DeadStretch, findDeadStretches } from "./unreachable.js";

interface Problem<Id extends string> {
  readonly start: number;
  readonly end: number;
  readonly messageId: Id;
  readonly data: Readonly<Record<string, string>>;
}

export interface DeadCodeProblem extends Problem<"afterJump" | "afterEndless" | "afterBranches"> {
  readonly stretch: DeadStretch;
}

export interface MissingReturnProblem extends Problem<"missingValue" | "somePaths"> {
  readonly missing: MissingReturn;
  readonly knowledge: LocalKnowledge;
}

export function unreachableInScript(
  code: TSESLint.SourceCode,
  path: string,
  report: (problem: DeadCodeProblem) => void,
): TSESLint.RuleListener {
  return onProgram(findDeadStretches(code, isTypeScript(path)), (stretch) => {
    let { cause } = stretch;
    while (is(cause, "LabeledStatement")) cause = cause.body;
    report({
      start: stretch.start,
      end: stretch.end,
      messageId: isExit(cause) ? "afterJump" : isLoop(cause) ? "afterEndless" : "afterBranches",
      data: { keyword: keywordOf(code, cause), line: String(cause.loc.start.line) },
      stretch,
    });
  });
}

/** A problem is on the declared type, where the compiler puts it, or else on the closing brace or the bare `return`. */
export function missingReturnsInScript(
  code: TSESLint.SourceCode,
  path: string,
  inferred: boolean,
  report: (problem: MissingReturnProblem) => void,
): TSESLint.RuleListener {
  const knowledge = knowledgeOf(code, isTypeScript(path));
  return onProgram(findMissingReturns(code, knowledge, inferred), (missing) => {
    const { fn, body, bare } = missing;
    const [start, end] = (fn.returnType?.typeAnnotation ?? bare)?.range ?? [body.range[1] - 1, body.range[1]];
    const name = nameOf(fn);
    report({
      start,
      end,
      messageId: fn.returnType ? "missingValue" : "somePaths",
      data: { subject: name ? `\`${name}\`` : "This function" },
      missing,
      knowledge,
    });
  });
}

/** Any listener makes ESLint look up every node, so there is none for a file with nothing to report. */
function onProgram<Found>(found: readonly Found[], report: (each: Found) => void): TSESLint.RuleListener {
  if (found.length === 0) return {};
  return {
    Program() {
      found.forEach(report);
    },
  };
}

function isTypeScript(path: string): boolean {
  // A component may hold either language, and taking it for TypeScript assumes less.
  return !/\.[cm]?jsx?$/.test(path);
}

function nameOf({ id, parent }: FunctionNode): string | undefined {
  let name: Node | null = id;
  if (is(parent, "VariableDeclarator")) name = parent.id;
  else if (is(parent, "MethodDefinition", "PropertyDefinition", "Property") && !parent.computed) name = parent.key;
  return name ? keyName(name) : undefined;
}
