import type { TSESTree } from "@typescript-eslint/utils";
import {
  type ClassNode,
  closest,
  type FunctionNode,
  isClass,
  isFunction,
  nameOf,
  type Node,
  wrapped,
} from "../../typescript/source/tree.js";

/** Code that runs as a whole. A class stands for its constructor and the initialisers of its fields. */
export type Runnable = FunctionNode | ClassNode | TSESTree.Program;

/** A method, or a field that holds a function. */
export interface Member {
  readonly owner: ClassNode;
  readonly name: string;
  readonly isPublic: boolean;
}

export function isPublic(member: { key: Node; accessibility?: string | undefined }): boolean {
  return member.key.type !== "PrivateIdentifier" && member.accessibility !== "private";
}

export function asMember(node: Node): Member | undefined {
  const { parent } = wrapped(node);
  const isMember =
    parent?.type === "PropertyDefinition" || (parent?.type === "MethodDefinition" && parent.kind === "method");
  const name = isMember && !parent.static ? nameOf(parent) : undefined;
  return isMember && name !== undefined ? { owner: parent.parent.parent, name, isPublic: isPublic(parent) } : undefined;
}

/** The runnable that a node is part of. */
export function ownerOf(node: Node): Runnable {
  const owner = closest(node, (outer) => isFunction(outer) || isClass(outer) || outer.type === "Program") ?? node;
  const member = owner.parent;
  if (member?.type === "MethodDefinition" && member.kind === "constructor") return member.parent.parent;
  if (isFunction(owner) || isClass(owner) || owner.type === "Program") return owner;
  throw new Error("chanlint: a node is outside its program");
}
