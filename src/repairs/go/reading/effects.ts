/** What code reads and writes. The analysis sees little but channels, so a repair that moves code asks here first. */
import type { CallExpr, Expr } from "../../../go/syntax/ast.js";
import { unparen } from "../../../go/syntax/walk.js";
import { isTypeExpression, typeOf, underlying } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import { isSame, type Reference, referenceOf } from "./reference.js";

const PURE_BUILTINS = ["len", "cap", "min", "max", "make", "new", "complex", "real", "imag"];
/** Functions of the standard library, by import path, whose result depends on their arguments alone. */
const PURE_FUNCTIONS = /^(?:(?:strconv|strings|math|path|unicode)\.\w+|fmt\.(?:Sprint\w*|Errorf)|errors\.New)$/;

/** `fmt.Println` for a call of a function of another package. */
export function importedCallee({ node, scope }: Cursor<CallExpr>): string | undefined {
  const fun = unparen(node.fun);
  const qualifier = fun.type === "SelectorExpr" ? scope.referentOf(fun.x) : undefined;
  return fun.type === "SelectorExpr" && qualifier?.kind === "import" ? `${qualifier.path}.${fun.sel.name}` : undefined;
}

export function isPureCall(call: Cursor<CallExpr>): boolean {
  const { node, scope } = call;
  return (
    isTypeExpression(scope, node.fun) ||
    PURE_BUILTINS.includes(scope.builtinOf(node.fun) ?? "") ||
    PURE_FUNCTIONS.test(importedCallee(call) ?? "")
  );
}

/** The calls that may do more than compute, of those that the code makes at once and not by `go` or `defer`. */
export function effectfulCalls(code: Cursor): Cursor<CallExpr>[] {
  return code.findOwn("CallExpr").filter((call) => !call.parent?.as("GoStmt", "DeferStmt") && !isPureCall(call));
}

/** Whether it makes no difference how often the operands in some code are evaluated. */
export function isPure(code: Cursor): boolean {
  return effectfulCalls(code).length === 0 && code.findOwn("UnaryExpr").every(({ node }) => node.op !== "<-");
}

/** The variables and fields that code names, nested functions included. */
export function readsIn(code: Cursor): Reference[] {
  return code.find("Ident").flatMap((name) => {
    let whole: Cursor<Expr> = name;
    for (
      let above = name.parent?.as("SelectorExpr");
      above?.node.x === whole.node;
      above = above.parent?.as("SelectorExpr")
    ) {
      whole = above;
    }
    return referenceOf(code, whole.node) ?? [];
  });
}

/** The variable or field that holds what an expression names: `s.rows` for `s.rows[i].count`. */
export function containerOf(near: Cursor, expression: Expr): Reference | undefined {
  const expr = unparen(expression);
  const isPart =
    expr.type === "IndexExpr" || expr.type === "SliceExpr" || expr.type === "StarExpr" || expr.type === "SelectorExpr";
  return referenceOf(near, expr) ?? (isPart ? containerOf(near, expr.x) : undefined);
}

/** What code assigns to, nested functions included. */
export function assignedIn(code: Cursor): Reference[] {
  const targets = code
    .find("AssignStmt", "IncDecStmt", "RangeStmt")
    .flatMap(({ node }): readonly (Expr | undefined)[] => {
      if (node.type === "RangeStmt") return node.tok === "=" ? [node.key, node.value] : [];
      return node.type === "AssignStmt" ? node.lhs : [node.x];
    });
  return targets.flatMap((target) => (target && containerOf(code, target)) ?? []);
}

/** What code assigns to, and what it hands to a call that could. */
export function writesIn(code: Cursor): Reference[] {
  const handed = code
    .find("CallExpr")
    .filter((call) => !isPureCall(call) && !importedCallee(call)?.startsWith("fmt.Print"))
    .flatMap(({ node: { fun, args } }) => (fun.type === "SelectorExpr" ? [fun.x, ...args] : args))
    .filter((operand) => !["basic", "channel"].includes(underlying(typeOf(code.scope, operand)).kind));
  return [...assignedIn(code), ...handed.flatMap((operand) => containerOf(code, operand) ?? [])];
}

/** Whether one is the other or a part of it. */
export function overlaps(a: Reference, b: Reference): boolean {
  return a.variable === b.variable && a.fields.every((field, index) => field === (b.fields[index] ?? field));
}

export function anyOverlap(some: readonly Reference[], others: readonly Reference[]): boolean {
  return some.some((one) => others.some((other) => overlaps(one, other)));
}

/**
 * Whether a statement computes the same, and has the same effects in the same order, on either side of some others.
 * Operations on `channel` are what the move is meant to reorder.
 */
export function canSwap(moved: Cursor, passed: readonly Cursor[], channel: Reference | undefined): boolean {
  const acts = (code: Cursor): boolean =>
    effectfulCalls(code).some(({ node, scope }) => scope.builtinOf(node.fun) !== "close");
  const disturbs = (writer: Cursor, reader: Cursor): boolean => {
    const reads = readsIn(reader);
    const data = reads.filter((read) => !isSame(read, channel));
    return (
      anyOverlap(assignedIn(writer), reads) ||
      anyOverlap(writesIn(writer), data) ||
      (acts(writer) && data.some(mayBeWrittenByAnyCall))
    );
  };
  return passed.every((other) => !disturbs(other, moved) && !disturbs(moved, other) && !(acts(moved) && acts(other)));
}

function mayBeWrittenByAnyCall({ variable: { local, usage } }: Reference): boolean {
  return !local || usage.addressTaken || (usage.captured && usage.writes.length > 0);
}

/** Whether control can leave a statement other than by its end. */
export function mayJumpOut(statement: Cursor): boolean {
  return statement.findOwn("ReturnStmt", "BranchStmt").some((jump) => {
    if (jump.node.type === "ReturnStmt" || jump.node.label) return true;
    const target =
      jump.node.tok === "continue"
        ? jump.around("ForStmt", "RangeStmt")
        : jump.around("ForStmt", "RangeStmt", "SelectStmt", "SwitchStmt", "TypeSwitchStmt");
    return !target || !statement.contains(target);
  });
}

/** Whether a receive runs exactly once in its statement, with no call or other receive before it. */
export function canGoFirst(receive: Cursor, statement: Cursor): boolean {
  const isSimple = statement.as("ExprStmt", "AssignStmt", "ReturnStmt", "SendStmt", "DeclStmt") !== undefined;
  const isTest = statement.as("IfStmt")?.node.init === undefined && receive.around("IfStmt")?.node === statement.node;
  const isConditional = receive.upwards.some(
    ({ node }) => node.type === "BinaryExpr" && ["&&", "||"].includes(node.op) && node.y.start <= receive.node.start,
  );
  const earlier = statement.findOwn("CallExpr", "UnaryExpr").filter(({ node }) => node.end <= receive.node.start);
  const takesOk = receive.parent?.as("AssignStmt")?.node.lhs.length === 2 || receive.parent?.as("ExprStmt");
  return (
    (isSimple || isTest) &&
    !isConditional &&
    !takesOk &&
    !earlier.some(({ node }) => node.type === "CallExpr" || node.op === "<-")
  );
}
