import type { AssignOperator, AssignStmt, BlockStmt, BranchStmt, CallExpr, Expr, Ident } from "./ast.js";
import type { LabeledStmt, SimpleStmt, Stmt } from "./ast.js";
import { parseFor, parseIf, parseSelect, parseSwitch } from "./control.js";
import { parseGenDecl } from "./declarations.js";
import { GoSyntaxError } from "./error.js";
import { parseExpr, parseExprList } from "./expressions.js";
import { none, type Parser, trimmed } from "./parser.js";
import { isAssignOperator } from "./tokens.js";

export function parseBlock(p: Parser): BlockStmt {
  const start = p.expect("{");
  const list = parseStatements(p);
  p.expect("}");
  return { type: "BlockStmt", start, end: p.previousEnd, list };
}

export function parseStatements(p: Parser): readonly Stmt[] {
  const { inHeader } = p;
  const depth = p.descend();
  p.inHeader = false;
  const list: Stmt[] = [];
  while (!p.at("}") && !p.at("case") && !p.at("default") && !p.at("EOF")) {
    list.push(parseStatement(p));
    p.terminator();
  }
  p.inHeader = inHeader;
  p.depth = depth;
  return trimmed(list);
}

/** Leaves the semicolon after the statement to the caller. */
function parseStatement(p: Parser): Stmt {
  const { start, token } = p;
  switch (token) {
    case "IDENT": {
      const lhs = parseExprList(p);
      const [label] = lhs;
      if (p.at(":") && lhs.length === 1 && label?.type === "Ident") return parseLabeled(p, label);
      return continueSimpleStmt(p, lhs);
    }
    case "if":
      return parseIf(p);
    case "return": {
      p.next();
      const results = p.at(";") || p.at("}") ? none : parseExprList(p);
      return { type: "ReturnStmt", start, end: p.previousEnd, results };
    }
    case "for":
      return parseFor(p);
    case "break":
    case "continue":
    case "goto":
    case "fallthrough":
      return parseBranch(p, token);
    case "var":
    case "const":
    case "type": {
      const decl = parseGenDecl(p, token);
      return { type: "DeclStmt", start, end: decl.end, decl };
    }
    case "switch":
      return parseSwitch(p);
    case "select":
      return parseSelect(p);
    case "go":
    case "defer": {
      const call = parseCallAfter(p, token);
      return { type: token === "go" ? "GoStmt" : "DeferStmt", start, end: call.end, call };
    }
    case "{":
      return parseBlock(p);
    case ";":
      return { type: "EmptyStmt", start, end: p.end };
    case "}":
      return { type: "EmptyStmt", start, end: start };
    default:
      return parseSimpleStmt(p);
  }
}

function parseLabeled(p: Parser, label: Ident): LabeledStmt {
  const depth = p.descend();
  p.next();
  const stmt = parseStatement(p);
  p.depth = depth;
  return { type: "LabeledStmt", start: label.start, end: stmt.end, label, stmt };
}

function parseBranch(p: Parser, tok: BranchStmt["tok"]): BranchStmt {
  const start = p.expect(tok);
  const label = tok === "goto" || (tok !== "fallthrough" && p.at("IDENT")) ? p.ident() : undefined;
  return { type: "BranchStmt", start, end: p.previousEnd, tok, label };
}

function parseCallAfter(p: Parser, keyword: "go" | "defer"): CallExpr {
  p.next();
  const call = parseExpr(p);
  if (call.type !== "CallExpr") throw new GoSyntaxError(`Expected a function call after '${keyword}'.`, call.start);
  return call;
}

export function parseSimpleStmt(p: Parser): SimpleStmt {
  return continueSimpleStmt(p, parseExprList(p));
}

export function continueSimpleStmt(p: Parser, lhs: readonly Expr[]): SimpleStmt {
  const { token } = p;
  if (token !== ";" && token !== "{" && isAssignOperator(token)) {
    p.next();
    return continueAssignment(p, lhs, token);
  }
  const [x] = lhs;
  if (!x || lhs.length > 1) throw p.expected("':=' or '='");
  if (token === "++" || token === "--") {
    p.next();
    return { type: "IncDecStmt", start: x.start, end: p.previousEnd, x, tok: token };
  }
  if (!p.eat("<-")) return { type: "ExprStmt", start: x.start, end: x.end, x };
  const value = parseExpr(p);
  return { type: "SendStmt", start: x.start, end: value.end, chan: x, value };
}

export function continueAssignment(p: Parser, lhs: readonly Expr[], tok: AssignOperator): AssignStmt {
  const start = lhs[0]?.start ?? p.start;
  const rhs = parseExprList(p);
  return { type: "AssignStmt", start, end: p.previousEnd, lhs, tok, rhs };
}
