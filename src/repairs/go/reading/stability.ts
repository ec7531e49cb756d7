/** Whether an expression gives the same value when it is evaluated later, as it is inside a closure. */
import { languageVersionOf } from "../../../go/packages/package.js";
import type { Expr } from "../../../go/syntax/ast.js";
import { unparen } from "../../../go/syntax/walk.js";
import { constantOf, isTypeExpression, typeOf, underlying, type VariableEntity } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import { assignedIn, overlaps, writesIn } from "./effects.js";
import { loopsAround } from "./loops.js";
import { isPublic, mentionsAs, mentionsOf, replacementsOf } from "./mentions.js";
import { declarationOf, type Reference, referenceOf, typeOfReference } from "./reference.js";

/** From this version of Go, each turn of a loop has its own copy of the loop's variables. */
const PER_TURN_LOOP_VARIABLES = 22;

/** Kinds of value that change only by being assigned as a whole. */
const INDIVISIBLE = ["basic", "channel", "pointer", "slice", "map", "function", "interface"];

export function isLoopVariable(at: Cursor, { ident }: VariableEntity): boolean {
  return loopsAround(at).some(({ node }) => node.start < ident.start && ident.end < node.body.start);
}

/** Whether a variable or field names the same thing from a statement onwards. Its contents may change. */
export function isNeverReplaced(reference: Reference, from: Cursor): boolean {
  const { variable, fields } = reference;
  if (fields.length > 0 && !isNeverReplaced({ variable, fields: fields.slice(0, -1) }, from)) return false;
  const assignments = mentionsAs(reference, "assign");
  if (fields.length > 0 || !variable.local) {
    const isSetUpLater = assignments.some(
      (target) => target.function?.node === from.function?.node && mayFollow(target, from, variable),
    );
    return !isPublic(reference) && !isSetUpLater && replacementsOf(reference).length === 0;
  }
  if (isLoopVariable(from, variable)) {
    const isPerTurn = (languageVersionOf(from.scope.pkg.source, from.scope.file) ?? 0) >= PER_TURN_LOOP_VARIABLES;
    return isPerTurn && !assignments.some((target) => target.statement?.contains(from) !== true);
  }
  const isChangedByPointer =
    variable.usage.addressTaken && INDIVISIBLE.includes(underlying(typeOfReference(reference)).kind);
  return !isChangedByPointer && !assignments.some((target) => mayFollow(target, from, variable));
}

/** Whether some code can run after a statement, while a variable lives. */
function mayFollow(code: Cursor, from: Cursor, variable: VariableEntity): boolean {
  const declaration = declarationOf(variable);
  const owner = variable.local ? declaration.function : from.function;
  if (code.function?.node !== owner?.node || from.function?.node !== owner?.node) return true;
  const repeating = loopsAround(from).findLast((loop) => !loop.contains(declaration));
  return code.node.start > (repeating ?? from).node.start;
}

/** Whether a copy that is taken later equals one that is taken at a statement. */
export function isStable(reference: Reference, from: Cursor): boolean {
  if (!isNeverReplaced(reference, from)) return false;
  if (INDIVISIBLE.includes(underlying(typeOfReference(reference)).kind)) return true;
  const { variable, fields } = reference;
  if (fields.length > 0 || !variable.local || variable.usage.addressTaken) return false;
  // A struct or an array can be changed in part, by an assignment or by a method.
  const owner = declarationOf(variable).function;
  const isInPart = ({ parent }: Cursor): boolean => !!parent?.as("SelectorExpr", "IndexExpr", "SliceExpr");
  const isWritten = owner !== undefined && writesIn(owner).some((write) => overlaps(write, reference));
  return !isWritten || !mentionsOf(reference).some(({ cursor }) => isInPart(cursor));
}

/** Whether a collection has as many items, or a variable the same value, from a statement onwards. */
export function keepsItsSize(reference: Reference, from: Cursor): boolean {
  const isMap = underlying(typeOfReference(reference)).kind === "map";
  const later = from.function?.body.filter(({ node }) => node.end > from.node.start) ?? [];
  const changes = later.flatMap(isMap ? writesIn : assignedIn);
  if (reference.fields.length === 0 && reference.variable.local) {
    const isAssignedLater = mentionsAs(reference, "assign").some(({ node }) => node.start > from.node.start);
    return (
      !isAssignedLater &&
      !reference.variable.usage.addressTaken &&
      !(isMap && changes.some((change) => overlaps(change, reference)))
    );
  }
  return !changes.some((change) => overlaps(change, reference));
}

export function isStableExpression(expression: Cursor<Expr>, from: Cursor): boolean {
  const { scope } = expression;
  const expr = unparen(expression.node);
  const all = (...parts: readonly Expr[]): boolean =>
    parts.every((part) => isStableExpression(expression.locate(part), from));
  if (constantOf(scope, expr) !== undefined) return true;
  switch (expr.type) {
    case "BasicLit":
    case "FuncLit":
      return true;
    case "Ident":
    case "SelectorExpr": {
      const reference = referenceOf(expression, expr);
      // Otherwise a constant, a function, `nil`, or a name of another package.
      return reference ? isStable(reference, from) : expr.type === "Ident" || scope.referentOf(expr) !== undefined;
    }
    case "UnaryExpr": {
      const addressed = expr.op === "&" ? referenceOf(expression, expr.x) : undefined;
      if (!addressed) return expr.op !== "<-" && all(expr.x);
      const { variable, fields } = addressed;
      return fields.length === 0 || isNeverReplaced({ variable, fields: fields.slice(0, -1) }, from);
    }
    case "BinaryExpr":
      return all(expr.x, expr.y);
    case "CompositeLit":
      return all(...expr.elts.map((element) => (element.type === "KeyValueExpr" ? element.value : element)));
    case "CallExpr":
      return (
        expr.args.length === 1 &&
        isTypeExpression(scope, expr.fun) &&
        underlying(typeOf(scope, expr)).kind === "basic" &&
        expr.args.every((x) => underlying(typeOf(scope, x)).kind === "basic") &&
        all(...expr.args)
      );
    default:
      return false;
  }
}
