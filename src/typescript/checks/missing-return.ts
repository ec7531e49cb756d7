import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { type FunctionNode, isFunction } from "../source/syntax.js";
import { endingsOf } from "./completion.js";
import type { LocalKnowledge } from "./local-knowledge.js";
import { codeUnitsOf, returnsOf } from "./statements.js";

export interface MissingReturn {
  readonly fn: FunctionNode;
  readonly body: TSESTree.BlockStatement;
  /** Set when the fault is a `return` with no value, and not the end of the body. */
  readonly bare?: TSESTree.ReturnStatement;
}

/** With `inferred`, functions that declare no type must return a value on all paths or on none. */
export function findMissingReturns(
  code: TSESLint.SourceCode,
  knowledge: LocalKnowledge,
  inferred: boolean,
): MissingReturn[] {
  const givesValue = ({ argument }: TSESTree.ReturnStatement): boolean =>
    argument !== null && !knowledge.givesNothing(argument);
  const check = (fn: FunctionNode): MissingReturn | undefined => {
    const { body } = fn;
    if (body.type !== "BlockStatement" || fn.generator || !(fn.returnType ?? inferred)) return undefined;
    const returns = fn.returnType ? [] : returnsOf(fn);
    const bare = returns.find(({ argument }) => !argument);
    // Most functions end in a `return`, and are settled without a look at their types.
    if (!bare && body.body.at(-1)?.type === "ReturnStatement") return undefined;
    if (!(fn.returnType ? knowledge.needsValue(fn) : returns.some(givesValue) && !isConstructor(fn))) return undefined;
    return endingsOf(body.body, knowledge).end ? { fn, body } : bare && { fn, body, bare };
  };
  return codeUnitsOf(code)
    .filter(isFunction)
    .map(check)
    .filter((missing) => missing !== undefined);
}

function isConstructor({ parent }: FunctionNode): boolean {
  return parent.type === "MethodDefinition" && parent.kind === "constructor";
}
