import { loadPackage } from "../../../go/packages/index.js";
import type { CallExpr, CompositeLit, Field, StructType } from "../../../go/syntax/ast.js";
import {
  indirect,
  isExported,
  isTypeExpression,
  memberOf,
  type Type,
  typeDenotedBy,
  typeOf,
  underlying,
} from "../../../go/types/index.js";
import { Cursor } from "../editing/cursor.js";
import { assigneeOf } from "./fault.js";
import { mentionsOf } from "./mentions.js";
import { filesAround } from "./operations.js";
import { type Reference, referenceOf, typeOfReference } from "./reference.js";

/** The declaration of a field of a struct in the package. */
export function fieldOf(holder: Reference, name: string, near: Cursor): Cursor<Field> | undefined {
  const owner = underlying(indirect(memberOf(typeOfReference(holder), name).owner));
  const field =
    owner.kind === "struct" && owner.node.fields.list.find(({ names }) => names.some((n) => n.name === name));
  if (!field) return undefined;
  const cursors = filesAround(near).map((file) => file.locate(field));
  return cursors.find((cursor) => cursor.parent?.as("FieldList")?.node.list.includes(field));
}

/** The same struct as the package's tests and other builds see it. They are not analysed, but must go on working. */
export function inAllFiles(struct: Cursor<StructType>): Cursor<StructType> | undefined {
  const file = struct.scope.file.source;
  const { start, end } = struct.node;
  return Cursor.at(loadPackage(file.path, file.text, { tests: true }), { file, start, end })?.as("StructType");
}

/** The composite literals of a struct type, in its whole package. */
export function literalsOf(struct: Cursor<StructType>): Cursor<CompositeLit>[] {
  const name = struct.parent?.as("TypeSpec")?.node.name.name ?? "struct";
  const files = filesAround(struct).filter(({ text }) => text.includes(name));
  return files
    .flatMap((file) => file.find("CompositeLit"))
    .filter((literal) => {
      const type = underlying(indirect(typeOfLiteral(literal)));
      return type.kind === "struct" && type.node === struct.node;
    });
}

/** A literal inside another may leave its type out. */
function typeOfLiteral(literal: Cursor<CompositeLit>): Type {
  const outer = literal.node.typeExpr ? undefined : literal.parent?.around("CompositeLit");
  if (!outer) return typeOf(literal.scope, literal.node);
  const container = underlying(typeOfLiteral(outer));
  return "element" in container ? container.element : container;
}

/** Whether no conversion, and no literal in another package, depends on the list of a struct's fields. */
export function mayGainField(struct: Cursor<StructType>): boolean {
  const spec = struct.parent?.as("TypeSpec");
  if (!spec) return false;
  const names = struct.node.fields.list.flatMap((field) => field.names);
  const isOpen =
    [spec.node.name, ...names].every(({ name }) => isExported(name)) && struct.scope.pkg.source.name !== "main";
  const isThis = (type: Type): boolean => {
    const base = underlying(indirect(type));
    return base.kind === "struct" && base.node === struct.node;
  };
  const isConverted = ({
    node: {
      fun,
      args: [operand],
    },
    scope,
  }: Cursor<CallExpr>): boolean => {
    if (!operand || !isTypeExpression(scope, fun) || scope.builtinOf(operand) === "nil") return false;
    const target = typeDenotedBy(scope, fun);
    return underlying(target).kind !== "interface" && isThis(target) !== isThis(typeOf(scope, operand));
  };
  const files = filesAround(struct).filter((file) => file.named(spec.node.name.name).length > 0);
  return !isOpen && !files.some((file) => file.find("CallExpr").some(isConverted));
}

/** Whether the package uses a struct as a value. A copy would have a `sync.Once` of its own, and `go vet` refuses it. */
export function mayBeCopied(struct: Cursor<StructType>): boolean {
  const name = struct.parent?.as("TypeSpec")?.node.name;
  if (!name) return true;
  const entity = struct.scope.entityOf(name);
  const uses = filesAround(struct).flatMap((file) => file.named(name.name));
  return uses.some((use) => use.node !== name && use.scope.entityOf(use.node) === entity && !staysInPlace(use));
}

/** `*T`, `new(T)`, `&T{…}`, or a variable of the type that is used only through its members and its address. */
function staysInPlace(typeName: Cursor): boolean {
  const type = typeName.parent?.as("IndexExpr", "IndexListExpr") ?? typeName;
  const user = type.parent;
  const call = user?.as("CallExpr");
  if (user?.as("StarExpr") ?? (call && call.scope.builtinOf(call.node.fun) === "new")) return true;
  const literal = user?.as("CompositeLit");
  if (literal?.parent?.as("UnaryExpr")) return true;
  const variable = literal ? assigneeOf(literal) : referenceOf(type, user?.as("ValueSpec")?.node.names[0]);
  if (!variable || variable.fields.length > 0) return false;
  return mentionsOf(variable).every(({ role, cursor }) => role === "select" || cursor.parent?.as("UnaryExpr"));
}
