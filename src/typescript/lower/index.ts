import type { TSESLint } from "@typescript-eslint/utils";
import { Imports } from "../libraries/imports.js";
import { librariesUsedIn } from "../libraries/mentions.js";
import { Names } from "../source/names.js";
import { isFunction, linkParents, nameOf, type Node } from "../source/tree.js";
import { Unit } from "./unit.js";

/** Gives `undefined` for a file that uses no channel library. Its functions are lowered when they are first needed. */
export function unitOf(sourceCode: TSESLint.SourceCode, path: string, settings: unknown): Unit | undefined {
  const { text, ast, scopeManager } = sourceCode;
  const libraries = librariesUsedIn(ast, path, settings);
  if (libraries.length === 0 || !scopeManager) return undefined;
  linkParents(ast);
  const names = new Names(scopeManager.scopes);
  const unit = new Unit({ path, text }, ast, names, new Imports(names, path, libraries));
  for (const node of unit.nodes) noteMember(unit, node);
  return unit;
}

function noteMember(unit: Unit, node: Node): void {
  if (node.type === "MemberExpression" || (node.type === "Property" && node.parent.type === "ObjectPattern"))
    unit.members.add(nameOf(node) ?? "");
  if (node.type !== "MethodDefinition" && node.type !== "Property") return;
  const name = nameOf(node);
  if (name === undefined || !isFunction(node.value)) return;
  if (node.kind === "get" || node.kind === "set") unit.accessors.add(name);
  else if (node.value.async && node.type === "MethodDefinition") unit.asyncMethods.add(name);
}
