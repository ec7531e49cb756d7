import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression } from "../../model/expression.js";
import type { Label, Statement } from "../../model/statement.js";
import { is, isExit, stepsOf, stringOf } from "../source/syntax.js";
import type { Node } from "../source/tree.js";
import { lowerResult } from "./awaits.js";
import { constant, declare, escape, evaluate, HALT, leave, primitive, read, temporary, UNDEFINED } from "./build.js";
import { lowerExpression } from "./expressions.js";
import { reportsError } from "./catches.js";
import { lowerLoop } from "./loops.js";
import { bind } from "./patterns.js";
import { callRuntime } from "./runtime.js";
import { type Context, deeper, type Jump, targetOf } from "./unit.js";
import { enterScope } from "./variables.js";

/** An `else if` chain longer than this is laid out flat. */
const MAX_NESTED_ARMS = 4;

export function lowerStatements(context: Context, nodes: readonly Node[]): Statement[] {
  const first = nodes.findIndex(isUsing);
  const using = nodes[first];
  if (!using || !isUsing(using)) return nodes.flatMap((node) => lowerStatement(context, node));
  const isAsync = constant(using.kind === "await using");
  const disposals = using.declarations
    .toReversed()
    .map(({ id }) =>
      evaluate(callRuntime(context.unit.siteOf(id), "disposal", "dispose", lowerExpression(context, id), isAsync)),
    );
  const body = deeper(context, () => lowerStatements(context, nodes.slice(first + 1)), [HALT]);
  return [
    ...nodes.slice(0, first + 1).flatMap((node) => lowerStatement(context, node)),
    { kind: "try", body, finally: disposals },
  ];
}

function isUsing(node: Node): node is TSESTree.UsingDeclaration {
  return node.type === "VariableDeclaration" && node.kind.endsWith("using");
}

export function lowerStatement(context: Context, node: Node, labels: readonly string[] = []): Statement[] {
  return deeper(context, () => lowerNode(context, node, labels), [HALT]);
}

function lowerNode(context: Context, node: Node, labels: readonly string[]): Statement[] {
  const site = context.unit.siteOf(node);
  switch (node.type) {
    case "ExpressionStatement":
      return [evaluate(lowerExpression(context, node.expression))];
    case "VariableDeclaration":
      return node.declare ? [] : node.declarations.flatMap((each) => lowerDeclarator(context, node.kind, each));
    case "ClassDeclaration":
      return node.id ? bind(context, node.id, lowerExpression(context, node)) : [];
    case "BlockStatement":
      return [...enterScope(context, node), ...lowerStatements(context, node.body)];
    case "IfStatement":
      return lowerIf(context, node);
    case "SwitchStatement":
      return lowerSwitch(context, node);
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return lowerLoop(withJump(context, "loop", labels), node);
    case "LabeledStatement": {
      const inner = withJump(context, "block", [node.label.name]);
      const body = lowerStatement(inner, node.body, [...labels, node.label.name]);
      return [{ kind: "block", label: inner.jumps.label, body }];
    }
    case "BreakStatement":
    case "ContinueStatement":
      return [lowerJump(context, node)];
    case "ReturnStatement":
      return [lowerReturn(context, node, node.argument)];
    case "ThrowStatement":
      return [{ kind: "throw", site, value: lowerExpression(context, node.argument) }];
    case "TryStatement":
      return [lowerTry(context, node)];
    case "ExportNamedDeclaration":
      return node.declaration ? lowerStatement(context, node.declaration) : [];
    case "ExportDefaultDeclaration":
      return node.declaration.type.endsWith("Declaration") ? [] : [escape(lowerExpression(context, node.declaration))];
    case "TSExportAssignment":
      return [escape(lowerExpression(context, node.expression))];
    case "WithStatement":
      return [HALT];
    case "TSModuleDeclaration":
      return node.declare || node.kind === "global" || isOnlyTypes(node) ? [] : [HALT];
    default:
      return [];
  }
}

function isOnlyTypes({ body }: TSESTree.TSModuleDeclaration): boolean {
  return (body?.body ?? []).every((statement) => {
    const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    return declaration?.type === "TSTypeAliasDeclaration" || declaration?.type === "TSInterfaceDeclaration";
  });
}

function lowerDeclarator(context: Context, kind: string, { id, init }: TSESTree.VariableDeclarator): Statement[] {
  if (!init && kind === "var") return [];
  return bind(context, id, init ? lowerExpression(context, init) : UNDEFINED);
}

export function lowerReturn(context: Context, node: Node, result: Node | null): Statement {
  return { kind: "return", site: context.unit.siteOf(node), ...(result && { value: lowerResult(context, result) }) };
}

export type JumpContext = Context & { readonly jumps: Jump };

function withJump(context: Context, kind: Jump["kind"], names: readonly string[]): JumpContext {
  return { ...context, jumps: { label: { name: names[0] ?? kind }, kind, names, outer: context.jumps } };
}

