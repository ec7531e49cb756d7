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

/** Whether a TypeScript file may have a syntax error, dead code, a missing return or a queue of its own. */
export function mayHaveProblem(text: string, path: string, inferred: boolean): boolean {
  ts = load("typescript") as typeof TypeScript;
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  let file: TypeScript.SourceFile & { readonly parseDiagnostics?: readonly unknown[] };
  try {
    file = ts.createSourceFile(path, text, options);
  } catch (error) {
    if (isStackOverflow(error)) return true;
    throw error;
  }
  const [made, iterated] = [new Set<string>(), new Set<string>()];
  const mayLoopOverQueue = (node: Node): boolean => {
    if (ts.isForOfStatement(node) && node.awaitModifier) {
      const name = lastNameOf(node.expression);
      if (name === undefined) return !ts.isCallExpression(node.expression);
      iterated.add(name);
    }
    const holder = holderOfNew(node);
    if (holder) made.add(lastNameOf(holder) ?? "");
    return false;
  };
  const isSuspect = (node: Node, depth: number): boolean =>
    depth > MAX_DEPTH ||
    mayLoopOverQueue(node) ||
    mayHaveDeadCode(node) ||
    mayMissReturn(node, file, inferred) ||
    ts.forEachChild(node, (child) => isSuspect(child, depth + 1)) === true;
  return file.parseDiagnostics?.length !== 0 || isSuspect(file, 0) || [...iterated].some((name) => made.has(name));
}

function lastNameOf(node: Node): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isMemberName(node) ? node.text : undefined;
}

/** The variable or field that a node sets to what a `new` gives. */
function holderOfNew(node: Node): Node | undefined {
  if (ts.isBinaryExpression(node)) return isNew(node.right) ? node.left : undefined;
  const isDeclaration = ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node);
  return isDeclaration && node.initializer && isNew(node.initializer) ? node.name : undefined;
}

function isNew(node: Node): boolean {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node);
  return isWrapper ? isNew(node.expression) : ts.isNewExpression(node);
}

function mayHaveDeadCode(node: Node): boolean {
  const { statements = [] } = node as { readonly statements?: readonly Node[] };
  const last = statements.findLastIndex((statement) => !ts.isFunctionDeclaration(statement));
  return statements.some((statement, index) => index < last && mayStop(statement));
}

/** Whether control might never go on from a statement to the next. */
function mayStop(node: Node | undefined): boolean {
  if (!node) return false;
  if (ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node)) return true;
  if (ts.isBlock(node)) return node.statements.some(mayStop);
  if (ts.isLabeledStatement(node)) return mayStop(node.statement);
  if (ts.isIfStatement(node)) return mayStop(node.elseStatement) && mayStop(node.thenStatement);
  if (ts.isSwitchStatement(node))
    return node.caseBlock.clauses.some(ts.isDefaultClause) && !node.caseBlock.clauses.some(surelyBreaks);
  if (ts.isWhileStatement(node)) return mayBeTrue(node.expression);
  if (ts.isForStatement(node)) return !node.condition || mayBeTrue(node.condition);
  if (!ts.isTryStatement(node)) return ts.isDoStatement(node);
  return mayStop(node.finallyBlock) || (mayStop(node.tryBlock) && mayStop(node.catchClause?.block ?? node.tryBlock));
}

/** Whether a case ends in a plain `break` that control can get to. */
function surelyBreaks(node: Node): boolean {
  if (ts.isBreakStatement(node)) return !node.label;
  const statements = ts.isBlock(node) || ts.isCaseClause(node) || ts.isDefaultClause(node) ? node.statements : [];
  const last = statements.at(-1);
  return last !== undefined && surelyBreaks(last) && !statements.slice(0, -1).some(mayStop);
}

function mayBeTrue(test: Node): boolean {
  return test.kind === ts.SyntaxKind.TrueKeyword || ts.isParenthesizedExpression(test);
}

function mayMissReturn(node: Node, file: TypeScript.SourceFile, inferred: boolean): boolean {
  if (!ts.isFunctionLike(node) || !("body" in node) || !node.body || !ts.isBlock(node.body)) return false;
  if (node.type) return !surelyLeaves(node.body) && !NO_VALUE.test(node.type.getText(file));
  const returns = inferred ? returnsIn(node.body) : [];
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
