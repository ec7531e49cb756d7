/** The checks that need no model of the program, each as the problems that it finds in one file. */
import { positionOf } from "../../model/place.js";
import type { GoFile } from "../packages/index.js";
import type { Span, Stmt } from "../syntax/ast.js";
import { findOneWayParameters, type OneWayParameter } from "./directions.js";
import { findMissingReturns, type MissingReturn } from "./missing-return.js";
import { flowScope, packageWideScope } from "./scopes.js";
import { hasTwoWayParameter } from "./signatures.js";
import { type DeadStretch, findUnreachable } from "./unreachable.js";

export { findMissingReturns, findUnreachable };

interface Problem<Id extends string> extends Span {
  readonly messageId: Id;
  readonly data: Readonly<Record<string, string>>;
}

export interface DeadCodeProblem extends Problem<DeadCause> {
  readonly stretch: DeadStretch;
}

export interface MissingReturnProblem extends Problem<"missingReturn"> {
  readonly missing: MissingReturn;
}

export interface OneWayProblem extends Problem<"onlySends" | "onlyReceives"> {
  readonly parameter: OneWayParameter;
}

export function unreachableInGo(file: GoFile): DeadCodeProblem[] {
  return findUnreachable(flowScope(file)).map((stretch) => ({
    start: stretch.start,
    end: stretch.end,
    ...explain(file, stretch.cause),
    stretch,
  }));
}

type DeadCause = "afterJump" | "afterEndless" | "afterBranches";

function explain({ source }: GoFile, cause: Stmt): Pick<Problem<DeadCause>, "messageId" | "data"> {
  while (cause.type === "LabeledStmt") cause = cause.stmt;
  const keyword =
    cause.type === "ExprStmt" ? "panic" : (/^\w+/.exec(source.text.slice(cause.start, cause.end))?.[0] ?? "{");
  const line = String(positionOf({ file: source, start: cause.start, end: cause.end }).line);
  const endless = cause.type === "ForStmt" || (cause.type === "SelectStmt" && cause.body.list.length === 0);
  const jumps = cause.type === "ReturnStmt" || cause.type === "BranchStmt" || cause.type === "ExprStmt";
  return { messageId: jumps ? "afterJump" : endless ? "afterEndless" : "afterBranches", data: { keyword, line } };
}

/** Each is on the closing brace, where the compiler puts it. */
export function missingReturnsInGo(file: GoFile): MissingReturnProblem[] {
  return findMissingReturns(flowScope(file)).map((missing) => ({
    start: missing.body.end - 1,
    end: missing.body.end,
    messageId: "missingReturn",
    data: { subject: missing.fn.type === "FuncDecl" ? `\`${missing.fn.name.name}\`` : "This function" },
    missing,
  }));
}

export function oneWayParametersInGo(file: GoFile): OneWayProblem[] {
  if (!file.tree.functions.some(hasTwoWayParameter)) return [];
  const scope = packageWideScope(file, { tests: true });
  return findOneWayParameters(scope).map((parameter) => ({
    start: parameter.name.start,
    end: parameter.name === parameter.field.names.at(-1) ? parameter.chan.end : parameter.name.end,
    messageId: parameter.direction === "send" ? "onlySends" : "onlyReceives",
    data: { channel: parameter.name.name },
    parameter,
  }));
}
