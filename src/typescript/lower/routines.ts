import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression } from "../../model/expression.js";
import type { Routine, Variable } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import {
  type ClassNode,
  closest,
  type FunctionNode,
  givenName,
  isClass,
  isFunction,
  type Node,
} from "../source/tree.js";
import {
  assign,
  cached,
  closure,
  constant,
  declare,
  escape,
  lazyRoutine,
  read,
  sequence,
  temporary,
  UNDEFINED,
} from "./build.js";
import { constructorOf } from "./classes.js";
import { glue } from "./glue.js";
import { escapeHookOf } from "./handed-out.js";
import { natureOf } from "./natures.js";
import { bind } from "./patterns.js";
import { mayPerform } from "./reach.js";
import { callRuntime } from "./runtime.js";
import { lowerReturn, lowerStatements } from "./statements.js";
import { type Context, contextOf, type Unit } from "./unit.js";
import { enterScope, receiverVariable, thisBinderOf, variableNamed, variableOf } from "./variables.js";

const SCOPES =
  /^(?:BlockStatement|For(?:In|Of)?Statement|SwitchStatement|TSModuleBlock|StaticBlock|PropertyDefinition)$/;

/** Whether it can capture anything but globals. */
export function isNested(node: Node): boolean {
  const outer = closest(node, (each) => isFunction(each) || SCOPES.test(each.type));
  return outer !== undefined || (node.type === "ArrowFunctionExpression" && thisBinderOf(node) !== undefined);
}

export function isAwaitable(node: FunctionNode): boolean {
  return node.async && !node.generator;
}

export function lowerFunction({ unit }: Context, node: FunctionNode | ClassNode): Expression {
  const value = closure(entryOf(unit, node));
  const isExpression = node.type === "FunctionExpression" || node.type === "ClassExpression";
  if (!isExpression || !node.id || !isNested(node)) return value;
  const ownName = variableNamed(unit, node.id);
  return sequence([declare(ownName), assign(read(ownName), value)], read(ownName));
}

/** What a call runs. An async function starts a task and gives a promise; a generator function gives a generator. */
export function entryOf(unit: Unit, node: FunctionNode | ClassNode): Routine {
  return cached(unit.entries, node, () => {
    if (isClass(node)) return constructorOf(unit, node);
    const body = bodyOf(unit, node);
    if (!node.async && !node.generator) return body;
    const entry = glue(body, (site, self, given) =>
      node.generator
        ? callRuntime(site, "generators", "generator", closure(body), self, given, constant(node.async))
        : callRuntime(site, "promises", "startAsync", closure(body), self, given),
    );
    return Object.defineProperties(entry, {
      onEscape: { get: () => body.onEscape },
      endsStream: { get: () => body.endsStream },
    });
  });
}

/** A function's own code, run to its end by the caller's task. A generator's takes its frame as a first argument. */
export function bodyOf(unit: Unit, node: FunctionNode): Routine {
  return cached(unit.bodies, node, () => {
    const frame = node.generator ? temporary() : undefined;
    const signature = signatureOf(unit, node);
    const head = {
      name: routineName(node),
      self: node.type === "ArrowFunctionExpression" ? undefined : receiverVariable(unit, node),
      ...signature,
      place: unit.siteOf(node),
      nested: isNested(node),
      ...natureOf(unit, routineName(node)),
      parameters: frame ? [frame, ...signature.parameters] : signature.parameters,
    };
    const routine: Routine = lazyRoutine(head, () => {
      const context: Context = { ...contextOf(unit, node), owner: node, frame };
      const { body } = node;
      return [
        ...enterFunction(context, node, signature),
        ...(body.type === "BlockStatement" ? lowerStatements(context, body.body) : [lowerReturn(context, body, body)]),
      ];
    });
    let hook: { readonly routine: Routine | undefined } | undefined;
    const plain = (): Routine => lazyRoutine(head, () => routine.body);
    let endsStream: boolean | undefined;
    return Object.defineProperties(routine, {
      onEscape: { get: () => (hook ??= { routine: escapeHookOf(unit, node, plain) }).routine },
      endsStream: { get: () => (endsStream ??= mayPerform(unit, node, "close")) },
    });
  });
}

function routineName(node: FunctionNode): string | undefined {
  const name = givenName(node);
  const holder = node.parent.parent?.parent;
  const className = node.parent.parent?.type === "ClassBody" && isClass(holder) ? givenName(holder) : undefined;
  return name !== undefined && className !== undefined ? `${className}.${name}` : name;
}

export type Signature = Pick<Routine, "parameters" | "rest">;

export function signatureOf(unit: Unit, node: FunctionNode): Signature {
  const variableFor = (pattern: Node): Variable =>
    pattern.type === "Identifier" ? variableNamed(unit, pattern) : temporary();
  const given = givenParameters(node.params);
  const last = given.at(-1);
  if (last?.type !== "RestElement")
    return { parameters: given.map(variableFor), rest: unit.names.usesArguments(node) ? temporary() : undefined };
  return { parameters: given.slice(0, -1).map(variableFor), rest: variableFor(last.argument) };
}

/** Without TypeScript's `this` parameter. */
export function givenParameters(parameters: readonly TSESTree.Parameter[]): Node[] {
  return parameters
    .map((parameter) => (parameter.type === "TSParameterProperty" ? parameter.parameter : parameter))
    .filter((parameter) => parameter.type !== "Identifier" || parameter.name !== "this");
}

/** Declares the function's variables and takes its parameters apart. */
export function enterFunction(context: Context, node: FunctionNode, { parameters, rest }: Signature): Statement[] {
  const { unit } = context;
  const received = rest ? [...parameters, rest] : parameters;
  const parts = unit.names
    .declaredIn(node)
    .filter((binding) => binding.defs[0]?.type === "Parameter")
    .map((binding) => variableOf(unit, binding))
    .filter((variable) => !received.includes(variable));
  const bindings = givenParameters(node.params).flatMap((parameter, index) => {
    const pattern = parameter.type === "RestElement" ? parameter.argument : parameter;
    const variable = received[index];
    return pattern.type === "Identifier" ? [] : bind(context, pattern, variable ? read(variable) : UNDEFINED);
  });
  // What becomes of `arguments` is not followed.
  const lost = unit.names.usesArguments(node) ? received.map((variable) => escape(read(variable))) : [];
  return [...lost, ...parts.map((variable) => declare(variable)), ...enterScope(context, node), ...bindings];
}
