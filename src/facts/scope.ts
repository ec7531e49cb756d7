import type { Routine, Variable } from "../model/program.js";
import type { Statement } from "../model/statement.js";
import { type Visitor, walk, walkExpression } from "../model/walk.js";

/** How a routine, with the closures inside it, uses its variables. */
export interface Scope {
  /** Declared by an enclosing routine. */
  readonly captured: readonly Variable[];
  /** Shared with a closure or a pointer. */
  readonly shared: ReadonlySet<Variable>;
  readonly assigned: ReadonlySet<Variable>;
  readonly assignedFields: ReadonlySet<string>;
  /** How often the routine's own statements mention each variable. */
  readonly mentions: ReadonlyMap<Variable, number>;
}

const scopes = new WeakMap<Routine, Scope>();

export function scopeOf(routine: Routine): Scope {
  let scope = scopes.get(routine);
  if (!scope) scopes.set(routine, (scope = findScope(routine)));
  return scope;
}

/** Leaves the body of a top-level routine unread, since it captures nothing. */
export function capturesOf(routine: Routine): readonly Variable[] {
  return routine.nested ? scopeOf(routine).captured : [];
}

function findScope(routine: Routine): Scope {
  const declared = new Set([routine.self, routine.rest, ...routine.parameters]);
  const shared = new Set<Variable>();
  const assigned = new Set<Variable>();
  const assignedFields = new Set<string>();
  const mentions = new Map<Variable, number>();
  const visitor: Visitor = {
    statement(statement) {
      for (const variable of declaredBy(statement)) declared.add(variable);
      if (statement.kind === "assign" && statement.target.kind === "variable") assigned.add(statement.target.variable);
      if (statement.kind === "assign" && statement.target.kind === "field") assignedFields.add(statement.target.name);
    },
    expression(expression) {
      if (expression.kind === "variable") {
        mentions.set(expression.variable, (mentions.get(expression.variable) ?? 0) + 1);
      } else if (expression.kind === "address" && expression.target.kind === "variable") {
        shared.add(expression.target.variable);
        assigned.add(expression.target.variable);
      } else if (expression.kind === "function" && expression.routine.nested) {
        const inner = scopeOf(expression.routine);
        for (const variable of inner.captured) {
          shared.add(variable);
          if (inner.assigned.has(variable)) assigned.add(variable);
        }
      }
    },
  };
  walk(routine.body, visitor);
  if (routine.result) walkExpression(routine.result, visitor);
  const used = new Set([...mentions.keys(), ...shared]);
  const captured = [...used].filter((variable) => !variable.global && !declared.has(variable));
  for (const variable of captured) shared.add(variable);
  return { captured, shared, assigned, assignedFields, mentions };
}

export function declaredBy(statement: Statement): readonly (Variable | undefined)[] {
  switch (statement.kind) {
    case "declare":
      return [statement.variable];
    case "each":
      return [statement.key, statement.value];
    case "try":
      return [statement.catch?.variable];
    case "receive":
      return [statement.value, statement.ok];
    case "select":
      return statement.cases.flatMap(({ operation }) => declaredBy(operation));
    default:
      return [];
  }
}
