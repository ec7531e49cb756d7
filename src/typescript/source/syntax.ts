/** Questions about the shape of ESTree nodes that need no scopes or types. */
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { type FunctionNode, isFunction, type Node, receiverOf, unwrap as withoutCasts } from "./tree.js";

export { type FunctionNode, isFunction, type Node, receiverOf, withoutCasts };

export type Call = TSESTree.CallExpression;
/** Narrower than `Call`, so that a call by another name is still a call to the compiler. */
type NamedCall = Call & { readonly callee: NodeOf<"Identifier" | "MemberExpression"> };
type NodeType = `${Node["type"]}`;
export type NodeOf<Type extends NodeType> = Extract<Node, { type: Type }>;

const LOOPS = ["ForStatement", "ForInStatement", "ForOfStatement", "WhileStatement", "DoWhileStatement"] as const;
export type Loop = NodeOf<(typeof LOOPS)[number]>;

export function is<Type extends NodeType>(node: Node | null | undefined, ...types: Type[]): node is NodeOf<Type> {
  return node != null && (types as string[]).includes(node.type);
}

export function isLoop(node: Node | null | undefined): node is Loop {
  return is(node, ...LOOPS);
}

export function isCall(node: Node | null | undefined): node is Call {
  return is(node, "CallExpression");
}

export function isOneOf<Item extends Node>(node: Node | undefined, items: readonly Item[]): node is Item {
  return items.some((item) => item === node);
}

export function isPause(node: Node): boolean {
  return is(node, "AwaitExpression", "YieldExpression") || (is(node, "ForOfStatement") && node.await);
}

export function isWithin(inner: Node, outer: Node): boolean {
  return outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];
}

export function precedes(first: Node, second: Node): boolean {
  return first.range[1] <= second.range[0];
}

/** The node and what is around it, innermost first. */
export function lineage(node: Node): Node[] {
  const nodes: Node[] = [];
  for (let current: Node | undefined = node; current; current = current.parent) nodes.push(current);
  return nodes;
}

/** The same, up to the body of the function that runs the node. */
export function localLineage(node: Node): Node[] {
  const nodes = lineage(node);
  const end = nodes.findIndex((outer) => outer !== node && isFunction(outer));
  return end < 0 ? nodes : nodes.slice(0, end);
}

/** The function that runs the node. Absent at the top level. */
export function ownerOf(node: Node): FunctionNode | undefined {
  return lineage(node).slice(1).find(isFunction);
}

export function canAwait(node: Node): boolean {
  const owner = ownerOf(node);
  return owner ? owner.async : lineage(node).some((outer) => is(outer, "Program") && outer.sourceType === "module");
}

/** The class whose instance `this` is at the node. */
export function classAt(node: Node): TSESTree.ClassBody | undefined {
  const binder = lineage(node).find((outer) =>
    is(outer, "FunctionExpression", "FunctionDeclaration", "PropertyDefinition"),
  );
  const member = is(binder, "FunctionExpression") ? binder.parent : binder;
  return is(member, "MethodDefinition", "PropertyDefinition") && !member.static ? member.parent : undefined;
}

/** The statements that a node holds in a row. */
export function statementsIn(node: Node | null | undefined): readonly Node[] | undefined {
  if (is(node, "BlockStatement", "Program", "StaticBlock")) return node.body;
  return is(node, "SwitchCase") ? node.consequent : undefined;
}

/** The statements of a body, which need not have braces. */
export function stepsOf(body: Node): readonly Node[] {
  return statementsIn(body) ?? [body];
}

export function siblingsOf(statement: Node): readonly Node[] {
  return statementsIn(statement.parent) ?? [statement];
}

export function leadersOf(statement: Node): readonly Node[] {
  return siblingsOf(statement).filter((sibling) => precedes(sibling, statement));
}

export function followersOf(statement: Node): readonly Node[] {
  return siblingsOf(statement).filter((sibling) => precedes(statement, sibling));
}

export function isArrowResult(node: Node): boolean {
  return is(node.parent, "ArrowFunctionExpression") && node.parent.expression && node.parent.body === node;
}

