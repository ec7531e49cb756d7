import type { Expr, Field, File, FuncDecl, Node, TypeSpec } from "../syntax/ast.js";
import { contains } from "../syntax/walk.js";
import { namesIn } from "./mentions.js";

/** What the exported declarations of one file show of channels. It is small, so it can outlive the tree. */
export interface Exports {
  /** Types whose values are channels, or hold them where an importer can set them. */
  readonly channelTypes: readonly string[];
  /** The fields and methods that have a channel in their type. */
  readonly members: readonly { readonly owner: string; readonly name: string }[];
  readonly functions: readonly ExportedFunction[];
}

interface ExportedFunction {
  readonly name: string;
  readonly hasChannel: boolean;
  /** The names in the types of its parameters, and of its results. */
  readonly parameterTypes: readonly string[];
  readonly resultTypes: readonly string[];
  /** It makes a channel and calls nothing else, so following it costs next to nothing. */
  readonly onlyMakes: boolean;
}

/** The members of a package by which a channel can pass to or from an importer. */
export interface ChannelExports {
  readonly types: ReadonlySet<string>;
  readonly functions: ReadonlySet<string>;
  /** The other functions that give an object with channels, each with the members that lead to those. */
  readonly constructors: ReadonlyMap<string, readonly string[]>;
}

/** A file whose `exports` are worked out, by a parse, when they are first read. */
interface Exporter {
  readonly text: string;
  readonly exports: Exports;
}

export const NO_EXPORTS: Exports = { channelTypes: [], members: [], functions: [] };

export function isExported(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}

export function exportsOf({ decls }: File): Exports {
  const specs = decls.flatMap((decl) => (decl.type === "GenDecl" ? decl.specs : []));
  const types = specs.filter((spec) => spec.type === "TypeSpec");
  const exported = decls.filter((decl) => decl.type === "FuncDecl").filter(({ name }) => isExported(name.name));
  const methods = exported.flatMap(({ recv, name, typeExpr }) =>
    recv && hasChannelType(typeExpr) ? typeNamesIn(recv.list).map((owner) => ({ owner, name: name.name })) : [],
  );
  const fields = types.flatMap((spec) => channelMembersOf(spec).map((name) => ({ owner: spec.name.name, name })));
  return {
    channelTypes: types.filter(holdsChannel).map(({ name }) => name.name),
    members: [...fields, ...methods],
    functions: exported.filter(({ recv }) => !recv).map(describe),
  };
}

/** A file can matter only if its text has one of the words in question, so most files are never parsed. */
export function channelExportsOf(files: readonly Exporter[]): ChannelExports {
  const withChannels = files.filter(({ text }) => /\bchan\b/.test(text));
  const types = new Set(withChannels.flatMap(({ exports }) => exports.channelTypes));
  const members = withChannels.flatMap(({ exports }) => exports.members);
  const namesType = mayMention(new Set([...types, ...members.map(({ owner }) => owner)]));
  const functions = new Set<string>();
  const constructors = new Map<string, string[]>();
  for (const file of files.filter((each) => withChannels.includes(each) || namesType(each.text))) {
    for (const { name, hasChannel, parameterTypes, resultTypes, onlyMakes } of file.exports.functions) {
      const exposed = members.filter(({ owner }) => resultTypes.includes(owner)).map((member) => member.name);
      const hasType = (names: readonly string[]): boolean => names.some((each) => types.has(each));
      const givesChannel = exposed.length > 0 ? onlyMakes : hasType(resultTypes);
      if (hasChannel || hasType(parameterTypes) || givesChannel) functions.add(name);
      else if (exposed.length > 0) constructors.set(name, exposed);
    }
  }
  return { types, functions, constructors };
}

/** The names of all the functions by which a channel may pass. */
export function channelFunctionsOf({ functions, constructors }: ChannelExports): Set<string> {
  return new Set([...functions, ...constructors.keys()]);
}

/** A test that passes any text in which one of the identifiers is a token, and some other texts. */
export function mayMention(names: ReadonlySet<string>): (text: string) => boolean {
  if (names.size === 0) return () => false;
  const pattern = new RegExp(`(?<!\\w)(?:${[...names].join("|")})(?!\\w)`);
  return (text) => pattern.test(text);
}

function describe({ name, typeExpr, body }: FuncDecl): ExportedFunction {
  return {
    name: name.name,
    hasChannel: hasChannelType(typeExpr),
    parameterTypes: typeNamesIn(typeExpr.params.list),
    resultTypes: typeNamesIn(typeExpr.results?.list ?? []),
    onlyMakes: body !== undefined && hasChannelType(body) && !contains(body, isCallOtherThanMake),
  };
}

function typeNamesIn(fields: readonly { readonly typeExpr: Expr }[]): string[] {
  return fields.flatMap(({ typeExpr }) => [...namesIn(typeExpr)]);
}

function holdsChannel(spec: TypeSpec): boolean {
  const { name, typeExpr } = spec;
  if (!isExported(name.name) || typeExpr.type === "InterfaceType") return false;
  return typeExpr.type === "StructType" ? channelMembersOf(spec).length > 0 : hasChannelType(typeExpr);
}

function channelMembersOf({ typeExpr }: TypeSpec): string[] {
  let fields: readonly Field[] = [];
  if (typeExpr.type === "StructType") fields = typeExpr.fields.list;
  else if (typeExpr.type === "InterfaceType") fields = typeExpr.methods.list;
  return fields.filter(hasChannelType).flatMap(({ names }) => names.map(({ name }) => name).filter(isExported));
}

function isCallOtherThanMake(node: Node): boolean {
  return node.type === "CallExpr" && (node.fun.type !== "Ident" || node.fun.name !== "make");
}

function hasChannelType(root: Node): boolean {
  return contains(root, ({ type }) => type === "ChanType");
}
