import type { TSESTree } from "@typescript-eslint/utils";
import { isFunction, type Loop } from "../source/syntax.js";
import { isInert } from "./statements.js";

/** What syntax alone cannot tell. Each answer is `undefined` when it is not known. */
export interface Knowledge {
  /** Whether the call that a statement consists of ever returns. */
  returns(call: TSESTree.CallExpression | TSESTree.AwaitExpression): boolean | undefined;
  /** Whether the cases of a `switch` with no `default` cover every value. */
  isExhaustive(node: TSESTree.SwitchStatement): boolean | undefined;
}

/** The ways in which control can leave a statement, besides a `throw`. A jump is `break`, `continue outer` and so on. */
type Exits = Set<string>;

const NEXT = "next";
const RETURN = "return";

/**
 * How a function's body can end. ESLint's code paths will not do here: they know neither calls that never return nor
 * exhaustive switches. Whatever is not known is taken not to reach the end.
 */
export function endingsOf(body: readonly TSESTree.Node[], knowledge: Knowledge): { end: boolean; return: boolean } {
  const exits = new Completion(knowledge).ofList(body, true);
  return { end: exits.has(NEXT), return: exits.has(RETURN) };
}

/** Whether control can go on from a statement to the next, by the syntax alone. The compiler never finds less. */
export function completionBySyntax(isTypeScript: boolean): (statement: TSESTree.Node) => boolean {
  const completion = new Completion({ returns: () => true, isExhaustive: () => false }, { isTypeScript });
  return (statement) => completion.ofList([statement], false).has(NEXT);
}

class Completion {
  private readonly known = new Map<TSESTree.Node, Exits>();

  /** With `bySyntax` a doubt means that control goes on. Without it, a doubt means that it stops. */
  constructor(
    private readonly knowledge: Knowledge,
    private readonly bySyntax?: { readonly isTypeScript: boolean },
  ) {}

  /** `last` says that the function's end comes straight after. Only there is an unknown call likely to be a failure. */
  ofList(statements: readonly TSESTree.Node[], last: boolean): Exits {
    const exits: Exits = new Set([NEXT]);
    const active = statements.filter((statement) => !isInert(statement));
    for (const [index, statement] of active.entries()) {
      if (!exits.delete(NEXT)) break;
      const next = active[index + 1];
      const isLast = last && (!next || next.type === "BreakStatement");
      addAll(exits, this.of(statement, isLast, []));
    }
    return exits;
  }

  private of(node: TSESTree.Node, last: boolean, labels: readonly string[]): Exits {
    const exits = this.known.get(node) ?? this.ofStatement(node, last, labels);
    this.known.set(node, exits);
    return new Set(exits);
  }

  private ofStatement(node: TSESTree.Node, last: boolean, labels: readonly string[]): Exits {
    switch (node.type) {
      case "VariableDeclaration":
        return new Set(
          node.declarations.every(({ init }) => !isCalledInPlace(init) || this.goesOn(init, last)) ? [NEXT] : [],
        );
      case "ReturnStatement":
        return new Set([RETURN]);
      case "ThrowStatement":
        return new Set();
      case "BreakStatement":
        return new Set([node.label ? `break ${node.label.name}` : "break"]);
      case "ContinueStatement":
        return new Set([node.label ? `continue ${node.label.name}` : "continue"]);
      case "ExpressionStatement":
        return new Set(this.goesOn(node.expression, last) ? [NEXT] : []);
      case "BlockStatement":
        return this.ofList(node.body, last);
      case "LabeledStatement":
        return resume(this.of(node.body, last, [...labels, node.label.name]), `break ${node.label.name}`);
      case "IfStatement":
        return this.ofIf(node, last);
      case "SwitchStatement":
        return this.ofSwitch(node, last);
      case "TryStatement":
        return this.ofTry(node, last);
      case "WhileStatement":
      case "DoWhileStatement":
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement":
        return this.ofLoop(node, labels);
      default:
        return new Set([NEXT]);
    }
  }

