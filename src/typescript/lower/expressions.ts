import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression, FieldValue } from "../../model/expression.js";
import { descendantsOf, isClass, isFunction, nameOf, type Node } from "../source/tree.js";
import { lowerAwait, lowerYield } from "./awaits.js";
import {
  call,
  constant,
  either,
  escape,
  evaluate,
  HALT,
  list,
  UNTRACKED,
  PRESENT,
  primitive,
  sequence,
  UNKNOWN,
} from "./build.js";
import { lowerCall, lowerNew } from "./calls.js";
import { PROTOCOL } from "./glue.js";
import { lowerChain, lowerMember } from "./members.js";
import { lowerAssignment, lowerBinary, lowerLogical, lowerUnary, lowerUpdate } from "./operators.js";
import { lowerFunction } from "./routines.js";
import { callRuntime } from "./runtime.js";
import { type Context, deeper } from "./unit.js";
import { lowerIdentifier, lowerThis } from "./variables.js";

/** Each spread nests the list one level deeper. */
const MAX_SPREADS = 16;
const GIVE_UP = sequence([HALT], UNTRACKED);

export function lowerExpression(context: Context, node: Node): Expression {
  return lowerLink(context.chain ? { ...context, chain: undefined } : context, node);
}

/** Lowers the object or callee of a link, which stays inside the optional chain. */
export function lowerLink(context: Context, node: Node): Expression {
  return deeper(context, () => lowerNode(context, node), GIVE_UP);
}

function lowerNode(context: Context, node: Node): Expression {
  const lower = (child: Node): Expression => lowerExpression(context, child);
  if (isFunction(node) || isClass(node)) return lowerFunction(context, node);
  switch (node.type) {
    case "Identifier":
      return node.name === "arguments" ? UNTRACKED : lowerIdentifier(context, node);
    case "ThisExpression":
    case "Super":
      return lowerThis(context, node);
    case "Literal":
      if ("regex" in node) return PRESENT;
      return typeof node.value === "bigint" ? constant(Number(node.value)) : constant(node.value);
    case "TemplateLiteral": {
      const text = node.quasis.map(({ value }) => value.cooked).join("");
      if (node.expressions.length === 0) return constant(text);
      return { kind: "opaque", operands: node.expressions.map(lower), present: text !== "" };
    }
    case "ArrayExpression":
      return lowerItems(context, node.elements);
    case "ObjectExpression":
      return lowerObject(context, node);
    case "MemberExpression":
      return lowerMember(context, node);
    case "ChainExpression":
      return lowerChain(context, node);
    case "CallExpression":
      return lowerCall(context, node);
    case "NewExpression":
      return lowerNew(context, node);
    case "AwaitExpression":
      return lowerAwait(context, node);
    case "YieldExpression":
      return lowerYield(context, node);
    case "UnaryExpression":
      return lowerUnary(context, node);
    case "UpdateExpression":
      return lowerUpdate(context, node);
    case "BinaryExpression":
      return lowerBinary(context, node);
    case "LogicalExpression":
      return lowerLogical(context, node);
    case "AssignmentExpression":
      return lowerAssignment(context, node);
    case "ConditionalExpression":
      return either(context.unit.siteOf(node), lower(node.test), lower(node.consequent), lower(node.alternate));
    case "SequenceExpression": {
      const parts = node.expressions.map(lower);
      return sequence(parts.slice(0, -1).map(evaluate), parts.at(-1) ?? UNKNOWN);
    }
    case "TaggedTemplateExpression":
      return call(context.unit.siteOf(node), UNKNOWN, [node.tag, ...node.quasi.expressions].map(lower));
    case "JSXElement":
    case "JSXFragment":
      return sequence(embeddedIn(node).map(lower).map(escape), PRESENT);
    case "SpreadElement":
      return sequence([evaluate(lower(node.argument))], UNKNOWN);
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
    case "TSInstantiationExpression":
      return lowerLink(context, node.expression);
    default:
      return UNKNOWN;
  }
}

function embeddedIn(element: Node): Node[] {
  const isMarkup = (node: Node): boolean => node.type.startsWith("JSX");
  return descendantsOf(element, isMarkup).filter((node) => !isMarkup(node));
}

/** The elements of an array, or the arguments of a call, as one list. */
export function lowerItems(context: Context, elements: readonly (Node | null)[]): Expression {
  const parts: Expression[] = [];
  let run: Expression[] | undefined;
  for (const element of elements) {
    if (element?.type === "SpreadElement") {
      const spread = lowerExpression(context, element.argument);
      const site = context.unit.siteOf(element);
      parts.push(context.unit.file.builtin ? spread : callRuntime(site, "collections", "itemsOf", spread));
      run = undefined;
    } else {
      if (!run) parts.push(list((run = [])));
      run.push(element ? lowerExpression(context, element) : constant(undefined));
    }
  }
  if (run && parts.length === 1) return list(run);
  if (parts.length > MAX_SPREADS) return sequence(parts.map(escape), UNTRACKED);
  return parts.reduce((left, right) => primitive("concat", left, right), list([]));
}

function lowerObject(context: Context, node: TSESTree.ObjectExpression): Expression {
  const { unit } = context;
  const fields: FieldValue[] = [];
  const hidden: Expression[] = [];
  for (const property of node.properties) {
    const name = property.type === "Property" ? nameOf(property) : undefined;
    if (property.type === "Property" && name !== undefined) {
      const key = property.kind === "init" ? unit.fieldName(name) : PROTOCOL[property.kind] + name;
      const value = lowerExpression(context, property.value);
      fields.push([key, value]);
      // An accessor's own field does not escape with the object.
      if (property.kind !== "init") fields.push([` ${key}`, value]);
    } else {
      // A spread or a computed key may replace the fields before it, and holds what the model cannot name.
      const value = lowerExpression(context, property.type === "Property" ? property.value : property.argument);
      if (property.type !== "Property") hidden.push(...fields.splice(0).map(([, earlier]) => earlier));
      hidden.push(value);
    }
  }
  return sequence(hidden.map(escape), { kind: "object", fields, open: hidden.length > 0 });
}
