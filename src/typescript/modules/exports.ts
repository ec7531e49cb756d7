import type { TSESTree } from "@typescript-eslint/utils";
import { type Origin, originOf } from "../source/origins.js";
import { type ClassNode, encloses, type FunctionNode, type Node } from "../source/tree.js";
import { resolveImport } from "./resolve.js";
import { type Source, sourceAt, textAt } from "./sources.js";

export interface Definition {
  readonly source: Source;
  readonly node: FunctionNode | ClassNode;
}

/** The function or class of the project that an import stands for, through any files that export it again. */
export function definitionOf(
  { module, path }: Origin,
  importer: string,
  seen = new Set<string>(),
): Definition | undefined {
  const [name = "default", member] = path;
  const file = module === undefined || member !== undefined ? undefined : resolveImport(module, importer);
  if (file === undefined || seen.has(`${file} ${name}`)) return undefined;
  seen.add(`${file} ${name}`);
  const text = textAt(file);
  // This only spares parsing: a file exports a name by spelling it, or by a star.
  const source = text !== undefined && (text.includes(name) || text.includes("*")) ? sourceAt(file, text) : undefined;
  if (!source) return undefined;

  const local = source.program.body.map((statement) => localFor(source, statement, name)).find(Boolean);
  const node = local && source.names.callableOf(local);
  if (node) return { source, node };
  const origins = local ? [originOf(source.names, local)] : source.program.body.map((each) => reexportOf(each, name));
  for (const origin of origins) {
    const found = origin && definitionOf(origin, file, seen);
    if (found) return found;
  }
  return undefined;
}

function exportedName({ exported }: TSESTree.ExportSpecifier): string {
  return exported.type === "Identifier" ? exported.name : exported.value;
}

function localFor({ names, program }: Source, statement: Node, name: string): Node | undefined {
  if (statement.type === "ExportDefaultDeclaration") return name === "default" ? statement.declaration : undefined;
  if (statement.type !== "ExportNamedDeclaration" || statement.source) return undefined;
  const declared = names.declaredIn(program).find((binding) => binding.name === name)?.identifiers[0];
  if (statement.declaration) return declared && encloses(statement, declared) ? declared : undefined;
  return statement.specifiers.find((each) => exportedName(each) === name)?.local;
}

function reexportOf(statement: Node, name: string): Origin | undefined {
  if (statement.type === "ExportAllDeclaration")
    return statement.exported || name === "default" ? undefined : { module: statement.source.value, path: [name] };
  if (statement.type !== "ExportNamedDeclaration" || !statement.source) return undefined;
  const local = statement.specifiers.find((each) => exportedName(each) === name)?.local;
  return local && { module: statement.source.value, path: [local.type === "Identifier" ? local.name : local.value] };
}
