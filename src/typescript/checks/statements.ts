// Any listener makes ESLint look up every node of the file, which costs more than these checks do. Statements are few
// beside nodes, so the checks walk them directly.
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";

type Node = TSESTree.Node;

/** The program, and each function, static block, field initialiser and namespace. */
export function codeUnitsOf({ scopeManager }: TSESLint.SourceCode): Node[] {
  const scopes = scopeManager?.scopes.filter((scope) => scope.variableScope === scope) ?? [];
  return [...new Set(scopes.map(({ block }) => block))];
}

/** The statements inside a unit, at any depth. Those of other units are left out. */
export function statementsOf(unit: Node): Node[] {
  const found = [...bodyOf(unit)];
  for (const statement of found) for (const inner of innerStatementsOf(statement)) if (inner) found.push(inner);
  return found;
}

function bodyOf(unit: Node): readonly Node[] {
  if (unit.type === "Program" || unit.type === "StaticBlock") return unit.body;
  const body = "body" in unit ? unit.body : undefined;
  return body && "type" in body && (body.type === "BlockStatement" || body.type === "TSModuleBlock") ? body.body : [];
}

function innerStatementsOf(node: Node): readonly (Node | null)[] {
  switch (node.type) {
    case "BlockStatement":
      return node.body;
    case "IfStatement":
      return [node.consequent, node.alternate];
    case "SwitchStatement":
      return node.cases;
    case "SwitchCase":
      return node.consequent;
    case "TryStatement":
      return [node.block, node.handler?.body ?? null, node.finalizer];
    case "WhileStatement":
    case "DoWhileStatement":
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "LabeledStatement":
    case "WithStatement":
      return [node.body];
    default:
      return [];
  }
}

/** It is hoisted or erased, so it does not matter whether control gets there. */
export function isInert(node: TSESTree.Node): boolean {
  switch (node.type) {
    case "VariableDeclaration":
      return node.declare || (node.kind === "var" && node.declarations.every(({ init }) => !init));
    case "BlockStatement":
      return node.body.every(isInert);
    case "ClassDeclaration":
      return node.declare;
    case "TSEnumDeclaration":
      return node.declare || node.const;
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return !node.declaration || isInert(node.declaration);
    case "EmptyStatement":
    case "ExportAllDeclaration":
    case "FunctionDeclaration":
    case "ImportDeclaration":
    case "TSDeclareFunction":
    case "TSImportEqualsDeclaration":
    case "TSInterfaceDeclaration":
    case "TSModuleDeclaration":
    case "TSTypeAliasDeclaration":
      return true;
    default:
      return false;
  }
}

export function returnsOf(fn: Node): TSESTree.ReturnStatement[] {
  return statementsOf(fn)
    .filter((node) => node.type === "ReturnStatement")
    .sort((a, b) => a.range[0] - b.range[0]);
}
