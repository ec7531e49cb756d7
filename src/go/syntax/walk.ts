import type { Expr, Node } from "./ast.js";

type KeysOf<Type extends Node["type"]> = readonly (keyof Extract<Node, { type: Type }>)[];

/** The fields of each kind of node that hold its children, in source order. */
export const visitorKeys = {
  File: ["name", "decls"],
  Ident: [],
  BasicLit: [],
  FuncLit: ["typeExpr", "body"],
  CompositeLit: ["typeExpr", "elts"],
  KeyValueExpr: ["key", "value"],
  ParenExpr: ["x"],
  SelectorExpr: ["x", "sel"],
  IndexExpr: ["x", "index"],
  IndexListExpr: ["x", "indices"],
  SliceExpr: ["x", "low", "high", "max"],
  TypeAssertExpr: ["x", "typeExpr"],
  CallExpr: ["fun", "args"],
  StarExpr: ["x"],
  UnaryExpr: ["x"],
  BinaryExpr: ["x", "y"],
  Ellipsis: ["elt"],
  ArrayType: ["len", "elt"],
  StructType: ["fields"],
  FuncType: ["typeParams", "params", "results"],
  InterfaceType: ["methods"],
  MapType: ["key", "value"],
  ChanType: ["value"],
  Field: ["names", "typeExpr", "tag"],
  FieldList: ["list"],
  DeclStmt: ["decl"],
  EmptyStmt: [],
  LabeledStmt: ["label", "stmt"],
  ExprStmt: ["x"],
  SendStmt: ["chan", "value"],
  IncDecStmt: ["x"],
  AssignStmt: ["lhs", "rhs"],
  GoStmt: ["call"],
  DeferStmt: ["call"],
  ReturnStmt: ["results"],
  BranchStmt: ["label"],
  BlockStmt: ["list"],
  IfStmt: ["init", "cond", "body", "else"],
  CaseClause: ["list", "body"],
  SwitchStmt: ["init", "tag", "body"],
  TypeSwitchStmt: ["init", "assign", "body"],
  CommClause: ["comm", "body"],
  SelectStmt: ["body"],
  ForStmt: ["init", "cond", "post", "body"],
  RangeStmt: ["key", "value", "x", "body"],
  ImportSpec: ["name", "path"],
  ValueSpec: ["names", "typeExpr", "values"],
  TypeSpec: ["name", "typeParams", "typeExpr"],
  GenDecl: ["specs"],
  FuncDecl: ["recv", "name", "typeExpr", "body"],
} as const satisfies { [Type in Node["type"]]: KeysOf<Type> };

type Children = Readonly<Record<string, Node | readonly Node[] | undefined>>;

/** Pushes the children last to first, so that they are popped in source order. */
export function pushChildren(node: Node, stack: Pick<Node[], "push">): void {
  // Four nodes in five are of these kinds, and need not pay for the look-up.
  switch (node.type) {
    case "Ident":
    case "BasicLit":
      return;
    case "SelectorExpr":
      stack.push(node.sel, node.x);
      return;
    case "BinaryExpr":
      stack.push(node.y, node.x);
      return;
    case "CallExpr":
      pushAll(node.args, stack);
      stack.push(node.fun);
      return;
    case "AssignStmt":
      pushAll(node.rhs, stack);
      pushAll(node.lhs, stack);
      return;
    case "BlockStmt":
      pushAll(node.list, stack);
      return;
    default:
  }
  const keys = visitorKeys[node.type];
  for (let k = keys.length - 1; k >= 0; k--) {
    const child = (node as unknown as Children)[keys[k] as string];
    if (child === undefined) continue;
    if (Array.isArray(child)) pushAll(child, stack);
    else stack.push(child as Node);
  }
}

function pushAll(nodes: readonly Node[], stack: Pick<Node[], "push">): void {
  for (let i = nodes.length - 1; i >= 0; i--) stack.push(nodes[i] as Node);
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  pushChildren(node, children);
  return children.reverse();
}

/**
 * Visits a node and all below it in source order, parents first, however deep the tree is.
 * Returning `false` skips the children of a node.
 */
export function walk(root: Node, visit: (node: Node) => unknown): void {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) !== false) pushChildren(node, stack);
  }
}

/** Whether a node or any below it passes the test. */
export function contains(root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= test(node)));
  return found;
}

/** The nodes that cover a stretch of text, from `root` to the innermost. */
export function pathTo(root: Node, start: number, end: number): Node[] {
  const path: Node[] = [];
  let node: Node | undefined = root;
  while (node) {
    path.push(node);
    node = childrenOf(node).find((child) => child.start <= start && end <= child.end);
  }
  return path;
}

export function unparen(expr: Expr): Expr {
  while (expr.type === "ParenExpr") expr = expr.x;
  return expr;
}