function lowerJump(context: Context, node: TSESTree.BreakStatement | TSESTree.ContinueStatement): Statement {
  const kind = node.type === "BreakStatement" ? "break" : "continue";
  const target = targetOf(context.jumps, node);
  return target ? { kind, label: target.label } : HALT;
}

function lowerIf(context: Context, node: TSESTree.IfStatement): Statement[] {
  if (guardsPlatform(context, node)) return [];
  const arms: TSESTree.IfStatement[] = [];
  let rest: Node | null = node;
  for (; rest?.type === "IfStatement"; rest = rest.alternate) arms.push(rest);
  const arm = (each: TSESTree.IfStatement, after: Statement[], otherwise: Statement[]): Statement => ({
    kind: "if",
    site: context.unit.siteOf(each),
    condition: lowerExpression(context, each.test),
    then: [...lowerStatement(context, each.consequent), ...after],
    otherwise,
    lastCase: endsSwitchChain(context, each),
  });
  if (arms.length <= MAX_NESTED_ARMS)
    return [arm(node, [], node.alternate ? lowerStatement(context, node.alternate) : [])];
  const label: Label = { name: "if" };
  const body = [...arms.map((each) => arm(each, [leave(label)], [])), ...(rest ? lowerStatement(context, rest) : [])];
  return [{ kind: "block", label, body }];
}

/** As in `if (typeof window === "undefined") return`. Code is run on the platform that it was written for. */
function guardsPlatform({ unit }: Context, { test, consequent, alternate }: TSESTree.IfStatement): boolean {
  if (alternate || test.type !== "BinaryExpression" || !test.operator.startsWith("==")) return false;
  const name = is(test.left, "UnaryExpression") && test.left.operator === "typeof" ? test.left.argument : undefined;
  const isGlobal = is(name, "Identifier") && !unit.names.bindingOf(name);
  return isGlobal && stringOf(test.right) === "undefined" && isExit(stepsOf(consequent).at(-1));
}

/** `else if (kind === "b")` after `if (kind === "a")`, with no `else`, is a switch by other means. */
function endsSwitchChain({ unit }: Context, { parent, test, alternate, range }: TSESTree.IfStatement): boolean {
  const subjectOf = (node: Node): Node | undefined =>
    node.type === "BinaryExpression" && node.operator === "===" ? node.left : undefined;
  if (alternate || parent.type !== "IfStatement" || parent.alternate?.range !== range) return false;
  return unit.names.areSame(subjectOf(test), subjectOf(parent.test));
}

const LEAVING = /^(?:Break|Continue|Return|Throw)Statement$/;

function fallsThrough({ consequent }: TSESTree.SwitchCase): boolean {
  let last = consequent.at(-1);
  while (last?.type === "BlockStatement") last = last.body.at(-1);
  return !LEAVING.test(last?.type ?? "");
}

/** Each clause is an `if`, with `default` last. One that the clause before it falls into is entered by a `goto`. */
function lowerSwitch(outer: Context, node: TSESTree.SwitchStatement): Statement[] {
  const context = withJump(outer, "switch", []);
  const { label } = context.jumps;
  const subject = temporary();
  const entries = node.cases.map((): Label => ({ name: "case" }));
  const lastTested = node.cases.every(({ test }) => test) ? node.cases.at(-1) : undefined;
  const arms: Statement[] = [];
  const fallback: Statement[] = [];
  node.cases.forEach((clause, index) => {
    const [previous, own, next] = [node.cases[index - 1], entries[index], entries[index + 1]];
    const body = lowerStatements(context, clause.consequent);
    if (own && previous && fallsThrough(previous)) body.unshift({ kind: "label", label: own });
    if (fallsThrough(clause)) body.push(next ? { kind: "goto", label: next } : leave(label));
    if (!clause.test) {
      fallback.push(...body);
      return;
    }
    const condition: Expression = primitive("==", read(subject), lowerExpression(context, clause.test));
    const site = context.unit.siteOf(clause);
    arms.push({ kind: "if", site, condition, then: body, otherwise: [], lastCase: clause === lastTested });
  });
  const start = [declare(subject, lowerExpression(outer, node.discriminant)), ...enterScope(context, node)];
  return [...start, { kind: "block", label, body: [...arms, ...fallback] }];
}

function lowerTry(context: Context, { block, handler, finalizer }: TSESTree.TryStatement): Statement {
  const variable = temporary();
  const caught = handler && [
    ...enterScope(context, handler),
    ...(reportsError(context.unit, handler)
      ? [evaluate(callRuntime(context.unit.siteOf(handler), "outside", "noteReported", read(variable)))]
      : []),
    ...(handler.param ? bind(context, handler.param, read(variable)) : []),
    ...lowerStatement(context, handler.body),
  ];
  return {
    kind: "try",
    body: lowerStatement(context, block),
    ...(caught && { catch: { variable, body: caught } }),
    ...(finalizer && { finally: lowerStatement(context, finalizer) }),
  };
}
