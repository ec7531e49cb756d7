import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression, Target } from "../../model/expression.js";
import type { Statement } from "../../model/statement.js";
import { nameOf, type Node, unwrap } from "../source/tree.js";
import { assign, constant, declare, escape, HALT, isAbsent, read, temporary, UNDEFINED, when } from "./build.js";
import { lowerExpression } from "./expressions.js";
import { readKey, readMember, writeMember } from "./members.js";
import { callRuntime } from "./runtime.js";
import { type Context, deeper } from "./unit.js";
import { variableNamed } from "./variables.js";

/** Assigns a value to a name, a member or a destructuring pattern. The variables are already declared. */
export function bind(context: Context, target: Node, value: Expression): Statement[] {
  const { unit } = context;
  const pattern = unwrap(target);
  if (pattern.type === "Identifier") return [assign(read(variableNamed(unit, pattern)), value)];
  if (pattern.type === "MemberExpression") return writeMember(context, pattern, value);
  const held = temporary();
  return [declare(held, value), ...deeper(context, () => destructure(context, pattern, read(held)), [HALT])];
}

function destructure(context: Context, pattern: Node, value: Target): Statement[] {
  const site = context.unit.siteOf(pattern);
  switch (pattern.type) {
    case "AssignmentPattern": {
      const fallback = when(site, isAbsent(value), [assign(value, lowerExpression(context, pattern.right))]);
      return [fallback, ...bind(context, pattern.left, value)];
    }
    case "ObjectPattern":
      return pattern.properties.flatMap((property) => bindProperty(context, property, value));
    case "ArrayPattern": {
      const items = context.unit.file.builtin ? value : callRuntime(site, "collections", "itemsOf", value);
      const parts = pattern.elements.flatMap((element, index) => {
        if (element?.type !== "RestElement") {
          return element
            ? bind(context, element, { kind: "index", object: value, key: constant(index), missing: UNDEFINED })
            : [];
        }
        return bind(context, element.argument, callRuntime(site, "collections", "itemsFrom", value, constant(index)));
      });
      return [assign(value, items), ...parts];
    }
    default:
      return [escape(value)];
  }
}

function bindProperty(
  context: Context,
  property: TSESTree.Property | TSESTree.RestElement,
  object: Expression,
): Statement[] {
  const site = context.unit.siteOf(property);
  if (property.type === "RestElement")
    return bind(context, property.argument, callRuntime(site, "outside", "lose", object));
  const name = nameOf(property);
  const value =
    name === undefined ? readKey(context, site, object, property.key) : readMember(context.unit, site, object, name);
  return bind(context, property.value, value);
}
