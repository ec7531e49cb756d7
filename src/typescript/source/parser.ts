/**
 * typescript-eslint's parser, put together from its parts. The package bundles those with a compiler, so that the
 * project's own versions do not matter. It cannot bundle `@typescript-eslint/parser`: that has ESLint as a peer, which
 * npm then takes for bundled too, and leaves out.
 */
import { createRequire } from "node:module";
import type * as ScopeManager from "@typescript-eslint/scope-manager";
import type * as Estree from "@typescript-eslint/typescript-estree";
import type { ParserOptions } from "@typescript-eslint/utils/ts-eslint";
import type * as VisitorKeys from "@typescript-eslint/visitor-keys";
import { isTooDense, isTooLarge, Refusal, TOO_DENSE, TOO_LARGE } from "./limits.js";

export interface Parsed extends Estree.ParseAndGenerateServicesResult<Estree.TSESTreeOptions> {
  readonly scopeManager: ScopeManager.ScopeManager;
  readonly visitorKeys: VisitorKeys.VisitorKeys;
}

const load = createRequire(import.meta.url);

/** Loads the compiler on the first call, so that a run with no TypeScript does not pay for it. Throws a syntax error. */
export function parseScript(text: string, options: ParserOptions): Parsed {
  if (isTooLarge(text)) throw new Refusal(TOO_LARGE);
  if (isTooDense(text)) throw new Refusal(TOO_DENSE);
  const { parseAndGenerateServices } = load("@typescript-eslint/typescript-estree") as typeof Estree;
  const { analyze } = load("@typescript-eslint/scope-manager") as typeof ScopeManager;
  const { visitorKeys } = load("@typescript-eslint/visitor-keys") as typeof VisitorKeys;

  const { ecmaFeatures: { jsx = false, globalReturn } = {}, jsxPragma, jsxFragmentName, lib } = options;
  const sourceType = options.sourceType === "module" ? "module" : "script";
  const wanted = { comment: true, loc: true, range: true, tokens: true };
  const { ast, services } = parseAndGenerateServices(text, { jsx, ...options, ...wanted });
  ast.sourceType = sourceType;
  const scopeManager = analyze(ast, { sourceType, globalReturn, jsxPragma, jsxFragmentName, lib });
  return { ast, services, scopeManager, visitorKeys };
}
