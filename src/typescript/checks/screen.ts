// Most of the time that a script takes goes to converting the compiler's tree for ESLint, and to finding its scopes. This
// looks at the compiler's own tree first. It errs only towards yes, so it decides no finding.
import { createRequire } from "node:module";
import type * as TypeScript from "typescript";
import { isStackOverflow } from "../source/limits.js";

type Node = TypeScript.Node;

/** Far below the depth at which a script is refused, however the two trees differ. */
const MAX_DEPTH = 200;
const NO_VALUE = /^(?:void|Promise<void>)$/;

const load = createRequire(import.meta.url);
let ts: typeof TypeScript;

/** Whether a TypeScript file may have a syntax error, dead code or a missing return, under any options. */
export function mayHaveFlowProblem(text: string, path: string): boolean {
  ts = load("typescript") as typeof TypeScript;
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  let file: TypeScript.SourceFile & { readonly parseDiagnostics?: readonly unknown[] };
  try {
    file = ts.createSourceFile(path, text, options);
  } catch (error) {
    if (isStackOverflow(error)) return true;
    throw error;
  }
  const isSuspect = (node: Node, depth: number): boolean =>
    depth > MAX_DEPTH ||
    mayHaveDeadCode(node) ||
    mayMissReturn(node, file) ||
    ts.forEachChild(node, (child) => isSuspect(child, depth + 1)) === true;
  return file.parseDiagnostics?.length !== 0 || isSuspect(file, 0);
}

function mayHaveDeadCode(node: Node): boolean {
  const { statements = [] } = node as { readonly statements?: readonly Node[] };
  return statements.some((statement, index) => index < statements.length - 1 && mayStop(statement));
}

/** Whether control might never go on from a statement to the next. */
function mayStop(node: Node | undefined): boolean {
  if (!node) return false;
  if (ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node)) return true;
  if (ts.isBlock(node)) return node.statements.some(mayStop);
  if (ts.isLabeledStatement(node)) return mayStop(node.statement);
  if (ts.isIfStatement(node)) return mayStop(node.elseStatement) && mayStop(node.thenStatement);
  if (ts.isSwitchStatement(node)) return node.caseBlock.clauses.some(ts.isDefaultClause);
  if (ts.isWhileStatement(node)) return mayBeTrue(node.expression);
  if (ts.isForStatement(node)) return !node.condition || mayBeTrue(node.condition);
  if (!ts.isTryStatement(node)) return ts.isDoStatement(node);
  return mayStop(node.finallyBlock) || (mayStop(node.tryBlock) && mayStop(node.catchClause?.block ?? node.tryBlock));
}

function mayBeTrue(test: Node): boolean {
  return test.kind === ts.SyntaxKind.TrueKeyword || ts.isParenthesizedExpression(test);
}

function mayMissReturn(node: Node, file: TypeScript.SourceFile): boolean {
  if (!ts.isFunctionLike(node) || !("body" in node) || !node.body || !ts.isBlock(node.body)) return false;
  if (node.type) return !surelyLeaves(node.body) && !NO_VALUE.test(node.type.getText(file));
  const returns = returnsIn(node.body);
  const values = returns.filter(({ expression }) => expression);
  return values.length > 0 && (values.length < returns.length || !surelyLeaves(node.body));
}

/** Whether every way through a statement ends in a `return` or a `throw`. */
function surelyLeaves(node: Node | undefined): boolean {
  if (!node) return false;
  if (ts.isBlock(node)) return surelyLeaves(node.statements.at(-1));
  if (ts.isIfStatement(node)) return surelyLeaves(node.elseStatement) && surelyLeaves(node.thenStatement);
  if (!ts.isTryStatement(node)) return ts.isReturnStatement(node) || ts.isThrowStatement(node);
  return surelyLeaves(node.tryBlock) && surelyLeaves(node.catchClause?.block ?? node.tryBlock);
}

function returnsIn(body: Node): TypeScript.ReturnStatement[] {
  const found: TypeScript.ReturnStatement[] = [];
  const pending = [body];
  for (const node of pending) {
    if (ts.isReturnStatement(node)) found.push(node);
    else if (!ts.isFunctionLike(node) && !ts.isExpression(node))
      ts.forEachChild(node, (child) => void pending.push(child));
  }
  return found;
}
