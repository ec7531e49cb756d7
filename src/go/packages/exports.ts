import type { Expr, File, FuncDecl, Node, TypeSpec } from "../syntax/ast.js";
import { walk } from "../syntax/walk.js";
import { namesIn } from "./mentions.js";

/** What the exported declarations of one file show of channels. It is small, so it can outlive the tree. */
export interface Exports {
  /** Channel types, and types through which an importer can get at a channel without calling a method of ours. */
  readonly channelTypes: readonly string[];
  /** Types with a method that takes or gives a channel. */
  readonly owners: readonly string[];
  readonly functions: readonly ExportedFunction[];
}

interface ExportedFunction {
  readonly name: string;
  readonly hasChannel: boolean;
  /** The names in the types of its parameters, and of its results. */
  readonly parameterTypes: readonly string[];
  readonly resultTypes: readonly string[];
}

/** The members of a package by which a channel can pass to or from an importer. */
export interface ChannelExports {
  readonly types: ReadonlySet<string>;
  readonly functions: ReadonlySet<string>;
}

/** A file whose `exports` are worked out, by a parse, when they are first read. */
interface Exporter {
  readonly text: string;
  readonly exports: Exports;
}

export const NO_EXPORTS: Exports = { channelTypes: [], owners: [], functions: [] };

export function isExported(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}

export function exportsOf({ decls }: File): Exports {
  const specs = decls.flatMap((decl) => (decl.type === "GenDecl" ? decl.specs : []));
  const exported = decls.filter((decl) => decl.type === "FuncDecl").filter(({ name }) => isExported(name.name));
  return {
    channelTypes: specs.flatMap((spec) => (spec.type === "TypeSpec" && showsChannel(spec) ? spec.name.name : [])),
    owners: exported.flatMap(({ recv, typeExpr }) => (recv && hasChannelType(typeExpr) ? typeNamesIn(recv.list) : [])),
    functions: exported.filter(({ recv }) => !recv).map(describe),
  };
}

/** A file can matter only if its text has one of the words in question, so most files are never parsed. */
export function channelExportsOf(files: readonly Exporter[]): ChannelExports {
  const withChannels = files.filter(({ text }) => /\bchan\b/.test(text));
  const types = new Set(withChannels.flatMap(({ exports }) => exports.channelTypes));
  const carriers = new Set([...types, ...withChannels.flatMap(({ exports }) => exports.owners)]);
  const namesCarrier = mayMention(carriers);
  const functions = files
    .filter((file) => withChannels.includes(file) || namesCarrier(file.text))
    .flatMap(({ exports }) => exports.functions)
    .filter(
      ({ hasChannel, parameterTypes, resultTypes }) =>
        hasChannel || parameterTypes.some((name) => types.has(name)) || resultTypes.some((name) => carriers.has(name)),
    );
  return { types, functions: new Set(functions.map(({ name }) => name)) };
}

/** A test that passes any text in which one of the identifiers is a token, and some other texts. */
export function mayMention(names: ReadonlySet<string>): (text: string) => boolean {
  if (names.size === 0) return () => false;
  const pattern = new RegExp(`(?<!\\w)(?:${[...names].join("|")})(?!\\w)`);
  return (text) => pattern.test(text);
}

function describe({ name, typeExpr }: FuncDecl): ExportedFunction {
  return {
    name: name.name,
    hasChannel: hasChannelType(typeExpr),
    parameterTypes: typeNamesIn(typeExpr.params.list),
    resultTypes: typeNamesIn(typeExpr.results?.list ?? []),
  };
}

function typeNamesIn(fields: readonly { readonly typeExpr: Expr }[]): string[] {
  return fields.flatMap(({ typeExpr }) => [...namesIn(typeExpr)]);
}

function showsChannel({ name, typeExpr }: TypeSpec): boolean {
  if (!isExported(name.name)) return false;
  if (typeExpr.type !== "StructType") return hasChannelType(typeExpr);
  return typeExpr.fields.list.some(
    (field) => field.names.some((each) => isExported(each.name)) && hasChannelType(field),
  );
}

function hasChannelType(root: Node): boolean {
  let found = false;
  walk(root, (node) => !(found ||= node.type === "ChanType"));
  return found;
}
