import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { FunctionNode } from "../repairs/editing/syntax.js";
import { endingsOf } from "./completion.js";
import type { LocalKnowledge } from "./local-knowledge.js";

export interface MissingReturn {
  readonly fn: FunctionNode;
  readonly body: TSESTree.BlockStatement;
  /** Set when the fault is a `return` with no value, and not the end of the body. */
  readonly bare?: TSESTree.ReturnStatement;
}

/** With `inferred`, functions that declare no type must return a value on all paths or on none. */
export function watchForMissingReturns(
  knowledge: LocalKnowledge,
  inferred: boolean,
  found: (missing: MissingReturn) => void,
): TSESLint.RuleListener {
  const check = (fn: FunctionNode, returns: readonly TSESTree.ReturnStatement[]): void => {
    const { body } = fn;
    if (body.type !== "BlockStatement" || fn.generator) return;
    const bare = fn.returnType ? undefined : returns.find(({ argument }) => !argument);
    // Most functions end in a `return`, and are settled without a look at their types.
    if (!bare && body.body.at(-1)?.type === "ReturnStatement") return;
    if (!(fn.returnType ? knowledge.needsValue(fn) : returns.some(givesValue) && !isConstructor(fn))) return;
    if (endingsOf(body.body, knowledge).end) found({ fn, body });
    else if (bare) found({ fn, body, bare });
  };

  const open: TSESTree.ReturnStatement[][] = [];
  const enter = (): void => void open.push([]);
  const exit = (fn: FunctionNode): void => {
    check(fn, open.pop() ?? []);
  };
  return {
    FunctionDeclaration: enter,
    FunctionExpression: enter,
    ArrowFunctionExpression: enter,
    ReturnStatement(node) {
      if (inferred) open.at(-1)?.push(node);
    },
    "FunctionDeclaration:exit": exit,
    "FunctionExpression:exit": exit,
    "ArrowFunctionExpression:exit": exit,
  };
}

function givesValue({ argument }: TSESTree.ReturnStatement): boolean {
  if (argument?.type === "Identifier") return argument.name !== "undefined";
  return argument !== null && !(argument.type === "UnaryExpression" && argument.operator === "void");
}

function isConstructor({ parent }: FunctionNode): boolean {
  return parent.type === "MethodDefinition" && parent.kind === "constructor";
}
