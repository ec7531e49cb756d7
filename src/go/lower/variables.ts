import type { Expression, Target } from "../../model/expression.js";
import type { Variable } from "../../model/program.js";
import type { GoFile } from "../packages/package.js";
import type { Expr } from "../syntax/ast.js";
import { unparen, walk } from "../syntax/walk.js";
import type { PackageScope, VariableEntity } from "../types/index.js";
import { constantOf, isExported, typeOfEntity, underlying } from "../types/index.js";
import { ERROR } from "../types/type.js";
import { constant, field, lazy, memoize, MURKY, read } from "./build.js";
import { outsideFunctions } from "./context.js";
import { lowerExpression, lowerValue, named } from "./expressions.js";
import { zeroOf } from "./values.js";

export const variableOf = memoize((entity: VariableEntity): Variable => {
  const { name, local } = entity;
  const initial = lazy(() => (local ? onlyValueOf(entity) : initialValueOf(entity)));
  const reassigned = lazy(() => !local && mayChange(entity));
  return {
    name,
    global: !local,
    get initial() {
      return initial();
    },
    get reassigned() {
      return reassigned();
    },
  };
});

/** With a sibling missing, a package-level variable is as good as another package's. */
export function targetOfVariable(entity: VariableEntity): Target {
  return !entity.local && entity.scope.pkg.source.incomplete ? unseenVariable(entity.name) : read(variableOf(entity));
}

/** Nothing is known of what it holds, and what is stored in it escapes. */
export function unseenVariable(name: string): Target {
  return field(MURKY, name);
}

const foreignErrorsOf = memoize((_pkg: PackageScope) => new Map<string, Variable>());

/** An error such as `io.EOF`. As a global it is equal to itself. */
export function foreignError(pkg: PackageScope, name: string): Variable {
  const errors = foreignErrorsOf(pkg);
  const variable = errors.get(name) ?? { name, global: true, initial: { kind: "opaque", present: true } };
  errors.set(name, variable);
  return variable;
}

function initialValueOf(entity: VariableEntity): Expression {
  const { scope, ident, origin, name } = entity;
  if (!origin) return zeroOf(typeOfEntity(entity));
  if (origin.kind !== "value") return MURKY;
  return named(lowerValue(outsideFunctions(scope, ident), origin.expr), name);
}

/** The function literal or constant that a local holds all its life. */
function onlyValueOf(entity: VariableEntity): Expression | undefined {
  const { scope, origin, usage } = entity;
  const values = [
    ...(origin ? [origin.kind === "value" ? origin.expr : undefined] : []),
    ...usage.writes.map(({ value }) => value),
  ];
  const [only] = values;
  if (!only || values.length > 1 || usage.addressTaken) return undefined;
  if (only.type === "FuncLit") return lowerExpression(outsideFunctions(scope, only), only);
  const value = origin && typeOfEntity(entity).kind === "basic" ? constantOf(scope, only) : undefined;
  return value === undefined ? undefined : constant(value);
}

function mayChange(entity: VariableEntity): boolean {
  const { pkg } = entity.scope;
  if (pkg.libraryPath !== undefined) return false;
  const type = typeOfEntity(entity);
  const { kind } = underlying(type);
  const isHandle = kind === "channel" || type === ERROR;
  // Anything else has insides, which a method or an alias can change.
  if (!isHandle && kind !== "function" && type.kind !== "basic") return true;
  // Other packages set what is exported, but by custom they do not replace a channel or an error.
  if (isExported(entity.name) && pkg.source.name !== "main" && !(isHandle && entity.origin)) return true;
  return namesAssignedInPackage(pkg).has(entity.name);
}

const namesAssignedInPackage = memoize(
  ({ source }: PackageScope) => new Set(source.files.flatMap((file) => [...namesAssignedIn(file)])),
);

/** By name alone, which is quick. A local of the same name only costs some knowledge. */
const namesAssignedIn = memoize((file: GoFile): ReadonlySet<string> => {
  const names = new Set<string>();
  const note = (target: Expr | undefined): void => {
    const expr = target && unparen(target);
    if (expr?.type === "Ident") names.add(expr.name);
  };
  walk(file.tree, (node) => {
    if (node.type === "AssignStmt" && node.tok !== ":=") node.lhs.forEach(note);
    else if (node.type === "RangeStmt" && node.tok === "=") [node.key, node.value].forEach(note);
    else if (node.type === "IncDecStmt" || (node.type === "UnaryExpr" && node.op === "&")) note(node.x);
  });
  return names;
});
