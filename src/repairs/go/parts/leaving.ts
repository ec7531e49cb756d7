import type { Expr } from "../../../go/syntax/ast.js";
import type { Cursor } from "../editing/cursor.js";
import type { Draft } from "../editing/draft.js";
import { isSpellableAt, zeroLiteral } from "../flow/zero-value.js";
import type { Loop } from "../reading/loops.js";
import { callOf, channelOf } from "../reading/operations.js";
import { isSame } from "../reading/reference.js";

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

/**
 * Whether a `return` at a cursor would skip something that others wait for: `cancel()`, `wg.Done()`, an unlock, or the
 * receive that frees the slot of a semaphore.
 */
export function skipsRelease(from: Cursor, within: Cursor | undefined = from.function): boolean {
  // Another branch of a statement around the cursor would not have run anyway.
  const later = from.statements.flatMap((level) =>
    within?.contains(level) && level.node !== within.node ? level.later : [],
  );
  return later
    .flatMap((statement) => statement.findOwn("ExprStmt"))
    .some((statement) => {
      const fun = callOf(statement)?.node.fun;
      const name = fun?.type === "SelectorExpr" ? fun.sel : fun;
      if (name) return name.type === "Ident" && RELEASE.test(name.name);
      const slot = channelOf(statement.locate(statement.node.x));
      return within
        ?.findOwn("SendStmt")
        .some((send) => send.node.end <= from.node.start && isSame(channelOf(send), slot));
    });
}

/** Whether nothing is left to run in the function once a statement is done. */
export function endsFunction(statement: Cursor): boolean {
  return statement.statements.every(
    (level, index) => level.later.length === 0 && (index === 0 || !level.as("ForStmt", "RangeStmt")),
  );
}

/** What can run in the function after a statement, up to a `return`. A loop around it stands for its next turn. */
export function statementsAfter(statement: Cursor): Cursor[] {
  const after: Cursor[] = [];
  for (const [index, level] of statement.statements.entries()) {
    if (index > 0 && level.as("ForStmt", "RangeStmt", "LabeledStmt")) after.push(level);
    after.push(...level.later);
    if (level.later.at(-1)?.as("ReturnStmt")) break;
  }
  return after;
}

export function hasResults(within: Cursor): boolean {
  return (within.function?.node.typeExpr.results?.list.length ?? 0) > 0;
}

export function hasErrorResult(within: Cursor): boolean {
  const results = within.function?.node.typeExpr.results?.list ?? [];
  return results.some(({ typeExpr }) => within.scope.builtinOf(typeExpr) === "error");
}
