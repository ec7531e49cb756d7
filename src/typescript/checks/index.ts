/** The checks that need no model of the program, each as listeners that report the problems of one file. */
import type { TSESLint } from "@typescript-eslint/utils";
import type { Repair } from "../../model/repair.js";
import { Source } from "../../repairs/typescript/editing/source.js";
import { type FunctionNode, is, isExit, isLoop, keyName, type Node } from "../../repairs/typescript/editing/syntax.js";
import { findMissingReturns, type MissingReturn } from "./missing-return.js";
import { type DeadCodeRepairId, keywordOf, repairDeadCode, repairEnding } from "../../repairs/typescript/flow.js";
import { knowledgeOf } from "./typed-knowledge.js";
import { mayHaveDeadCode, watchForDeadCode } from "./unreachable.js";

type Reporter<Id extends string, RepairId extends string> = (problem: {
  readonly start: number;
  readonly end: number;
  readonly messageId: Id;
  readonly data: Readonly<Record<string, string>>;
  readonly repairs: readonly Repair<RepairId>[];
}) => void;

export function unreachableInScript(
  code: TSESLint.SourceCode,
  path: string,
  report: Reporter<"afterJump" | "afterEndless" | "afterBranches", DeadCodeRepairId>,
): TSESLint.RuleListener {
  if (!mayHaveDeadCode(code)) return {};
  let source: Source | undefined;
  return watchForDeadCode((stretch) => {
    let { cause } = stretch;
    while (is(cause, "LabeledStatement")) cause = cause.body;
    report({
      start: stretch.start,
      end: stretch.end,
      messageId: isExit(cause) ? "afterJump" : isLoop(cause) ? "afterEndless" : "afterBranches",
      data: { keyword: keywordOf(code, cause), line: String(cause.loc.start.line) },
      repairs: repairDeadCode((source ??= new Source(code, path)), stretch),
    });
  });
}

/** A problem is on the declared type, where the compiler puts it, or else on the closing brace or the bare `return`. */
export function missingReturnsInScript(
  code: TSESLint.SourceCode,
  path: string,
  inferred: boolean,
  report: Reporter<"missingValue" | "somePaths", "addReturn" | "addThrow">,
): TSESLint.RuleListener {
  const knowledge = knowledgeOf(code, /\.[cm]?tsx?$/.test(path));
  const found = findMissingReturns(code, knowledge, inferred);
  if (found.length === 0) return {};
  const source = new Source(code, path);
  const reportMissing = (missing: MissingReturn): void => {
    const { fn, body, bare } = missing;
    const [start, end] = (fn.returnType?.typeAnnotation ?? bare)?.range ?? [body.range[1] - 1, body.range[1]];
    const name = nameOf(fn);
    report({
      start,
      end,
      messageId: fn.returnType ? "missingValue" : "somePaths",
      data: { subject: name ? `\`${name}\`` : "This function" },
      repairs: repairEnding(source, missing, knowledge),
    });
  };
  return {
    Program() {
      found.forEach(reportMissing);
    },
  };
}

function nameOf({ id, parent }: FunctionNode): string | undefined {
  let name: Node | null = id;
  if (is(parent, "VariableDeclarator")) name = parent.id;
  else if (is(parent, "MethodDefinition", "PropertyDefinition", "Property") && !parent.computed) name = parent.key;
  return name ? keyName(name) : undefined;
}
