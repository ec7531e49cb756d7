/** The checks that need no model of the program, each as the problems that it finds in one file. */
import { positionOf } from "../../model/place.js";
import type { Repair } from "../../model/repair.js";
import type { GoFile } from "../packages/index.js";
import type { Span, Stmt } from "../syntax/ast.js";
import { findOneWayParameters } from "./directions.js";
import { findMissingReturns } from "./missing-return.js";
import { repairDeadCode } from "../../repairs/go/flow/dead-code.js";
import { repairEnding } from "../../repairs/go/flow/ending.js";
import { holdingLastUses } from "../../repairs/go/flow/last-uses.js";
import { narrow } from "../../repairs/go/flow/narrowing.js";
import { flowScope, packageWideScope } from "./scopes.js";
import { hasTwoWayParameter } from "./signatures.js";
import { findUnreachable } from "./unreachable.js";

export { findMissingReturns, findUnreachable };

/** Each repair reads the whole file again. Problems beyond this many get theirs once earlier ones are repaired. */
const MOST_REPAIRED = 100;

interface Problem<Id extends string, RepairId extends string> extends Span {
  readonly messageId: Id;
  readonly data: Readonly<Record<string, string>>;
  readonly repairs: readonly Repair<RepairId>[];
  readonly postponeFix?: boolean;
}

export function unreachableInGo(file: GoFile): Problem<DeadCause, "labelBreak" | "moveBefore" | "remove">[] {
  const stretches = findUnreachable(flowScope(file));
  if (stretches.length === 0) return [];
  const scope = packageWideScope(file);
  const [, ...entangled] = stretches.length > 1 ? holdingLastUses(scope, stretches) : [];
  return stretches.map((stretch, index) => ({
    start: stretch.start,
    end: stretch.end,
    ...explain(file, stretch.cause),
    repairs: index < MOST_REPAIRED ? repairDeadCode(scope, stretch) : [],
    postponeFix: entangled.includes(stretch),
  }));
}

type DeadCause = "afterJump" | "afterEndless" | "afterBranches";

function explain({ source }: GoFile, cause: Stmt): Pick<Problem<DeadCause, never>, "messageId" | "data"> {
  while (cause.type === "LabeledStmt") cause = cause.stmt;
  const keyword =
    cause.type === "ExprStmt" ? "panic" : (/^\w+/.exec(source.text.slice(cause.start, cause.end))?.[0] ?? "{");
  const line = String(positionOf({ file: source, start: cause.start, end: cause.end }).line);
  const endless = cause.type === "ForStmt" || (cause.type === "SelectStmt" && cause.body.list.length === 0);
  const jumps = cause.type === "ReturnStmt" || cause.type === "BranchStmt" || cause.type === "ExprStmt";
  return { messageId: jumps ? "afterJump" : endless ? "afterEndless" : "afterBranches", data: { keyword, line } };
}

/** Each is on the closing brace, where the compiler puts it. */
export function missingReturnsInGo(file: GoFile): Problem<"missingReturn", "addReturn" | "addPanic">[] {
  return findMissingReturns(flowScope(file)).map((missing, index) => ({
    start: missing.body.end - 1,
    end: missing.body.end,
    messageId: "missingReturn",
    data: { subject: missing.fn.type === "FuncDecl" ? `\`${missing.fn.name.name}\`` : "This function" },
    repairs: index < MOST_REPAIRED ? repairEnding(packageWideScope(file), missing) : [],
  }));
}

export function oneWayParametersInGo(file: GoFile): Problem<"onlySends" | "onlyReceives", "narrow">[] {
  if (!file.tree.functions.some(hasTwoWayParameter)) return [];
  const scope = packageWideScope(file, { tests: true });
  return findOneWayParameters(scope).map((parameter, index, all) => ({
    start: parameter.name.start,
    end: parameter.name === parameter.field.names.at(-1) ? parameter.chan.end : parameter.name.end,
    messageId: parameter.direction === "send" ? "onlySends" : "onlyReceives",
    data: { channel: parameter.name.name },
    get repairs() {
      return index < MOST_REPAIRED ? narrow(scope, parameter, all) : [];
    },
  }));
}
