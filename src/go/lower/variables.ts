import type { Expression, Target } from "../../model/expression.js";
import type { Variable } from "../../model/program.js";
import { memoize, Table } from "../types/cache.js";
import {
  constantOf,
  type FileScope,
  isExported,
  type PackageScope,
  typeOfEntity,
  underlying,
  type VariableEntity,
} from "../types/index.js";
import { ERROR } from "../types/type.js";
import { constant, field, UNTRACKED, read } from "./build.js";
import { outsideFunctions } from "./context.js";
import { outlineOf } from "./declarations.js";
import { lowerExpression, lowerValue, named } from "./expressions.js";
import { zeroOf } from "./values.js";

/** Works out what it holds only when asked, which for most variables is never. */
class DeclaredVariable implements Variable {
  readonly name: string;
  readonly global: boolean;
  readonly #entity: VariableEntity;
  #initial: { readonly value: Expression | undefined } | undefined;
  #reassigned: boolean | undefined;

  constructor(entity: VariableEntity) {
    this.name = entity.name;
    this.global = !entity.local;
    this.#entity = entity;
  }

  get initial(): Expression | undefined {
    this.#initial ??= { value: this.global ? initialValueOf(this.#entity) : onlyValueOf(this.#entity) };
    return this.#initial.value;
  }

  get exported(): boolean {
    return this.global && isExported(this.name) && this.#entity.scope.pkg.source.name !== "main";
  }

  get reassigned(): boolean {
    return (this.#reassigned ??= this.global && mayChange(this.#entity));
  }
}

const variables = new Table<FileScope, VariableEntity, Variable>();

export function variableOf(entity: VariableEntity): Variable {
  return variables.get(entity.scope, entity, () => new DeclaredVariable(entity));
}

/** With a sibling missing, a package-level variable is as good as another package's. */
export function targetOfVariable(entity: VariableEntity): Target {
  return !entity.local && entity.scope.pkg.source.incomplete ? unseenVariable(entity.name) : read(variableOf(entity));
}

/** Nothing is known of what it holds, and what is stored in it escapes. */
export function unseenVariable(name: string): Target {
  return field(UNTRACKED, name);
}

const foreignErrors = new Table<PackageScope, string, Variable>();

/** An error such as `io.EOF`. As a global it is equal to itself. */
export function foreignError(pkg: PackageScope, name: string): Variable {
  return foreignErrors.get(pkg, name, () => ({ name, global: true, initial: { kind: "opaque", present: true } }));
}

function initialValueOf(entity: VariableEntity): Expression {
  const { scope, ident, origin, name } = entity;
  if (!origin) return zeroOf(typeOfEntity(entity));
  if (origin.kind !== "value") return UNTRACKED;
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
  return namesAssignedIn(pkg).has(entity.name);
}

/** By name alone, which is quick. A local of the same name only costs some knowledge. */
const namesAssignedIn = memoize(
  ({ source }: PackageScope) => new Set(source.files.flatMap((file) => [...outlineOf(file).assigned])),
);
