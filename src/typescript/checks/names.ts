import type { TSESLint, TSESTree } from "@typescript-eslint/utils";

/** What an identifier refers to, if the file declares it. Types and values of one name are told apart. */
export function variableOf(
  sourceCode: TSESLint.SourceCode,
  id: TSESTree.Identifier,
): TSESLint.Scope.Variable | undefined {
  for (let scope: TSESLint.Scope.Scope | null = sourceCode.getScope(id); scope; scope = scope.upper) {
    const variable = scope.set.get(id.name);
    if (variable?.defs.length && variable.references.some(({ identifier }) => identifier === id)) return variable;
  }
  return undefined;
}

/** The declarations of what an identifier refers to. A global has none. */
export function declarationsOf(sourceCode: TSESLint.SourceCode, id: TSESTree.Identifier): TSESTree.Node[] {
  return variableOf(sourceCode, id)?.defs.map(({ node }) => node) ?? [];
}
