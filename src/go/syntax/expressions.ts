import type { BinaryOperator, CallExpr, ChanType, CompositeLit, Expr, FuncLit, UnaryOperator } from "./ast.js";
import { GoSyntaxError } from "./error.js";
import { none, type Parser, trimmed } from "./parser.js";
import { parseBlock } from "./statements.js";
import { precedenceOf } from "./tokens.js";
import { indexed, parseFuncType, parseType, startsType } from "./types.js";

export function parseExpr(p: Parser): Expr {
  return continueBinary(p, parseUnary(p), 1);
}

export function parseExprList(p: Parser): readonly Expr[] {
  const list = [parseExpr(p)];
  while (p.eat(",")) list.push(parseExpr(p));
  return list.length === 1 ? list : trimmed(list);
}

/** An expression between brackets, where composite literals are allowed again. */
export function parseEnclosed(p: Parser): Expr {
  const { inHeader } = p;
  p.inHeader = false;
  const x = continueBinary(p, parseUnary(p), 1);
  p.inHeader = inHeader;
  return x;
}

/** Takes the operators after `x` that bind at least as tightly as `lowest`. */
export function continueBinary(p: Parser, x: Expr, lowest: number): Expr {
  for (let precedence = precedenceOf(p.token); precedence >= lowest; precedence = precedenceOf(p.token)) {
    const op = p.token as BinaryOperator;
    const depth = p.descend();
    p.next();
    const y = continueBinary(p, parseUnary(p), precedence + 1);
    p.depth = depth;
    x = { type: "BinaryExpr", start: x.start, end: y.end, x, op, y };
  }
  return x;
}

function parseUnary(p: Parser): Expr {
  switch (p.token) {
    case "IDENT":
      return continuePrimary(p, p.ident());
    case "INT":
    case "STRING":
    case "CHAR":
    case "FLOAT":
    case "IMAG":
      return continuePrimary(p, p.literal(p.token));
    case "&":
    case "*":
    case "!":
    case "-":
    case "<-":
    case "+":
    case "^":
    case "~":
      return parsePrefixed(p, p.token);
    case "(":
      return continuePrimary(p, parseParenthesized(p));
    case "func":
      return continuePrimary(p, parseFuncTypeOrLit(p));
    default:
      if (!startsType(p.token)) throw p.expected("an expression");
      return continuePrimary(p, parseType(p));
  }
}

function parsePrefixed(p: Parser, op: UnaryOperator | "*"): Expr {
  const { start } = p;
  const depth = p.descend();
  p.next();
  const x = parseUnary(p);
  p.depth = depth;
  if (op === "*") return { type: "StarExpr", start, end: x.end, x };
  if (op === "<-" && x.type === "ChanType") return receiveOnly(p, start, x);
  return { type: "UnaryExpr", start, end: x.end, op, x };
}

/** An arrow that was read as a receive belongs to the type after it, whose own arrow then moves inwards. */
function receiveOnly(p: Parser, arrow: number, chan: Expr): ChanType {
  if (chan.type !== "ChanType" || chan.dir === "recv") throw new GoSyntaxError("Expected 'chan'.", chan.start);
  const value = chan.dir === "send" ? receiveOnly(p, p.text.indexOf("<-", chan.start), chan.value) : chan.value;
  return { type: "ChanType", start: arrow, end: chan.end, dir: "recv", value };
}

function parseParenthesized(p: Parser): Expr {
  const depth = p.descend();
  const start = p.expect("(");
  const x = parseEnclosed(p);
  p.expect(")");
  p.depth = depth;
  return { type: "ParenExpr", start, end: p.previousEnd, x };
}

function parseFuncTypeOrLit(p: Parser): Expr {
  const depth = p.descend();
  const typeExpr = parseFuncType(p);
  const body = p.at("{") ? parseBlock(p) : undefined;
  p.depth = depth;
  if (!body) return typeExpr;
  const literal: FuncLit = { type: "FuncLit", start: typeExpr.start, end: body.end, typeExpr, body };
  p.funcLits.push(literal);
  return literal;
}

/** Takes the selectors, calls, indices and literal bodies after `x`. */
export function continuePrimary(p: Parser, x: Expr): Expr {
  for (;;) {
    const { token } = p;
    if (token !== "." && token !== "(" && token !== "[" && !(token === "{" && opensLiteral(p, x))) return x;
    const depth = p.descend();
    if (token === ".") x = parseSelectorOrAssertion(p, x);
    else if (token === "(") x = parseCall(p, x);
    else if (token === "[") x = parseIndexOrSlice(p, x);
    else x = parseCompositeLit(p, x);
    p.depth = depth;
  }
}

function opensLiteral(p: Parser, x: Expr): boolean {
  switch (x.type) {
    case "Ident":
    case "SelectorExpr":
    case "IndexExpr":
    case "IndexListExpr":
      return !p.inHeader;
    case "ArrayType":
    case "MapType":
    case "StructType":
      return true;
    default:
      return false;
  }
}

function parseSelectorOrAssertion(p: Parser, x: Expr): Expr {
  p.next();
  if (p.eat("(")) {
    const typeExpr = p.eat("type") ? undefined : parseType(p);
    p.expect(")");
    return { type: "TypeAssertExpr", start: x.start, end: p.previousEnd, x, typeExpr };
  }
  const sel = p.ident();
  return { type: "SelectorExpr", start: x.start, end: sel.end, x, sel };
}

function parseCall(p: Parser, fun: Expr): CallExpr {
  const lparen = p.expect("(");
  let args: readonly Expr[] = none;
  let ellipsis = false;
  if (!p.eat(")")) {
    const list = [parseEnclosed(p)];
    while (!(ellipsis = p.eat("...")) && p.continues(")")) list.push(parseEnclosed(p));
    if (ellipsis && p.continues(")")) throw p.expected("')' after '...'");
    args = list.length === 1 ? list : trimmed(list);
  }
  return { type: "CallExpr", start: fun.start, end: p.previousEnd, fun, lparen, args, ellipsis };
}

function parseIndexOrSlice(p: Parser, x: Expr): Expr {
  p.next();
  const low = p.at(":") ? undefined : parseEnclosed(p);
  if (low && !p.at(":")) {
    const indices: [Expr, ...Expr[]] = [low];
    while (p.continues("]")) indices.push(parseType(p));
    return indexed(x, indices, p.previousEnd);
  }
  p.next();
  const high = p.at("]") ? undefined : parseEnclosed(p);
  const max = p.eat(":") ? parseEnclosed(p) : undefined;
  p.expect("]");
  return { type: "SliceExpr", start: x.start, end: p.previousEnd, x, low, high, max };
}

function parseCompositeLit(p: Parser, typeExpr: Expr | undefined): CompositeLit {
  const lbrace = p.expect("{");
  const elts: Expr[] = [];
  for (let more = !p.eat("}"); more; more = p.continues("}")) {
    const key = parseElement(p);
    const value = p.eat(":") ? parseElement(p) : undefined;
    elts.push(value ? { type: "KeyValueExpr", start: key.start, end: value.end, key, value } : key);
  }
  const start = typeExpr?.start ?? lbrace;
  return { type: "CompositeLit", start, end: p.previousEnd, typeExpr, lbrace, elts: trimmed(elts) };
}

function parseElement(p: Parser): Expr {
  if (!p.at("{")) return parseEnclosed(p);
  const depth = p.descend();
  const literal = parseCompositeLit(p, undefined);
  p.depth = depth;
  return literal;
}