/** Whether lines can go before and after it, if need be by adding braces. */
export function isStep(node: Node): boolean {
  const { parent } = node;
  if (is(node, "BlockStatement")) return false;
  if (is(parent, "IfStatement")) return parent.test !== node;
  if (isLoop(parent)) return parent.body === node;
  return isArrowResult(node) || (statementsIn(parent)?.includes(node) ?? false);
}

/** The statement that holds the node, or the expression that is the body of its arrow function. */
export function stepOf(node: Node): Node {
  return lineage(node).find(isStep) ?? node;
}

/** The step of the function's own body, or of the module, that holds the node. */
export function topStepOf(node: Node): Node {
  return localLineage(node).findLast(isStep) ?? node;
}

function isWrapper(node: Node | undefined): node is Node {
  return is(node, "AwaitExpression", "YieldExpression") || isVoid(node) || (!!node && withoutCasts(node) !== node);
}

export function isVoid(node: Node | undefined): node is TSESTree.UnaryExpression {
  return is(node, "UnaryExpression") && node.operator === "void";
}

/** The expression with any `await`, `yield`, `void` and casts around it. */
export function wrapped(node: Node): Node {
  return isWrapper(node.parent) ? wrapped(node.parent) : node;
}

/** The reverse of `wrapped`, which also looks into an expression statement. */
export function unwrapped(node: Node): Node {
  const bare = withoutCasts(is(node, "ExpressionStatement") ? node.expression : node);
  const isPrefixed = is(bare, "AwaitExpression", "YieldExpression") || isVoid(bare);
  return isPrefixed && bare.argument ? unwrapped(bare.argument) : bare;
}

/** The step that does nothing but evaluate this expression. */
export function soleStepOf(expression: Node): Node | undefined {
  const step = stepOf(expression);
  return unwrapped(step) === expression ? step : undefined;
}

export function isAwaited(expression: Node): boolean {
  const outermost = wrapped(expression);
  return lineage(expression).some((outer) => outer !== expression && isWithin(outer, outermost) && isPause(outer));
}

export function keyName(key: Node): string | undefined {
  if (is(key, "PrivateIdentifier")) return `#${key.name}`;
  return is(key, "Identifier") ? key.name : stringOf(key);
}

export function stringOf(node: Node | undefined): string | undefined {
  return is(node, "Literal") && typeof node.value === "string" ? node.value : undefined;
}

/** `a.b` gives `b`, and so does `b`. */
export function lastNameOf(node: Node): string | undefined {
  const bare = withoutCasts(node);
  if (is(bare, "MemberExpression")) return bare.computed ? stringOf(bare.property) : keyName(bare.property);
  return is(bare, "Identifier") ? bare.name : undefined;
}

export function calls(node: Node | null | undefined, ...names: string[]): node is NamedCall {
  return isCall(node) && names.includes(lastNameOf(node.callee) ?? "");
}

/** The method call that is made on this expression's value. */
export function nextLinkOf(node: Node): Call | undefined {
  const call = node.parent?.parent;
  return isCall(call) && receiverOf(call) === node ? call : undefined;
}

/** The variable, field or pattern that is given this value. */
export function holderOf(value: Node): Node | undefined {
  const whole = wrapped(value);
  const { parent } = whole;
  if (is(parent, "VariableDeclarator") && parent.init === whole) return parent.id;
  if (is(parent, "AssignmentExpression") && parent.right === whole) return parent.left;
  return is(parent, "PropertyDefinition", "MethodDefinition", "Property") && parent.value === whole
    ? parent.key
    : undefined;
}

/** The word that a statement starts with. */
export function keywordOf(code: TSESLint.SourceCode, statement: Node): string {
  return code.getFirstToken(statement)?.value ?? "";
}

export function isExit(node: Node | undefined): boolean {
  return is(node, "ReturnStatement", "ThrowStatement", "BreakStatement", "ContinueStatement");
}

/** Whether it runs what is inside it once for each of several things. */
export function repeats(node: Node): boolean {
  return isLoop(node) || calls(node, "map", "forEach");
}

/** What a `break` at the node would leave. */
export function breakTargetOf(node: Node): Node | undefined {
  return localLineage(node).find((outer) => isLoop(outer) || is(outer, "SwitchStatement"));
}
