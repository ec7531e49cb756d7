import type { TSESLint } from "@typescript-eslint/utils";
import { append } from "../../model/maps.js";
import { Imports } from "../libraries/imports.js";
import type { Library } from "../libraries/library.js";
import { librariesUsedIn } from "../libraries/mentions.js";
import { definitionOf } from "../modules/exports.js";
import type { Source } from "../modules/sources.js";
import { Names } from "../source/names.js";
import { originOf } from "../source/origins.js";
import { isFunction, linkParents, nameOf, type Node, unwrap } from "../source/tree.js";
import { namesToFollow } from "./followed.js";
import { Unit } from "./unit.js";

/**
 * A linted file, with the imports that its streams flow into. Absent when it can have no channel. Its functions are
 * lowered when they are first needed.
 */
export function unitOf(sourceCode: TSESLint.SourceCode, path: string, settings: unknown): Unit | undefined {
  const { text, ast, scopeManager } = sourceCode;
  const libraries = librariesUsedIn(ast, path, settings);
  const loops = ast.tokens.some(({ value }, index) => value === "await" && ast.tokens[index - 1]?.value === "for");
  if ((libraries.length === 0 && !loops) || !scopeManager) return undefined;
  linkParents(ast);
  const linted = newUnit({ path, text, program: ast, names: new Names(scopeManager.scopes) }, libraries);
  const units = new Map([[path, linted]]);
  for (const unit of units.values()) {
    for (const name of namesToFollow(unit, unit !== linted)) {
      const origin = originOf(unit.names, name);
      const found = origin && definitionOf(origin, unit.file.path);
      // An import that comes back to the linted file would be a second copy of it.
      if (!found || found.source.path === path) continue;
      const { source, node } = found;
      const own = librariesUsedIn(source.program, source.path, settings);
      const imported = units.get(source.path) ?? newUnit(source, [...new Set([...own, ...libraries])]);
      units.set(source.path, imported);
      unit.followed.set(name, { unit: imported, node });
    }
  }
  shareMembers([...units.values()]);
  return linted;
}

function newUnit({ path, text, program, names }: Source, libraries: readonly Library[]): Unit {
  const unit = new Unit({ path, text }, program, names, new Imports(names, path, libraries));
  for (const node of unit.nodes) {
    if (node.type === "ForOfStatement" && node.await) unit.loopSources.push(unwrap(node.right));
    noteMember(unit, node);
  }
  return unit;
}

/** Objects pass between the files, so each must know the others' accessors and async methods. */
function shareMembers(units: readonly Unit[]): void {
  for (const kind of ["accessors", "asyncMethods"] as const) {
    const names = units.flatMap((unit) => [...unit[kind]]);
    for (const unit of units) for (const name of names) unit[kind].add(name);
  }
}

function noteMember(unit: Unit, node: Node): void {
  if (node.type === "MemberExpression" || (node.type === "Property" && node.parent.type === "ObjectPattern"))
    unit.members.add(nameOf(node) ?? "");
  if (node.type !== "MethodDefinition" && node.type !== "Property") return;
  const name = nameOf(node);
  if (name === undefined || !isFunction(node.value)) return;
  if (node.type === "MethodDefinition") append(unit.methods, name, node);
  if (node.kind === "get" || node.kind === "set") unit.accessors.add(name);
  else if (node.value.async && node.type === "MethodDefinition") unit.asyncMethods.add(name);
}
