/** What the declarations in a file say about a value's type. There is no type checker to ask. */
import type { TSESTree } from "@typescript-eslint/utils";
import { calls, classAt, is, isCall, keyName, lastNameOf, withoutCasts } from "../../typescript/source/syntax.js";
import { type Node, receiverOf } from "../../typescript/source/tree.js";
import type { Source } from "./editing/source.js";

interface Declaration {
  readonly type?: TSESTree.TypeNode | undefined;
  readonly value?: Node | null | undefined;
  readonly isOptional?: boolean;
}

function declarationOf(source: Source, node: Node): Declaration | undefined {
  if (is(node, "Identifier")) {
    const definition = source.variable(node.name, node)?.defs[0];
    const id = definition?.name;
    if (!is(id, "Identifier")) return undefined;
    if (is(id.parent, "RestElement")) return { type: id.parent.typeAnnotation?.typeAnnotation };
    const value = is(id.parent, "VariableDeclarator")
      ? id.parent.init
      : is(id.parent, "AssignmentPattern")
        ? id.parent.right
        : undefined;
    return { type: id.typeAnnotation?.typeAnnotation, value, isOptional: id.optional };
  }
  if (!is(node, "MemberExpression")) return undefined;
  const holder = is(node.object, "ThisExpression") ? undefined : declarationOf(source, withoutCasts(node.object));
  const members: readonly Node[] = holder
    ? membersOf(source, holder.type)
    : (is(node.object, "ThisExpression") && classAt(node)?.body) || [];
  const member = members
    .filter((each) => is(each, "PropertyDefinition", "TSPropertySignature"))
    .find(({ key }) => keyName(key) === lastNameOf(node));
  return (
    member && {
      type: member.typeAnnotation?.typeAnnotation,
      value: "value" in member ? member.value : undefined,
      isOptional: member.optional,
    }
  );
}

function membersOf(source: Source, type: Node | undefined): readonly Node[] {
  if (is(type, "TSTypeLiteral")) return type.members;
  if (!is(type, "TSTypeReference") || !is(type.typeName, "Identifier")) return [];
  const definition = source.variable(type.typeName.name, type)?.defs[0]?.node;
  if (is(definition, "TSInterfaceDeclaration")) return definition.body.body;
  return is(definition, "TSTypeAliasDeclaration") && is(definition.typeAnnotation, "TSTypeLiteral")
    ? definition.typeAnnotation.members
    : [];
}

/** Whether its declared type includes `undefined` or `null`. */
export function mayBeAbsent(source: Source, node: Node): boolean {
  const { type, isOptional = false } = declarationOf(source, withoutCasts(node)) ?? {};
  return (
    isOptional ||
    (is(type, "TSUnionType") && type.types.some((each) => is(each, "TSUndefinedKeyword", "TSNullKeyword")))
  );
}

type Collection = "array" | "set" | "map";

const COLLECTIONS: Readonly<Record<string, Collection>> = {
  Array: "array",
  ReadonlyArray: "array",
  Set: "set",
  ReadonlySet: "set",
  Map: "map",
  ReadonlyMap: "map",
};
const MAKES_ARRAY = /^(?:Array\.(?:from|of)|Object\.(?:keys|values|entries))$/;

/** Absent when nothing shows it. Many other things have a `forEach` or can be iterated, and have no `map` or `length`. */
export function collectionKindOf(source: Source, expression: Node, seen = new Set<Node>()): Collection | undefined {
  const node = withoutCasts(expression);
  if (seen.has(node)) return undefined;
  seen.add(node);
  if (is(node, "ArrayExpression")) return "array";
  if (is(node, "NewExpression")) return builtInCollection(source, node.callee);
  if (isCall(node)) {
    if (MAKES_ARRAY.test(source.text(node.callee)) || calls(node, "split")) return "array";
    const receiver = calls(node, "map", "filter", "slice", "concat", "flatMap", "toSorted")
      ? receiverOf(node)
      : undefined;
    return receiver && collectionKindOf(source, receiver, seen) === "array" ? "array" : undefined;
  }
  const { type, value } = declarationOf(source, node) ?? {};
  if (!type) return value ? collectionKindOf(source, value, seen) : undefined;
  const bare = is(type, "TSTypeOperator") && type.operator === "readonly" ? type.typeAnnotation : type;
  if (is(bare, "TSArrayType", "TSTupleType")) return "array";
  return is(bare, "TSTypeReference") ? builtInCollection(source, bare.typeName) : undefined;
}

function builtInCollection(source: Source, name: Node): Collection | undefined {
  return is(name, "Identifier") && !source.variable(name.name, name) && Object.hasOwn(COLLECTIONS, name.name)
    ? COLLECTIONS[name.name]
    : undefined;
}
