import type { Expr, FieldList, FuncDecl, GenDecl, Ident, ImportSpec, Spec, TypeSpec, ValueSpec } from "./ast.js";
import { continueBinary, continuePrimary, parseExprList } from "./expressions.js";
import { continueTypeParameter, continueTypeParameters, parseParameters, parseTypeParameters } from "./parameters.js";
import { none, type Parser, trimmed } from "./parser.js";
import { parseBlock } from "./statements.js";
import { continueArrayType, parseArrayLength, parseSignature, parseType, startsType } from "./types.js";
import { unparen, walk } from "./walk.js";

export function parseFuncDecl(p: Parser): FuncDecl {
  const start = p.expect("func");
  const recv = p.at("(") ? parseParameters(p) : undefined;
  const name = p.ident();
  const typeExpr = parseSignature(p, start, p.at("[") ? parseTypeParameters(p) : undefined);
  const body = p.at("{") ? parseBlock(p) : undefined;
  return { type: "FuncDecl", start, end: p.previousEnd, recv, name, typeExpr, body };
}

export function parseGenDecl(p: Parser, tok: GenDecl["tok"]): GenDecl {
  const start = p.expect(tok);
  const grouped = p.eat("(");
  const specs = grouped ? [] : [parseSpec(p, tok)];
  while (grouped && !p.eat(")")) {
    specs.push(parseSpec(p, tok));
    p.terminator();
  }
  return { type: "GenDecl", start, end: p.previousEnd, tok, grouped, specs: trimmed(specs) };
}

function parseSpec(p: Parser, tok: GenDecl["tok"]): Spec {
  if (tok === "import") return parseImportSpec(p);
  return tok === "type" ? parseTypeSpec(p) : parseValueSpec(p, tok);
}

function parseImportSpec(p: Parser): ImportSpec {
  const { start } = p;
  let name: Ident | undefined;
  if (p.at("IDENT")) name = p.ident();
  else if (p.eat(".")) name = { type: "Ident", start, end: start + 1, name: "." };
  if (!p.at("STRING")) throw p.expected("an import path");
  const path = p.literal("STRING");
  return { type: "ImportSpec", start, end: path.end, name, path };
}

function parseValueSpec(p: Parser, tok: "const" | "var"): ValueSpec {
  const { start } = p;
  const names = p.identList(p.ident());
  const typed = tok === "var" ? !p.at("=") : startsType(p.token);
  const typeExpr = typed ? parseType(p) : undefined;
  const values = p.eat("=") ? parseExprList(p) : none;
  return { type: "ValueSpec", start, end: p.previousEnd, names, typeExpr, values };
}

function parseTypeSpec(p: Parser): TypeSpec {
  const name = p.ident();
  const bracketed = p.at("[") ? parseArrayOrTypeParameters(p) : undefined;
  const array = bracketed?.type === "FieldList" ? undefined : bracketed;
  const typeParams = bracketed?.type === "FieldList" ? bracketed : undefined;
  const alias = !array && p.eat("=");
  const typeExpr = array ?? parseType(p);
  return { type: "TypeSpec", start: name.start, end: typeExpr.end, name, typeParams, alias, typeExpr };
}

/** `type T[P *C] ...` declares an array unless a comma follows, or a part of `P *C` can only be a type. */
function parseArrayOrTypeParameters(p: Parser): Expr | FieldList {
  const start = p.expect("[");
  if (!p.at("IDENT")) return continueArrayType(p, start, parseArrayLength(p));
  const name = p.ident();
  const afterName = p.start;
  const ambiguous = p.at("*") || p.at("(");
  if (!ambiguous && (p.at(",") || p.at("~") || startsType(p.token))) {
    return continueTypeParameters(p, start, continueTypeParameter(p, name));
  }
  const length = continueBinary(p, continuePrimary(p, name), 1);
  const constraint = ambiguous && (p.at(",") || hasTypeTerm(length)) ? constraintIn(length, afterName) : undefined;
  return constraint
    ? continueTypeParameters(p, start, { name, typeExpr: constraint })
    : continueArrayType(p, start, length);
}

function hasTypeTerm(expr: Expr): boolean {
  let found = false;
  walk(expr.type === "CallExpr" ? unparen(expr.args[0] ?? expr) : expr, (node) => {
    found ||= node.type.endsWith("Type") || (node.type === "UnaryExpr" && node.op === "~");
    return node.type === "BinaryExpr" || node.type === "StarExpr" || node.type === "ParenExpr";
  });
  return found;
}

/** Reads the expression `P * C | D` or `P(C) | D` again as the name `P` and a constraint that begins at `start`. */
function constraintIn(expr: Expr, start: number): Expr | undefined {
  const terms: Expr[] = [];
  for (; expr.type === "BinaryExpr" && expr.op === "|"; expr = expr.x) terms.push(expr.y);
  let first: Expr;
  if (expr.type === "BinaryExpr" && expr.op === "*" && expr.x.type === "Ident") {
    first = { type: "StarExpr", start, end: expr.end, x: expr.y };
  } else if (expr.type === "CallExpr" && expr.fun.type === "Ident" && expr.args[0] && expr.args.length === 1) {
    first = { type: "ParenExpr", start, end: expr.end, x: expr.args[0] };
  } else {
    return undefined;
  }
  return terms.reduceRight<Expr>((x, y) => ({ type: "BinaryExpr", start, end: y.end, x, op: "|", y }), first);
}
