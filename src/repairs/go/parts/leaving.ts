import { isSpellableAt, zeroLiteral } from "../flow/zero-value.js";
import type { Expr } from "../../../go/syntax/ast.js";
import type { Draft } from "../editing/draft.js";
import type { Cursor } from "../editing/cursor.js";
import type { Loop } from "../reading/loops.js";
import { callOf } from "../reading/operations.js";

const RELEASE = /^(?:cancel|close|stop|done|wait|r?unlock|release)/i;

/** A `break` that leaves a loop from a cursor inside it, by a label if a select, a switch or a loop is in the way. */
export function breakFrom(draft: Draft, from: Cursor, loop: Loop): string {
  const innermost = from.parent?.around("ForStmt", "RangeStmt", "SelectStmt", "SwitchStmt", "TypeSwitchStmt");
  return innermost?.node === loop.node ? "break" : `break ${draft.labelOf(loop, "loop")}`;
}

/** A `return` from the function around a cursor. `failure` gives the code of its error result, if it has one. */
export function returnFrom(draft: Draft, from: Cursor, failure?: () => string): string {
  const zeroOf = (typeExpr: Expr): string => {
    const zero = zeroLiteral(from.scope, typeExpr) ?? `*new(${from.textOf(typeExpr)})`;
    const namesType = zero.includes(from.textOf(typeExpr));
    return namesType && !isSpellableAt(from.scope, typeExpr, from.node.start) ? draft.abandon() : zero;
  };
  const results = from.function?.node.typeExpr.results?.list ?? [];
  const values = results.flatMap(({ names, typeExpr }) => {
    if (failure && from.scope.builtinOf(typeExpr) === "error") return [failure()];
    if (names.length === 0) return [zeroOf(typeExpr)];
    return names.map((name) => {
      const isVisible = from.scope.lookupAt(name.name, from.node.start) === from.scope.entityOf(name);
      return isVisible && name.name !== "_" ? name.name : zeroOf(typeExpr);
    });
  });
  return ["return", values.join(", ")].join(" ").trim();
}

/** Whether a `return` at a cursor would skip a later call that others wait for, such as `cancel()` or `wg.Done()`. */
export function skipsRelease(from: Cursor, within: Cursor | undefined = from.function): boolean {
  const later = within?.findOwn("ExprStmt").filter(({ node }) => node.start > from.node.start) ?? [];
  return later.some((statement) => {
    const fun = callOf(statement)?.node.fun;
    const name = fun?.type === "SelectorExpr" ? fun.sel : fun;
    return name?.type === "Ident" && RELEASE.test(name.name);
  });
}

/** Whether nothing is left to run in the function once a statement is done. */
export function endsFunction(statement: Cursor): boolean {
  return statement.statements.every(
    (level, index) => level.later.length === 0 && (index === 0 || !level.as("ForStmt", "RangeStmt")),
  );
}
