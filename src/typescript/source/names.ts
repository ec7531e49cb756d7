import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { type ClassNode, descendantsOf, type FunctionNode, isClass, isFunction, type Node, unwrap } from "./tree.js";

export type Binding = TSESLint.Scope.Variable;
export type Scope = TSESLint.Scope.Scope;

/** Which declaration each identifier of a file means. */
export class Names {
  private readonly bindings = new Map<Node, Binding>();
  private readonly uses = new Map<Binding, Node[]>();
  private readonly scopes = new Map<Node, Scope[]>();

  constructor(scopes: readonly Scope[]) {
    for (const scope of scopes) {
      this.scopes.set(scope.block, [...(this.scopes.get(scope.block) ?? []), scope]);
      for (const binding of scope.variables) {
        // A class has a second binding inside its own body. The outer one, seen first, stands for both.
        for (const identifier of binding.identifiers) {
          if (!this.bindings.has(identifier)) this.bindings.set(identifier, binding);
        }
      }
    }
    for (const { identifier, resolved, init } of scopes.flatMap((scope) => scope.references)) {
      // ESLint 9 leaves the references to a script's top-level declarations unresolved.
      const declared = (resolved ?? scopes[0]?.set.get(identifier.name))?.identifiers[0];
      const binding = declared && this.bindings.get(declared);
      if (!binding) continue;
      this.bindings.set(identifier, binding);
      if (init) continue;
      const uses = this.uses.get(binding) ?? [];
      this.uses.set(binding, uses);
      uses.push(identifier);
    }
  }

  /** `undefined` for a global. */
  bindingOf(identifier: Node): Binding | undefined {
    return this.bindings.get(identifier);
  }

  /** The identifiers that mention a binding, its declaration aside. */
  usesOf(binding: Binding): readonly Node[] {
    return this.uses.get(binding) ?? [];
  }

  /** The bindings that come into being when a function, block, loop or clause is entered. */
  declaredIn(node: Node): Binding[] {
    const own = this.scopes.get(node)?.filter(({ type }) => type !== "function-expression-name") ?? [];
    return own.flatMap((scope) => scope.variables).filter((binding) => binding.identifiers.length > 0);
  }

  usesArguments(node: FunctionNode): boolean {
    return this.scopes.get(node)?.some(({ set }) => set.get("arguments")?.references.length) ?? false;
  }

  isReassigned(binding: Binding): boolean {
    const writes = binding.references.filter((reference) => reference.isWrite());
    return writes.some(({ init }) => !init) || new Set(writes.map(({ identifier }) => identifier)).size > 1;
  }

  /** The declaration or initialiser that gives an identifier its only value. */
  definitionOf(identifier: Node): Node | undefined {
    const binding = this.bindingOf(identifier);
    if (!binding || this.isReassigned(binding)) return undefined;
    for (const { type, node, name } of binding.defs) {
      if ((type === "FunctionName" && isFunction(node)) || type === "ClassName") return node;
      if (type === "Variable" && node.id === name && node.init) return unwrap(node.init);
    }
    return undefined;
  }

  /** The function or class that an expression always stands for. */
  callableOf(expression: Node): FunctionNode | ClassNode | undefined {
    const node = unwrap(expression);
    const definition = node.type === "Identifier" ? this.definitionOf(node) : node;
    return isFunction(definition) || isClass(definition) ? definition : undefined;
  }

  /** Whether two expressions are the same but for layout and casts, with each name meaning the same thing. */
  areSame(first: Node | undefined, second: Node | undefined): boolean {
    if (!first || !second) return false;
    const [ours, theirs] = [partsOf(first), partsOf(second)];
    const meaningOf = (node: Node | undefined): unknown => {
      if (node?.type === "Identifier" || node?.type === "PrivateIdentifier") return this.bindingOf(node) ?? node.name;
      return node?.type === "Literal" ? node.value : node && "operator" in node ? node.operator : undefined;
    };
    return (
      ours.length === theirs.length &&
      ours.every((node, index) => node.type === theirs[index]?.type && meaningOf(node) === meaningOf(theirs[index]))
    );
  }

  /** The binding that a function or class is declared as, or is the only value of. */
  holderOf(node: FunctionNode | ClassNode): Binding | undefined {
    let outer: TSESTree.Node = node;
    while (outer.parent && unwrap(outer.parent) === node) outer = outer.parent;
    const isDeclaration = node.type === "FunctionDeclaration" || node.type === "ClassDeclaration";
    const name = isDeclaration ? node.id : outer.parent?.type === "VariableDeclarator" ? outer.parent.id : undefined;
    return name && this.definitionOf(name) === node ? this.bindingOf(name) : undefined;
  }
}

function partsOf(expression: Node): Node[] {
  return descendantsOf(expression).filter((node) => unwrap(node) === node);
}
