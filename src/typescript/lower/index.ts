import type { TSESLint } from "@typescript-eslint/utils";
import type { Program } from "../../model/program.js";
import { Imports, librariesMentionedIn } from "../libraries/imports.js";
import { Names } from "../source/names.js";
import { descendantsOf, isFunction, linkParents, nameOf, type Node } from "../source/tree.js";
import { Callers } from "./callers.js";
import { rootsOf } from "./roots.js";
import { suspectsOf } from "./suspects/index.js";
import { Unit } from "./unit.js";

/** All that the search for roots and suspects looks at. */
const TELLING_NODES: ReadonlySet<string> = new Set([
  "CallExpression",
  "NewExpression",
  "MemberExpression",
  "MethodDefinition",
  "Property",
  "FunctionDeclaration",
  "FunctionExpression",
  "ArrowFunctionExpression",
]);

/** Gives `undefined` for a file with no channel. The functions' bodies are lowered when a run first needs them. */
export function lowerModule(sourceCode: TSESLint.SourceCode, path: string, settings: unknown): Program | undefined {
  const { text, ast, scopeManager } = sourceCode;
  const libraries = librariesMentionedIn(text, path, settings);
  if (libraries.length === 0 || !scopeManager) return undefined;
  linkParents(ast);
  const names = new Names(scopeManager.scopes);
  const unit = new Unit({ path, text }, ast, names, new Imports(names, path, libraries));
  const nodes = descendantsOf(ast).filter(({ type }) => TELLING_NODES.has(type));
  for (const node of nodes) noteMember(unit, node);
  const callers = new Callers(unit, nodes);
  const roots = rootsOf(unit, nodes, callers);
  const suspects = suspectsOf(unit, nodes, callers);
  return roots.length + suspects.length > 0 ? { scheduling: "cooperative", roots, selecting: [], suspects } : undefined;
}

function noteMember(unit: Unit, node: Node): void {
  if (node.type !== "MethodDefinition" && node.type !== "Property") return;
  const name = nameOf(node);
  if (name === undefined || !isFunction(node.value)) return;
  if (node.kind === "get" || node.kind === "set") unit.accessors.add(name);
  else if (node.value.async && node.type === "MethodDefinition") unit.asyncMethods.add(name);
}
