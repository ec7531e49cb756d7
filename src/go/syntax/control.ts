/** The statements that have a header and a body. */
import type { AssignStmt, BlockStmt, CaseClause, CommClause, Expr, ExprStmt, ForStmt, IfStmt } from "./ast.js";
import type { RangeStmt, SelectStmt, SimpleStmt, SwitchStmt, TypeSwitchStmt } from "./ast.js";
import { GoSyntaxError } from "./error.js";
import { parseExpr, parseExprList } from "./expressions.js";
import { none, type Parser, trimmed } from "./parser.js";
import { continueAssignment, continueSimpleStmt, parseBlock, parseSimpleStmt, parseStatements } from "./statements.js";

/** Reads `init; subject` up to the opening brace. Either part may be absent. */
function parseHeader(p: Parser): { init: SimpleStmt | undefined; subject: SimpleStmt | undefined } {
  p.inHeader = true;
  let init: SimpleStmt | undefined;
  let subject = p.at(";") || p.at("{") ? undefined : parseSimpleStmt(p);
  if (p.eat(";")) {
    init = subject;
    subject = p.at("{") ? undefined : parseSimpleStmt(p);
  }
  p.inHeader = false;
  return { init, subject };
}

function expressionOf(stmt: SimpleStmt): Expr {
  if (stmt.type !== "ExprStmt") throw new GoSyntaxError("Expected an expression, found a statement.", stmt.start);
  return stmt.x;
}

type Arm = Pick<IfStmt, "start" | "init" | "cond" | "body">;

function parseArm(p: Parser): Arm {
  const start = p.expect("if");
  const { init, subject } = parseHeader(p);
  if (!subject) throw p.expected("a condition, on the same line as its '{'");
  return { start, init, cond: expressionOf(subject), body: parseBlock(p) };
}

function ifStmt({ start, init, cond, body }: Arm, otherwise: IfStmt["else"]): IfStmt {
  return { type: "IfStmt", start, end: (otherwise ?? body).end, init, cond, body, else: otherwise };
}

/** Reads the arms of an `else if` chain in a loop, since there may be thousands. */
export function parseIf(p: Parser): IfStmt {
  const first = parseArm(p);
  const others: Arm[] = [];
  let last: BlockStmt | undefined;
  while (!last && p.eat("else")) {
    if (p.at("if")) others.push(parseArm(p));
    else last = parseBlock(p);
  }
  const rest = others.reduceRight<IfStmt["else"]>((otherwise, arm) => ifStmt(arm, otherwise), last);
  return ifStmt(first, rest);
}

export function parseFor(p: Parser): ForStmt | RangeStmt {
  const start = p.expect("for");
  p.inHeader = true;
  if (p.at("range")) return parseRange(p, start, none, undefined);
  let first: SimpleStmt | undefined;
  if (!p.at("{") && !p.at(";")) {
    const lhs = parseExprList(p);
    const { token } = p;
    if (token === ":=" || token === "=") {
      p.next();
      if (p.at("range")) return parseRange(p, start, lhs, token);
      first = continueAssignment(p, lhs, token);
    } else {
      first = continueSimpleStmt(p, lhs);
    }
  }
  let init, cond, post;
  if (p.eat(";")) {
    init = first;
    cond = p.at(";") ? undefined : parseExpr(p);
    p.expect(";");
    post = p.at("{") ? undefined : parseSimpleStmt(p);
  } else {
    cond = first && expressionOf(first);
  }
  p.inHeader = false;
  const body = parseBlock(p);
  return { type: "ForStmt", start, end: body.end, init, cond, post, body };
}

function parseRange(p: Parser, start: number, lhs: readonly Expr[], tok: RangeStmt["tok"]): RangeStmt {
  const [key, value, extra] = lhs;
  if (extra) throw new GoSyntaxError("A range has at most two variables.", extra.start);
  const rangeKeyword = p.expect("range");
  const x = parseExpr(p);
  p.inHeader = false;
  const body = parseBlock(p);
  return { type: "RangeStmt", start, end: body.end, key, value, tok, rangeKeyword, x, body };
}

export function parseSwitch(p: Parser): SwitchStmt | TypeSwitchStmt {
  const start = p.expect("switch");
  const { init, subject } = parseHeader(p);
  const body = parseClauses(p, parseCaseClause);
  if (subject && isTypeGuard(subject)) {
    return { type: "TypeSwitchStmt", start, end: body.end, init, assign: subject, body };
  }
  return { type: "SwitchStmt", start, end: body.end, init, tag: subject && expressionOf(subject), body };
}

function isTypeGuard(stmt: SimpleStmt): stmt is AssignStmt | ExprStmt {
  const declares = stmt.type === "AssignStmt" && stmt.tok === ":=" && stmt.lhs.length === 1 && stmt.rhs.length === 1;
  const x = declares ? stmt.rhs[0] : stmt.type === "ExprStmt" ? stmt.x : undefined;
  return x?.type === "TypeAssertExpr" && !x.typeExpr;
}

export function parseSelect(p: Parser): SelectStmt {
  const start = p.expect("select");
  const body = parseClauses(p, parseCommClause);
  return { type: "SelectStmt", start, end: body.end, body };
}

function parseClauses<Clause extends CaseClause | CommClause>(
  p: Parser,
  parseClause: (p: Parser) => Clause,
): BlockStmt<Clause> {
  const start = p.expect("{");
  const list: Clause[] = [];
  while (p.at("case") || p.at("default")) list.push(parseClause(p));
  if (!p.eat("}")) throw p.expected("'case', 'default' or '}'");
  return { type: "BlockStmt", start, end: p.previousEnd, list: trimmed(list) };
}

function parseCaseClause(p: Parser): CaseClause {
  const { start, token } = p;
  p.next();
  const list = token === "case" ? parseExprList(p) : none;
  const colon = p.expect(":");
  const body = parseStatements(p);
  return { type: "CaseClause", start, end: body.at(-1)?.end ?? colon + 1, list, colon, body };
}

function parseCommClause(p: Parser): CommClause {
  const { start, token } = p;
  p.next();
  const comm = token === "case" ? parseSimpleStmt(p) : undefined;
  if (comm?.type === "IncDecStmt") throw new GoSyntaxError("Expected a send or a receive.", comm.start);
  const colon = p.expect(":");
  const body = parseStatements(p);
  return { type: "CommClause", start, end: body.at(-1)?.end ?? colon + 1, comm, colon, body };
}
