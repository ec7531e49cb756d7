import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression } from "../../model/expression.js";
import type { Variable } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import type { Binding } from "../source/names.js";
import {
  callOf,
  closest,
  descendantsOf,
  type FunctionNode,
  isClass,
  isFunction,
  memberOf,
  nameOf,
  type Node,
  wrapped,
} from "../source/tree.js";
import { assign, cached, closure, constant, declare, UNTRACKED, read, UNKNOWN } from "./build.js";
import { lowerExpression } from "./expressions.js";
import { importedValue } from "./imported.js";
import { bodyOf, entryOf, isAwaitable, isNested } from "./routines.js";
import { type Context, contextOf, type Unit } from "./unit.js";

const GLOBAL_CONSTANTS = new Map([
  ["undefined", constant(undefined)],
  ["Infinity", constant(Infinity)],
  ["NaN", UNTRACKED],
]);
const LITERAL_PARTS = /^(?:Literal|ArrayExpression|ObjectExpression|Property|UnaryExpression|BinaryExpression)$/;
const MUTATORS = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill)$/;

export function isTopLevel(binding: Binding): boolean {
  return binding.scope.block.type === "Program";
}

export function variableOf(unit: Unit, binding: Binding): Variable {
  return cached(unit.variables, binding, () => ({
    name: binding.name,
    global: isTopLevel(binding),
    reassigned: unit.names.isReassigned(binding),
    get initial() {
      return fixedValue(unit, binding);
    },
  }));
}

/** What a variable holds wherever a run starts. */
function fixedValue(unit: Unit, binding: Binding): Expression | undefined {
  const [identifier] = binding.identifiers;
  const value = identifier && unit.names.definitionOf(identifier);
  if (!value) return binding.defs[0]?.type === "TSEnumName" ? UNTRACKED : undefined;
  if (isFunction(value) || isClass(value)) return closure(entryOf(unit, value));
  return unit.file.builtin ? lowerExpression(contextOf(unit, value), value) : undefined;
}

/** Literal data that nothing changes is written out at each use, so it is known in every root and cannot escape. */
function inlinedValue(unit: Unit, binding: Binding): Expression | undefined {
  return cached(unit.constants, binding, () => {
    const [identifier] = binding.identifiers;
    const value = identifier && unit.names.definitionOf(identifier);
    if (!value || !isLiteral(value) || mayBeMutated(unit, binding, value)) return { value: undefined };
    return { value: lowerExpression(contextOf(unit, value), value) };
  }).value;
}

function isLiteral(value: Node): boolean {
  const isPart = (node: Node): boolean => LITERAL_PARTS.test(node.type);
  const isKey = (node: Node): boolean =>
    node.parent?.type === "Property" && !node.parent.computed && !node.parent.shorthand && node.parent.key === node;
  return isPart(value) && descendantsOf(value, isPart).every((node) => isPart(node) || isKey(node));
}

function mayBeMutated(unit: Unit, binding: Binding, value: Node): boolean {
  if (value.type !== "ArrayExpression" && value.type !== "ObjectExpression") return false;
  const isEmpty = (value.type === "ArrayExpression" ? value.elements : value.properties).length === 0;
  const hasParts = descendantsOf(value).some(
    (node) => node !== value && /^(?:Array|Object)Expression$/.test(node.type),
  );
  // The parts of nested data can be changed through another name.
  if (hasParts && !isTopLevel(binding)) return true;
  return isEmpty || unit.names.usesOf(binding).some((use) => !onlyReads(use));
}

function onlyReads(use: Node): boolean {
  let path = use;
  for (let member = memberOf(path); member; member = memberOf(path)) path = member;
  const { parent } = wrapped(path);
  if (path.type !== "MemberExpression") return parent?.type === "ForOfStatement" || parent?.type === "SpreadElement";
  if (callOf(path)) return !MUTATORS.test(nameOf(path) ?? "");
  const isWritten = parent?.type === "AssignmentExpression" && parent.left === wrapped(path);
  return !isWritten && parent?.type !== "UpdateExpression" && parent?.type !== "UnaryExpression";
}

export function lowerIdentifier({ unit }: Context, node: TSESTree.Identifier): Expression {
  const binding = unit.names.bindingOf(node);
  const outside = (binding ? undefined : GLOBAL_CONSTANTS.get(node.name)) ?? importedValue(unit, node);
  if (outside) return outside;
  const inlined = binding && inlinedValue(unit, binding);
  if (inlined) return inlined;
  const callable = unit.names.callableOf(node);
  if (callable && !isNested(callable)) return closure(entryOf(unit, callable));
  return read(variableNamed(unit, node));
}

/** An undeclared name is one unknown value throughout the file. */
export function variableNamed(unit: Unit, node: TSESTree.Identifier): Variable {
  const binding = unit.names.bindingOf(node);
  if (binding) return variableOf(unit, binding);
  return cached(unit.variables, node.name, () => ({ name: node.name, global: true, reassigned: true }));
}

export function receiverVariable(unit: Unit, binder: Node): Variable {
  return cached(unit.receivers, binder, () => ({ name: "this" }));
}

/** A constructor and the initialisers of fields share one `this`, which belongs to the class body. */
export function thisBinderOf(node: Node): Node | undefined {
  const binder = closest(
    node,
    (outer) => outer.type === "ClassBody" || (isFunction(outer) && outer.type !== "ArrowFunctionExpression"),
  );
  const member = binder?.parent;
  return member?.type === "MethodDefinition" && member.kind === "constructor" ? member.parent : binder;
}

export function lowerThis({ unit }: Context, node: Node): Expression {
  const binder = thisBinderOf(node);
  return binder ? read(receiverVariable(unit, binder)) : UNKNOWN;
}

/** The body of an async function, as a value. A closure that named its own routine could not be analysed. */
export function directValueOf(unit: Unit, node: FunctionNode): Expression | undefined {
  if (!isAwaitable(node)) return undefined;
  const holder = isNested(node) ? unit.names.holderOf(node) : undefined;
  if (holder) return read(twinOf(unit, holder, node));
  return isNested(node) && node.id ? undefined : closure(bodyOf(unit, node));
}

function twinOf(unit: Unit, holder: Binding, node: FunctionNode): Variable {
  return cached(unit.twins, holder, () => ({ name: holder.name, initial: closure(bodyOf(unit, node)) }));
}

/** Declares a scope's variables, so that closures can capture them before they are set, and hoists its functions. */
export function enterScope({ unit }: Context, node: Node): Statement[] {
  const declarations: Statement[] = [];
  const hoisted: Statement[] = [];
  for (const binding of unit.names.declaredIn(node)) {
    const [identifier] = binding.identifiers;
    if (!identifier || isTopLevel(binding) || binding.defs[0]?.type === "Parameter") continue;
    const variable = variableOf(unit, binding);
    declarations.push(declare(variable, binding.defs[0]?.type === "TSEnumName" ? UNTRACKED : undefined));
    const declared = binding.defs.map((definition) => definition.node).findLast(isFunction);
    if (declared) hoisted.push(assign(read(variable), closure(entryOf(unit, declared))));
    const callable = unit.names.callableOf(identifier);
    if (isFunction(callable) && isAwaitable(callable)) {
      const twin = twinOf(unit, binding, callable);
      declarations.push(declare(twin));
      hoisted.push(assign(read(twin), closure(bodyOf(unit, callable))));
    }
  }
  return [...declarations, ...hoisted];
}
