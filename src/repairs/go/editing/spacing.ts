import type { BinaryExpr, Expr } from "../../../go/syntax/ast.js";
import { applyEdits, type Edit } from "../../../model/repair.js";
import type { Cursor } from "./cursor.js";

const ADDITIVE = ["+", "-", "|", "^"];
const MULTIPLICATIVE = ["*", "/", "%", "<<", ">>", "&", "&^"];

/** gofmt writes `f(a*2, b)` but `v := a * 2`. Gives the text of an argument, on one line, as it is spaced on its own. */
export function spacedAlone(argument: Cursor<Expr>): string {
  return respaced(argument, spaced(argument.node));
}

/** The reverse, for the sole argument of a call that gets another. */
export function spacedInList(argument: Cursor<Expr>): string {
  return respaced(argument, tightened(argument.node));
}

function respaced(argument: Cursor<Expr>, edits: readonly Edit[]): string {
  const { start } = argument.node;
  const plain = edits.filter((edit) => !/\/\*|\n/.test(argument.textOf(edit)));
  return applyEdits(
    argument.text,
    plain.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start })),
  );
}

function tightened(expr: Expr): Edit[] {
  if (expr.type === "UnaryExpr") return tightened(expr.x);
  if (expr.type === "CallExpr") return expr.args.length === 1 ? expr.args.flatMap(tightened) : [];
  // Without its spaces, `a - -b` would read as other tokens.
  if (!isOf(expr, [...ADDITIVE, ...MULTIPLICATIVE]) || expr.y.type === "StarExpr" || expr.y.type === "UnaryExpr")
    return [];
  return [...tightened(expr.x), { start: expr.x.end, end: expr.y.start, text: expr.op }, ...tightened(expr.y)];
}

function spaced(expr: Expr): Edit[] {
  if (expr.type === "ParenExpr" || expr.type === "UnaryExpr") return spaced(expr.x);
  if (expr.type === "CallExpr") return expr.args.length === 1 ? expr.args.flatMap(spaced) : [];
  if (expr.type !== "BinaryExpr") return [];
  // Where sums and products meet, only the sums get spaces.
  const level = ADDITIVE.includes(expr.op) ? ADDITIVE : MULTIPLICATIVE;
  const edits: Edit[] = [];
  let link: Expr = expr;
  for (; isOf(link, level); link = link.x) {
    edits.push({ start: link.x.end, end: link.y.start, text: ` ${link.op} ` }, ...inParentheses(link.y));
  }
  return [...edits, ...inParentheses(link)];
}

function inParentheses(operand: Expr): Edit[] {
  return operand.type === "ParenExpr" ? spaced(operand.x) : [];
}

function isOf(expr: Expr, operators: readonly string[]): expr is BinaryExpr {
  return expr.type === "BinaryExpr" && operators.includes(expr.op);
}
