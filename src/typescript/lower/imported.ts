import type { Expression } from "../../model/expression.js";
import type { LibraryName } from "../libraries/imports.js";
import { originOf } from "../source/origins.js";
import type { Node } from "../source/tree.js";
import { UNKNOWN } from "./build.js";
import { exportNameOf } from "./row-source.js";
import { type Export, fileUnit, findExport, importedUnit, rowUnit, valueOf } from "./runtime.js";
import type { Unit } from "./unit.js";

/** The modules of Node that order tasks or consume streams, and the files of the runtime that stand for them. */
const PLATFORM_MODULES = new Map([
  ["events", "events"],
  ["eventemitter3", "events"],
  ["timers", "timers"],
  ["timers/promises", "timer-promises"],
  ["stream/promises", "stream-promises"],
  ["stream/consumers", "stream-consumers"],
]);

/** What the runtime, or a file of the project that is followed, has for a name from outside the file. */
export function exportFor(unit: Unit, node: Node): Export | undefined {
  return runtimeExportOf(unit, node) ?? unit.followed.get(node);
}

export function runtimeExportOf(unit: Unit, node: Node): Export | undefined {
  for (const name of unit.imports.libraryNamesOf(node)) {
    const found = libraryExport(name);
    if (found) return found;
  }
  const origin = originOf(unit.names, node);
  if (!origin) return undefined;
  const { module, path } = origin;
  if (unit.file.builtin) return module === undefined ? undefined : findExport(importedUnit(module), path);
  const file = module === undefined ? "globals" : PLATFORM_MODULES.get(module.replace(/^node:/, ""));
  // The one default export among these modules is `EventEmitter`.
  return file === undefined ? undefined : findExport(fileUnit(file), path.length > 0 ? path : ["EventEmitter"]);
}

function libraryExport({ library, path }: LibraryName): Export | undefined {
  const modelled = library.runtime === undefined ? undefined : findExport(fileUnit(library.runtime), path);
  return modelled ?? findExport(rowUnit(library), [exportNameOf(path)]);
}

export function importedValue(unit: Unit, node: Node): Expression | undefined {
  const found = exportFor(unit, node);
  if (!found) return undefined;
  const definition = found.node.type === "Identifier" ? found.unit.names.definitionOf(found.node) : found.node;
  // A namespace such as `Effect` has many more members than the runtime's object for it.
  return !unit.file.builtin && definition?.type === "ObjectExpression" ? UNKNOWN : valueOf(found);
}

/** What makes a channel, controller or writer of the given type. */
export function makerOfType({ library, path }: LibraryName): Expression {
  const runtime = library.runtime === undefined ? undefined : fileUnit(library.runtime);
  const found = runtime && (findExport(runtime, ["types", ...path]) ?? findExport(runtime, path));
  const maker = found ?? findExport(rowUnit(library), ["Described"]);
  return maker ? valueOf(maker) : UNKNOWN;
}
