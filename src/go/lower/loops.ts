import type { Expression } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Variable } from "../../model/program.js";
import type { Label, Statement } from "../../model/statement.js";
import { languageVersionOf } from "../packages/package.js";
import type { Expr, ForStmt, RangeStmt } from "../syntax/ast.js";
import type { VariableEntity } from "../types/index.js";
import { typeOf, typeOfEntity, underlying } from "../types/index.js";
import { declaredBy, isBlank, store, variableFor } from "./assignments.js";
import { assign, constant, declare, escape, hold, not, primitive, read, UNKNOWN_VALUE, when } from "./build.js";
import { receiveFrom } from "./channels.js";
import { enterBreakable, siteOf } from "./context.js";
import type { Context } from "./context.js";
import { lowerContainer, lowerExpression } from "./expressions.js";
import { lowerIteration } from "./iterators.js";
import { lowerStatements } from "./statements.js";
import { copyOf, isAggregate, zeroOf } from "./values.js";
import { variableOf } from "./variables.js";

const FIRST_VERSION_WITH_FRESH_LOOP_VARIABLES = 22;

function sharesLoopVariables({ scope }: Context): boolean {
  return (languageVersionOf(scope.pkg.source, scope.file) ?? Infinity) < FIRST_VERSION_WITH_FRESH_LOOP_VARIABLES;
}

/** The variables among the targets for which it shows whether each iteration has its own. */
function outlivingVariables(context: Context, targets: readonly (Expr | undefined)[]): VariableEntity[] {
  return targets.flatMap((target) => {
    const entity = declaredBy(context, target);
    return entity && (entity.usage.captured || entity.usage.addressTaken) ? [entity] : [];
  });
}

export function lowerFor(outer: Context, statement: ForStmt, name: string | undefined): Statement[] {
  const { init, cond, post, body, start } = statement;
  const [context, { label }] = enterBreakable(outer, name, true);
  const fresh = init?.type === "AssignStmt" && !sharesLoopVariables(outer) ? outlivingVariables(outer, init.lhs) : [];
  const renewals: Statement[] = [];
  for (const entity of fresh) {
    const variable = variableOf(entity);
    const value = hold(copyOf(read(variable), typeOfEntity(entity)), renewals);
    renewals.push(declare(variable, value));
  }
  const loop: Statement = {
    kind: "loop",
    site: siteOf(outer, { start, end: (post ?? cond)?.end ?? start + "for".length }),
    label,
    condition: cond && lowerExpression(outer, cond),
    body: lowerStatements(context, body.list),
    post: [...renewals, ...lowerStatements(outer, [post])],
  };
  return [...lowerStatements(outer, [init]), loop];
}

/** What the kinds of `range` have in common. */
export interface RangeParts {
  readonly site: Site;
  readonly key: Variable | undefined;
  readonly value: Variable | undefined;
  /** Puts `key` and `value` where the source wants them. */
  readonly prologue: readonly Statement[];
}

export function lowerRange(context: Context, statement: RangeStmt, name: string | undefined): Statement[] {
  const { key, value, x, start } = statement;
  const shared = sharesLoopVariables(context) ? outlivingVariables(context, [key, value]) : [];
  const prologue: Statement[] = [];
  const bind = (target: Expr | undefined): Variable | undefined => {
    if (!target || isBlank(target)) return undefined;
    const type = typeOf(context.scope, target);
    const entity = shared.find(({ ident }) => ident === target);
    if (!entity && !isAggregate(type)) return variableFor(context, target, prologue);
    const next = { name: "next" };
    const copy = copyOf(read(next), type);
    prologue.push(...(entity ? [assign(read(variableOf(entity)), copy)] : store(context, target, copy)));
    return next;
  };
  const parts = { site: siteOf(context, { start, end: x.end }), key: bind(key), value: bind(value), prologue };
  const declarations = shared.map((entity) => declare(variableOf(entity), zeroOf(typeOfEntity(entity))));
  return [...declarations, ...lowerRangeLoop(context, statement, name, parts)];
}

function lowerRangeLoop(
  outer: Context,
  statement: RangeStmt,
  name: string | undefined,
  parts: RangeParts,
): Statement[] {
  const type = underlying(typeOf(outer.scope, statement.x));
  const { kind } = type;
  if (kind === "function") return lowerIteration(outer, statement, name, parts);
  const [context, { label }] = enterBreakable(outer, name, true);
  const body = [...parts.prologue, ...lowerStatements(context, statement.body.list)];
  if (kind === "channel") return drain(outer, statement, label, parts, body);
  const { site, key, value } = parts;
  const collection = lowerContainer(outer, statement.x);
  if (type.kind === "basic" && type.name !== "string") return count(collection, label, parts, body);
  if (kind !== "unknown" && kind !== "foreign" && kind !== "interface") {
    return [{ kind: "each", site, label, collection, key, value, body }];
  }
  // It could be a channel or an iterator, whose first variable is no index.
  const statements: Statement[] = [];
  const held = hold(collection, statements);
  const first = key ? [declare(key, UNKNOWN_VALUE)] : [];
  return [
    ...statements,
    escape(held),
    { kind: "each", site, label, collection: held, value, body: [...first, ...body] },
  ];
}

/** As a counted loop, an unknown limit is the same number here as in `make` and `Add`, and no length that may be 0. */
function count(limit: Expression, label: Label, { site, key }: RangeParts, body: Statement[]): Statement[] {
  const statements: Statement[] = [];
  const counter = { name: "counter" };
  const condition = primitive("<", read(counter), hold(limit, statements));
  const post = [assign(read(counter), primitive("+", read(counter), constant(1)))];
  const first = key ? [declare(key, read(counter))] : [];
  const loop: Statement = { kind: "loop", site, label, condition, body: [...first, ...body], post };
  return [...statements, declare(counter, constant(0)), loop];
}

function drain(context: Context, range: RangeStmt, label: Label, parts: RangeParts, body: Statement[]): Statement[] {
  const { site, key } = parts;
  const receive = receiveFrom(context, range, { start: range.rangeKeyword, end: range.x.end });
  const statements: Statement[] = [];
  const channel: Expression = hold(receive.channel, statements);
  const ok = { name: "ok" };
  const next: Statement[] = [
    { ...receive, channel, value: key, ok, draining: true },
    when(site, not(read(ok)), [{ kind: "break", label }]),
  ];
  return [...statements, { kind: "loop", site, label, body: [...next, ...body], post: [] }];
}
