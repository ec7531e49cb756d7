import type { TSESTree } from "@typescript-eslint/utils";

export type Node = TSESTree.Node;
export type FunctionNode =
  TSESTree.FunctionDeclaration | TSESTree.FunctionExpression | TSESTree.ArrowFunctionExpression;
export type ClassNode = TSESTree.ClassDeclaration | TSESTree.ClassExpression;
export type CallNode = TSESTree.CallExpression | TSESTree.NewExpression;

/** Types are left out, since nothing happens in them. */
const NOT_CHILDREN = new Set([
  "type",
  "parent",
  "range",
  "loc",
  "tokens",
  "comments",
  "typeArguments",
  "typeParameters",
  "typeAnnotation",
  "returnType",
]);

export function isFunction(node: Node | null | undefined): node is FunctionNode {
  return (
    node?.type === "FunctionDeclaration" ||
    node?.type === "FunctionExpression" ||
    node?.type === "ArrowFunctionExpression"
  );
}

export function isClass(node: Node | null | undefined): node is ClassNode {
  return node?.type === "ClassDeclaration" || node?.type === "ClassExpression";
}

export function isCall(node: Node | null | undefined): node is CallNode {
  return node?.type === "CallExpression" || node?.type === "NewExpression";
}

export function isLoop(node: Node): boolean {
  return /^(?:For|ForIn|ForOf|While|DoWhile)Statement$/.test(node.type);
}

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "type" in value && "range" in value;
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  // Half of all nodes. A parameter's decorators run when its class is defined, and never matter.
  if (node.type === "Literal" || node.type === "Identifier") return children;
  for (const key in node) {
    const value: unknown = NOT_CHILDREN.has(key) ? undefined : Reflect.get(node, key);
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value)) for (const item of value) if (isNode(item)) children.push(item);
  }
  return children;
}

/** The node and all below it, in source order. It does not recurse, so any depth will do. */
export function descendantsOf(root: Node, enter: (node: Node) => boolean = () => true): Node[] {
  const found: Node[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    found.push(node);
    if (node === root || enter(node)) for (const child of childrenOf(node).reverse()) pending.push(child);
  }
  return found;
}

/** Leaves out the insides of nested functions. */
export function ownNodesOf(root: Node): Node[] {
  return descendantsOf(root, (node) => !isFunction(node));
}

/** ESLint does this before it runs rules, but a tree straight from a parser has no parents. */
export function linkParents(program: TSESTree.Program): void {
  if (program.body[0]?.parent) return;
  for (const node of descendantsOf(program)) for (const child of childrenOf(node)) child.parent = node;
}

export function closest<Found extends Node>(node: Node, test: (node: Node) => node is Found): Found | undefined;
export function closest(node: Node, test: (node: Node) => boolean): Node | undefined;
export function closest(node: Node, test: (node: Node) => boolean): Node | undefined {
  for (let outer = node.parent; outer; outer = outer.parent) if (test(outer)) return outer;
  return undefined;
}

export function encloses(outer: Node, inner: Node): boolean {
  return outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];
}

type Wrapper =
  | TSESTree.TSAsExpression
  | TSESTree.TSSatisfiesExpression
  | TSESTree.TSNonNullExpression
  | TSESTree.TSTypeAssertion
  | TSESTree.TSInstantiationExpression
  | TSESTree.ChainExpression;

function isWrapper(node: Node): node is Wrapper {
  switch (node.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
    case "TSInstantiationExpression":
    case "ChainExpression":
      return true;
    default:
      return false;
  }
}

/** The expression inside any casts, and inside the node that wraps an optional chain. */
export function unwrap(node: Node): Node {
  let inner = node;
  while (isWrapper(inner)) inner = inner.expression;
  return inner;
}

/** The opposite of `unwrap`. */
export function wrapped(node: Node): Node {
  let outer = node;
  while (outer.parent && isWrapper(outer.parent)) outer = outer.parent;
  return outer;
}

/** The expression that has a call's outcome: the `await` or `yield` around it, if there is one. */
export function outcomeOf(call: Node): Node {
  const outer = wrapped(call);
  const isWaitedFor = outer.parent?.type === "AwaitExpression" || outer.parent?.type === "YieldExpression";
  return isWaitedFor && outer.parent ? wrapped(outer.parent) : outer;
}

/** The opposite of `outcomeOf`. */
export function sourceOf(outcome: Node): Node {
  const inner = unwrap(outcome);
  const isWait = inner.type === "AwaitExpression" || inner.type === "YieldExpression";
  return isWait && inner.argument ? unwrap(inner.argument) : inner;
}

/** The call in which a node is the callee. */
export function callOf(callee: Node): CallNode | undefined {
  const outer = wrapped(callee);
  return isCall(outer.parent) && outer.parent.callee === outer ? outer.parent : undefined;
}

/** The member expression in which a node is the object. */
export function memberOf(object: Node): TSESTree.MemberExpression | undefined {
  const outer = wrapped(object);
  return outer.parent?.type === "MemberExpression" && outer.parent.object === outer ? outer.parent : undefined;
}

/** The name of a member or property, when the source spells it out. */
export function nameOf(node: TSESTree.MemberExpression | { key: Node; computed: boolean }): string | undefined {
  const key = "key" in node ? node.key : node.property;
  if (key.type === "PrivateIdentifier") return `private ${key.name}`;
  const isSymbol = key.type === "MemberExpression" && key.object.type === "Identifier" && key.object.name === "Symbol";
  if (isSymbol && key.property.type === "Identifier") return `Symbol.${key.property.name}`;
  if (key.type === "Literal") return typeof key.value === "string" ? key.value : undefined;
  return key.type === "Identifier" && !node.computed ? key.name : undefined;
}

/** The last name in a callee: `close` in both `close()` and `this.ch.close()`. */
export function calleeName(call: CallNode): string | undefined {
  const callee = unwrap(call.callee);
  if (callee.type === "MemberExpression") return nameOf(callee);
  return callee.type === "Identifier" ? callee.name : undefined;
}

export function receiverOf(call: CallNode): Node | undefined {
  const callee = unwrap(call.callee);
  return callee.type === "MemberExpression" ? callee.object : undefined;
}

export function propertyIn(object: Node, name: string): Node | undefined {
  if (object.type !== "ObjectExpression") return undefined;
  const found = object.properties.find((property) => property.type === "Property" && nameOf(property) === name);
  return found?.type === "Property" ? found.value : undefined;
}

/** What a function or class is called, by its own name or by where it is stored. */
export function givenName(node: FunctionNode | ClassNode): string | undefined {
  if (node.id) return node.id.name;
  const { parent } = wrapped(node);
  switch (parent?.type) {
    case "VariableDeclarator":
      return parent.id.type === "Identifier" ? parent.id.name : undefined;
    case "Property":
    case "MethodDefinition":
    case "PropertyDefinition":
      return nameOf(parent)?.replace("private ", "#");
    default:
      return undefined;
  }
}

/** A name with its members, such as `this.queue.done`, however the source lays it out. */
export function pathOf(expression: Node): string | undefined {
  const members: string[] = [];
  let node = unwrap(expression);
  for (; node.type === "MemberExpression" && !node.computed; node = unwrap(node.object))
    members.unshift(`${node.property.type === "PrivateIdentifier" ? "#" : ""}${node.property.name}`);
  const first = node.type === "Identifier" ? node.name : node.type === "ThisExpression" ? "this" : undefined;
  return first === undefined ? undefined : [first, ...members].join(".");
}
