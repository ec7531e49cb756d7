import type { Expr, Field, FieldList, Ident } from "./ast.js";
import { GoSyntaxError } from "./error.js";
import { none, type Parser, trimmed } from "./parser.js";
import {
  continueTypeName,
  continueUnion,
  field,
  parseArrayOrInstance,
  parseTerm,
  parseType,
  startsType,
} from "./types.js";

/** What stands between two commas. A lone name is in `typeExpr` until the whole list shows which of the two it is. */
export interface Entry {
  readonly name: Ident | undefined;
  readonly typeExpr: Expr;
}

export function parseParameters(p: Parser): FieldList {
  const start = p.expect("(");
  const entries: Entry[] = [];
  for (let more = !p.eat(")"); more; more = p.continues(")")) entries.push(parseParameter(p));
  const named = entries.some(({ name }) => name);
  const list = named ? groupByType(entries) : entries.map(({ typeExpr }) => field(none, typeExpr));
  return { type: "FieldList", start, end: p.previousEnd, list };
}

function parseParameter(p: Parser): Entry {
  if (!p.at("IDENT")) return { name: undefined, typeExpr: parseParameterType(p) };
  const name = p.ident();
  if (p.at("[")) {
    const typeExpr = parseArrayOrInstance(p, name);
    return { name: typeExpr.type === "ArrayType" ? name : undefined, typeExpr };
  }
  if (startsType(p.token) || p.at("...")) return { name, typeExpr: parseParameterType(p) };
  return { name: undefined, typeExpr: continueTypeName(p, name) };
}

function parseParameterType(p: Parser): Expr {
  const { start } = p;
  if (!p.eat("...")) return parseType(p);
  const elt = parseType(p);
  return { type: "Ellipsis", start, end: elt.end, elt };
}

export function parseTypeParameters(p: Parser): FieldList {
  const start = p.expect("[");
  return continueTypeParameters(p, start, continueTypeParameter(p, p.ident()));
}

export function continueTypeParameters(p: Parser, start: number, first: Entry): FieldList {
  const entries = [first];
  while (p.continues("]")) entries.push(continueTypeParameter(p, p.ident()));
  return { type: "FieldList", start, end: p.previousEnd, list: groupByType(entries) };
}

export function continueTypeParameter(p: Parser, name: Ident): Entry {
  return p.at(",") ? { name: undefined, typeExpr: name } : { name, typeExpr: continueUnion(p, parseTerm(p)) };
}

/** Gives each lone name the type of the next entry that has one. */
function groupByType(entries: readonly Entry[]): readonly Field[] {
  const fields: Field[] = [];
  const names: Ident[] = [];
  for (const { name, typeExpr } of entries) {
    if (name) {
      names.push(name);
      fields.push(field(names.splice(0), typeExpr));
    } else if (typeExpr.type === "Ident") {
      names.push(typeExpr);
    } else {
      throw new GoSyntaxError("This parameter has no name, but others in the list do.", typeExpr.start);
    }
  }
  const untyped = names.at(-1);
  if (untyped) throw new GoSyntaxError(`The parameter '${untyped.name}' has no type.`, untyped.start);
  return trimmed(fields);
}
