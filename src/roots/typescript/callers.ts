import type { TSESTree } from "@typescript-eslint/utils";
import {
  calleeName,
  callOf,
  type ClassNode,
  closest,
  encloses,
  type FunctionNode,
  isCall,
  isClass,
  isFunction,
  nameOf,
  type Node,
  wrapped,
} from "../../typescript/source/tree.js";
import type { Unit } from "../../typescript/lower/unit.js";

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

/** Who calls whom within a file, by name. */
export class Callers {
  private readonly members = new Map<string, Node[]>();

  constructor(
    private readonly unit: Unit,
    nodes: readonly Node[],
  ) {
    for (const node of nodes) {
      const name = node.type === "MemberExpression" ? nameOf(node) : undefined;
      if (name === undefined) continue;
      const uses = this.members.get(name) ?? [];
      this.members.set(name, uses);
      uses.push(node);
    }
  }

  /** The member expressions with this name, on any object. */
  mentionsOf(name: string): readonly Node[] {
    return this.members.get(name) ?? [];
  }

  ownerOf(node: Node): Runnable {
    const owner = closest(node, (outer) => isFunction(outer) || isClass(outer));
    const member = owner?.parent;
    if (member?.type === "MethodDefinition" && member.kind === "constructor") return member.parent.parent;
    return isFunction(owner) || isClass(owner) ? owner : this.unit.program;
  }

  /** Whether code that cannot be seen may call it. If not, its callers say all there is to know about how it is used. */
  isEntry(node: Runnable): boolean {
    const member = asMember(node);
    if (!member?.isPublic) return this.isExposed(node);
    if (this.isExposed(node) || this.isExposed(member.owner)) return true;
    // A run that starts in a function knows nothing of an instance that the module made.
    const isSingleton = this.usesOf(member.owner).some((use) => this.ownerOf(use).type === "Program");
    return isSingleton && [...this.withUsers([node])].some((user) => isFunction(user) && this.isExposed(user));
  }

  /** The code that gets hold of what these make, they included. */
  withUsers(makers: Iterable<Runnable>): Set<Runnable> {
    const all = new Set(makers);
    for (const node of all) {
      if (node.type !== "Program") for (const use of this.usesOf(node).filter(mayRun)) all.add(this.ownerOf(use));
    }
    return all;
  }

  entriesInto(makers: Iterable<Runnable>): Runnable[] {
    return [...this.withUsers(makers)].filter((node) => this.isEntry(node));
  }

  private isExposed(node: Runnable): boolean {
    if (node.type === "Program") return true;
    const uses = this.usesOf(node);
    const statement = closest(node, ({ type }) => type !== "VariableDeclarator" && type !== "VariableDeclaration");
    return uses.length === 0 || statement?.type.startsWith("Export") === true || !uses.every(isRunThere);
  }

  private usesOf(node: FunctionNode | ClassNode): readonly Node[] {
    const member = asMember(node);
    const holder = this.unit.names.holderOf(node);
    const uses = member ? this.mentionsOf(member.name) : holder ? this.unit.names.usesOf(holder) : [];
    if (!member && !holder && isRunThere(node)) return [node];
    const isInType = (use: Node): boolean => /^TSType(?:Reference|Query)$/.test(use.parent?.type ?? "");
    return uses.filter((use) => !encloses(node, use) && !isInType(use));
  }
}

/** Exporting a function, or registering it at the top level, does not run it. */
function mayRun(use: Node): boolean {
  const { parent } = wrapped(use);
  return isRunThere(use) || (isCall(parent) && closest(use, isFunction) !== undefined);
}

/** Called on the spot, or by something that the runtime follows. */
function isRunThere(use: Node): boolean {
  const { parent } = wrapped(use);
  return callOf(use) !== undefined || (isCall(parent) && /^(?:map|forEach|from)$/.test(calleeName(parent) ?? ""));
}
