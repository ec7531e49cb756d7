import type { TSESTree } from "@typescript-eslint/utils";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Call, Expression } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Routine } from "../../model/program.js";
import { Imports } from "../libraries/imports.js";
import type { Library } from "../libraries/library.js";
import { LIBRARIES } from "../libraries/table.js";
import { Names, type Scope } from "../source/names.js";
import { isClass, isFunction, linkParents, nameOf, type Node, propertyIn } from "../source/tree.js";
import { cached, call, closure } from "./build.js";
import { lowerExpression } from "./expressions.js";
import { PROTOCOL } from "./glue.js";
import { bodyOf, entryOf } from "./routines.js";
import { sourceOfRow } from "./row-source.js";
import { contextOf, Unit } from "./unit.js";

const FOLDER = new URL("../../../runtime/js/", import.meta.url);
/** The files that export `fallbacks`: methods of lists, of functions and of values that cannot be seen. */
const FILES_WITH_FALLBACKS = ["collections", "cursors", "events", "promises", "signals", "web-streams", "node-streams"];

/** Something that a file of the runtime exports. */
export interface Export {
  readonly unit: Unit;
  readonly node: Node;
}

interface Parser {
  parse(text: string, options: object): TSESTree.Program;
}

interface ScopeAnalyser {
  analyze(program: TSESTree.Program, options: object): { scopes: Scope[] };
}

const load = createRequire(import.meta.url);
const fileUnits = new Map<string, Unit>();
const rowUnits = new WeakMap<Library, Unit>();

function parseUnit(path: string, text: string): Unit {
  const options = { ecmaVersion: 2024, sourceType: "module", range: true };
  const program = (load("espree") as Parser).parse(text, options);
  linkParents(program);
  const names = new Names((load("eslint-scope") as ScopeAnalyser).analyze(program, options).scopes);
  return new Unit({ path, text, builtin: true }, program, names, new Imports(names, path, []));
}

export function fileUnit(name: string): Unit {
  return cached(fileUnits, name, () =>
    parseUnit(`runtime/js/${name}.js`, readFileSync(new URL(`${name}.js`, FOLDER), "utf8")),
  );
}

export function rowUnit(library: Library): Unit {
  const unit = rowUnits.get(library) ?? parseUnit(`runtime/js/(${library.name})`, sourceOfRow(library));
  rowUnits.set(library, unit);
  return unit;
}

/** Inside the runtime, `./name.js` is one of its files and `row:name` is the code made from a row of the table. */
export function importedUnit(specifier: string): Unit {
  const library = LIBRARIES.find(({ name }) => specifier === `row:${name}`);
  return library ? rowUnit(library) : fileUnit(specifier.replace(/^\.\/|\.js$/g, ""));
}

/** A path of several names looks inside an exported object, or among the static methods of a class. */
export function findExport(unit: Unit, [name, ...members]: readonly string[]): Export | undefined {
  for (const statement of unit.program.body) {
    if (statement.type !== "ExportNamedDeclaration") continue;
    const specifier = statement.specifiers.find(({ exported }) => "name" in exported && exported.name === name);
    if (specifier && "name" in specifier.local && statement.source) {
      return findExport(importedUnit(statement.source.value), [specifier.local.name, ...members]);
    }
    const { declaration } = statement;
    const declared = declaration?.type === "VariableDeclaration" ? declaration.declarations[0] : declaration;
    const identifier = declared && "id" in declared ? declared.id : undefined;
    if (identifier?.type !== "Identifier" || identifier.name !== name) continue;
    const node = members.reduce<Node | undefined>((outer, member) => {
      const definition = outer?.type === "Identifier" ? unit.names.definitionOf(outer) : outer;
      return definition && (propertyIn(definition, member) ?? staticMethod(definition, member));
    }, identifier);
    return node && { unit, node };
  }
  return undefined;
}

export function staticMethod(node: Node, name: string): Node | undefined {
  if (!isClass(node)) return undefined;
  for (const member of node.body.body) {
    const isMethod = member.type === "MethodDefinition" && member.kind === "method";
    if (isMethod && member.static && nameOf(member) === name && isFunction(member.value)) return member.value;
  }
  return undefined;
}

export function valueOf({ unit, node }: Export): Expression {
  return lowerExpression(contextOf(unit, node), node);
}

export function callRuntime(site: Site, file: string, name: string, ...given: Expression[]): Call {
  return call(site, closure(runtimeRoutine(file, name)), given);
}

export function runtimeRoutine(file: string, name: string): Routine {
  const found = findExport(fileUnit(file), [name]);
  const callable = found?.unit.names.callableOf(found.node);
  if (!found || !callable) throw new Error(`runtime/js/${file}.js exports no function ${name}`);
  return entryOf(found.unit, callable);
}

let fallbacks: ReadonlyMap<string, Routine> | undefined;

export function fallbackFor(name: string): Routine | undefined {
  fallbacks ??= new Map(FILES_WITH_FALLBACKS.flatMap((file) => fallbacksIn(fileUnit(file))));
  return fallbacks.get(name);
}

function fallbacksIn(unit: Unit): [string, Routine][] {
  const identifier = findExport(unit, ["fallbacks"])?.node;
  const object = identifier && unit.names.definitionOf(identifier);
  if (object?.type !== "ObjectExpression") throw new Error(`${unit.file.path} exports no fallbacks`);
  return object.properties.flatMap((property): [string, Routine][] => {
    const callable = property.type === "Property" ? unit.names.callableOf(property.value) : undefined;
    if (property.type !== "Property" || !callable) return [];
    const name = nameOf(property) ?? "";
    if (isFunction(callable) && callable.async) return [[PROTOCOL.await + name, bodyOf(unit, callable)]];
    return [[property.kind === "get" ? PROTOCOL.get + name : name, entryOf(unit, callable)]];
  });
}

const memberNames = new Map<string, ReadonlySet<string>>();

/** The names that some class of the runtime declares with this keyword. Searching the text spares parsing every file. */
export function runtimeMembers(keyword: "get" | "async"): ReadonlySet<string> {
  return cached(memberNames, keyword, () => {
    const texts = readdirSync(FOLDER).map((file) => readFileSync(new URL(file, FOLDER), "utf8"));
    const declarations = texts.join("\n").matchAll(new RegExp(String.raw`^ +${keyword} (\w+)\(`, "gm"));
    return new Set(Array.from(declarations, ([, name = ""]) => name));
  });
}
