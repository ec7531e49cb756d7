import type { ArrayType, BasicLit, ChanType, Expr, Field, FieldList, FuncType, Ident } from "./ast.js";
import { parseEnclosed } from "./expressions.js";
import { parseParameters } from "./parameters.js";
import { none, type Parser, trimmed } from "./parser.js";
import type { Token } from "./tokens.js";

export function startsType(token: Token): boolean {
  switch (token) {
    case "IDENT":
    case "*":
    case "[":
    case "func":
    case "map":
    case "struct":
    case "interface":
    case "chan":
    case "<-":
    case "(":
      return true;
    default:
      return false;
  }
}

export function parseType(p: Parser): Expr {
  if (p.at("IDENT")) return continueTypeName(p, p.ident());
  const depth = p.descend();
  const typeExpr = parseTypeLiteral(p);
  p.depth = depth;
  return typeExpr;
}

function parseTypeLiteral(p: Parser): Expr {
  const { start } = p;
  if (p.eat("*")) {
    const x = parseType(p);
    return { type: "StarExpr", start, end: x.end, x };
  }
  if (p.eat("[")) return continueArrayType(p, start, parseArrayLength(p));
  if (p.at("func")) return parseFuncType(p);
  if (p.at("chan") || p.at("<-")) return parseChanType(p);
  if (p.eat("map")) {
    p.expect("[");
    const key = parseType(p);
    p.expect("]");
    const value = parseType(p);
    return { type: "MapType", start, end: value.end, key, value };
  }
  if (p.eat("struct")) {
    const fields = parseMembers(p, parseStructField);
    return { type: "StructType", start, end: fields.end, fields };
  }
  if (p.eat("interface")) {
    const methods = parseMembers(p, parseInterfaceElement);
    return { type: "InterfaceType", start, end: methods.end, methods };
  }
  if (!p.eat("(")) throw p.expected("a type");
  const x = parseType(p);
  p.expect(")");
  return { type: "ParenExpr", start, end: p.previousEnd, x };
}

/** Takes the rest of `name`, `name.T` or `name.T[A, B]`. */
export function continueTypeName(p: Parser, name: Ident): Expr {
  let x: Expr = name;
  if (p.eat(".")) {
    const sel = p.ident();
    x = { type: "SelectorExpr", start: name.start, end: sel.end, x, sel };
  }
  if (!p.eat("[")) return x;
  const depth = p.descend();
  const indices: [Expr, ...Expr[]] = [parseType(p)];
  while (p.continues("]")) indices.push(parseType(p));
  p.depth = depth;
  return indexed(x, indices, p.previousEnd);
}

export function indexed(x: Expr, indices: readonly [Expr, ...Expr[]], end: number): Expr {
  return indices.length === 1
    ? { type: "IndexExpr", start: x.start, end, x, index: indices[0] }
    : { type: "IndexListExpr", start: x.start, end, x, indices };
}

export function parseArrayLength(p: Parser): Expr | undefined {
  const { start, end } = p;
  if (p.eat("...")) return { type: "Ellipsis", start, end, elt: undefined };
  return p.at("]") ? undefined : parseEnclosed(p);
}

export function continueArrayType(p: Parser, start: number, len: Expr | undefined): ArrayType {
  p.expect("]");
  const elt = parseType(p);
  return { type: "ArrayType", start, end: elt.end, len, elt };
}

/** After a name, `[` opens either the array type of a field or parameter so named, or that name's type arguments. */
export function parseArrayOrInstance(p: Parser, name: Ident): Expr {
  const start = p.expect("[");
  if (p.at("]")) return continueArrayType(p, start, undefined);
  const indices: [Expr, ...Expr[]] = [parseEnclosed(p)];
  while (p.continues("]")) indices.push(parseEnclosed(p));
  if (indices.length > 1 || !startsType(p.token)) return indexed(name, indices, p.previousEnd);
  const elt = parseType(p);
  return { type: "ArrayType", start, end: elt.end, len: indices[0], elt };
}

function parseChanType(p: Parser): ChanType {
  const { start } = p;
  const receives = p.eat("<-");
  p.expect("chan");
  const dir = receives ? "recv" : p.eat("<-") ? "send" : "both";
  const value = parseType(p);
  return { type: "ChanType", start, end: value.end, dir, value };
}

export function parseFuncType(p: Parser): FuncType {
  return parseSignature(p, p.expect("func"), undefined);
}

export function parseSignature(p: Parser, start: number, typeParams: FieldList | undefined): FuncType {
  // A signature is a level of its own, since it takes as much stack as the type around it.
  const depth = p.descend();
  const params = parseParameters(p);
  const results = parseResults(p);
  p.depth = depth;
  return { type: "FuncType", start, end: p.previousEnd, typeParams, params, results };
}

function parseResults(p: Parser): FieldList | undefined {
  if (p.at("(")) return parseParameters(p);
  if (!startsType(p.token)) return undefined;
  const result = field(none, parseType(p));
  return { type: "FieldList", start: result.start, end: result.end, list: [result] };
}

export function field(names: readonly Ident[], typeExpr: Expr, tag?: BasicLit): Field {
  return { type: "Field", start: (names[0] ?? typeExpr).start, end: (tag ?? typeExpr).end, names, typeExpr, tag };
}

function parseMembers(p: Parser, parseMember: (p: Parser) => Field): FieldList {
  const start = p.expect("{");
  const list: Field[] = [];
  while (!p.eat("}")) {
    list.push(parseMember(p));
    p.terminator();
  }
  return { type: "FieldList", start, end: p.previousEnd, list: trimmed(list) };
}

function parseStructField(p: Parser): Field {
  if (p.at("*")) return field(none, parseType(p), parseTag(p));
  const name = p.ident();
  if (p.at(".") || p.at(";") || p.at("}") || p.at("STRING")) return field(none, continueTypeName(p, name), parseTag(p));
  if (!p.at("[")) return field(p.identList(name), parseType(p), parseTag(p));
  const typeExpr = parseArrayOrInstance(p, name);
  return field(typeExpr.type === "ArrayType" ? [name] : none, typeExpr, parseTag(p));
}

function parseTag(p: Parser): BasicLit | undefined {
  return p.at("STRING") ? p.literal("STRING") : undefined;
}

function parseInterfaceElement(p: Parser): Field {
  if (!p.at("IDENT")) return field(none, continueUnion(p, parseTerm(p)));
  const name = p.ident();
  if (p.at("(")) return field([name], parseSignature(p, p.start, undefined));
  return field(none, continueUnion(p, continueTypeName(p, name)));
}

/** One alternative of a constraint: `T` or `~T`. */
export function parseTerm(p: Parser): Expr {
  const { start } = p;
  if (!p.eat("~")) return parseType(p);
  const x = parseType(p);
  return { type: "UnaryExpr", start, end: x.end, op: "~", x };
}

export function continueUnion(p: Parser, x: Expr): Expr {
  while (p.eat("|")) {
    const y = parseTerm(p);
    x = { type: "BinaryExpr", start: x.start, end: y.end, x, op: "|", y };
  }
  return x;
}
