import type { Statement } from "../../model/statement.js";
import type { RangeStmt } from "../syntax/ast.js";
import { assign, closure, constant, declare, FALSE, NIL, primitive, read, TRUE, when } from "./build.js";
import { enterBreakable } from "./context.js";
import type { Context, Iteration } from "./context.js";
import { lowerExpression } from "./expressions.js";
import type { RangeParts } from "./loops.js";
import { leave, lowerStatements } from "./statements.js";

/**
 * A range over a function calls it with the body as `yield`. A jump out of the body notes its number and stops the
 * iterator, and is carried out once that has returned.
 */
export function lowerIteration(
  outer: Context,
  range: RangeStmt,
  name: string | undefined,
  parts: RangeParts,
): Statement[] {
  const { site, key = { name: "_" }, value = { name: "_" }, prologue } = parts;
  const [context, { label }] = enterBreakable(outer, name, true);
  const [pending, result] = [{ name: "pending" }, { name: "result" }];
  const resumptions: Statement[] = [];
  const proceed: Statement = { kind: "return", site, value: TRUE };
  const stop: Statement = { kind: "return", site, value: FALSE };

  const resume = (exit: Statement): Statement[] => {
    const target = "label" in exit ? outer.breakables.find((each) => each.label === exit.label) : undefined;
    return target && target.iteration === outer.iteration ? [exit] : leave(outer, exit);
  };
  const iteration: Iteration = {
    leave(exit) {
      if ("label" in exit && exit.label === label) return [exit.kind === "continue" ? proceed : stop];
      const returned = exit.kind === "return" ? exit.value : undefined;
      const number = constant(resumptions.length + 1);
      const resumed = resume(exit.kind === "return" && returned ? { ...exit, value: read(result) } : exit);
      resumptions.push(when(site, primitive("==", read(pending), number), resumed));
      return [...(returned ? [assign(read(result), returned)] : []), assign(read(pending), number), stop];
    },
  };

  const body = [
    ...prologue,
    ...lowerStatements({ ...context, iteration, depth: context.depth + 2 }, range.body.list),
    proceed,
  ];
  const { name: functionName, place } = outer.function;
  const consumer = closure({ name: functionName, place, nested: true, parameters: [key, value], body });
  return [
    ...(resumptions.length > 0 ? [declare(pending, constant(0)), declare(result, NIL)] : []),
    {
      kind: "evaluate",
      expression: { kind: "call", site, callee: lowerExpression(outer, range.x), arguments: [consumer] },
    },
    ...resumptions,
  ];
}