  private goesOn(expression: TSESTree.Expression, last: boolean): boolean {
    if (expression.type !== "CallExpression" && expression.type !== "AwaitExpression") return true;
    return this.knowledge.returns(expression) ?? !last;
  }

  private ofIf(node: TSESTree.IfStatement, last: boolean): Exits {
    const exits: Exits = new Set();
    let arm: TSESTree.Statement | null = node;
    for (; arm?.type === "IfStatement"; arm = arm.alternate) {
      const constant = this.bySyntax ? undefined : truthOf(arm.test);
      if (constant !== false) addAll(exits, this.of(arm.consequent, last, []));
      if (constant) return exits;
    }
    return addAll(exits, arm ? this.of(arm, last, []) : [NEXT]);
  }

  private ofSwitch(node: TSESTree.SwitchStatement, last: boolean): Exits {
    const exits: Exits = new Set();
    for (const { consequent } of node.cases) {
      // Falling through leads only where the next case leads anyway.
      exits.delete(NEXT);
      addAll(exits, this.ofList(consequent, last));
    }
    resume(exits, "break");
    const covered = exits.has(NEXT) || node.cases.some(({ test }) => !test);
    return covered || this.knowledge.isExhaustive(node) !== false ? exits : exits.add(NEXT);
  }

  private ofTry({ block, handler, finalizer }: TSESTree.TryStatement, last: boolean): Exits {
    const exits = addAll(this.of(block, last, []), handler ? this.of(handler.body, last, []) : []);
    if (!finalizer) return exits;
    const overrides = this.of(finalizer, last, []);
    if (overrides.delete(NEXT)) return addAll(exits, overrides);
    // The compiler lets a `break` or `continue` through a `finally` that overrides it.
    exits.delete(NEXT);
    return this.bySyntax ? addAll(exits, overrides) : overrides;
  }

  private ofLoop(node: Loop, labels: readonly string[]): Exits {
    const isSkipped =
      !this.bySyntax && node.type !== "DoWhileStatement" && "test" in node && node.test && truthOf(node.test) === false;
    if (isSkipped) return new Set([NEXT]);
    const exits = this.of(node.body, false, []);
    const repeats = [NEXT, "continue", ...labels.map((label) => `continue ${label}`)].filter((way) =>
      exits.delete(way),
    );
    const endless = "test" in node && (!node.test || this.isAlwaysTrue(node.test));
    if (!endless && (node.type !== "DoWhileStatement" || repeats.length > 0)) exits.add(NEXT);
    return resume(exits, "break");
  }

  /** The compiler does not count `while (1)` as endless, and may demand a `return` after it. */
  private isAlwaysTrue(test: TSESTree.Expression): boolean {
    if (!this.bySyntax) return truthOf(test) === true;
    return test.type === "Literal" && (this.bySyntax.isTypeScript ? test.value === true : Boolean(test.value));
  }
}

function isCalledInPlace(node: TSESTree.Node | null): node is TSESTree.CallExpression {
  return node?.type === "CallExpression" && isFunction(node.callee);
}

function truthOf(test: TSESTree.Expression): boolean | undefined {
  if (test.type === "UnaryExpression" && test.operator === "!") {
    const truth = truthOf(test.argument);
    return truth === undefined ? undefined : !truth;
  }
  if (test.type === "LogicalExpression" && test.operator !== "??") {
    const [sides, decisive] = [[truthOf(test.left), truthOf(test.right)], test.operator === "||"];
    return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
  }
  return test.type === "Literal" ? Boolean(test.value) : undefined;
}

function addAll(exits: Exits, more: Iterable<string>): Exits {
  for (const exit of more) exits.add(exit);
  return exits;
}

/** A jump that lands just after the statement. */
function resume(exits: Exits, jump: string): Exits {
  return exits.delete(jump) ? exits.add(NEXT) : exits;
}
