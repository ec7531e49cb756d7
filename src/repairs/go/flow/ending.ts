import type { Repair } from "../../../model/repair.js";
import { Draft } from "../editing/draft.js";
import { indentationAt, lineEnd, lineStart, startsLine } from "../editing/lines.js";
import { Cursor } from "../editing/cursor.js";
import type { BlockStmt, Expr, Field, Stmt } from "../../../go/syntax/ast.js";
import { unparen } from "../../../go/syntax/walk.js";
import type { FileScope } from "../../../go/types/index.js";
import { callIn, isPanic, isTerminating } from "../../../go/checks/flow.js";
import type { MissingReturn } from "../../../go/checks/missing-return.js";
import { reachesEnd } from "../../../go/checks/unreachable.js";
import { isSpellableAt, zeroLiteral } from "./zero-value.js";

export type EndingRepair = Repair<"addReturn" | "addPanic">;

/** Calls that never return, though the compiler does not know it. */
const EXITS = /^(?:Exit|Goexit|FailNow|SkipNow|(?:Fatal|Panic)(?:f|ln)?)$/;

/** The best comes first. There are none when the function ends in dead code, whose own repair is the one to make. */
export function repairEnding(scope: FileScope, { fn, body }: MissingReturn): EndingRepair[] {
  if (!reachesEnd(scope, body)) return [];
  const block = Cursor.fileOf(scope).locate(body);
  const returns = addReturn(block, fn.typeExpr.results?.list ?? []);
  const exits = isTerminating(body, (stmt) => isPanic(scope, stmt) || isExit(stmt));
  const panics = addPanic(block, exits ? "unreachable" : "missing return");
  return exits ? [...panics, ...returns] : [...returns, ...panics];
}

function isExit(stmt: Stmt): boolean {
  const call = callIn(stmt);
  const callee = call && unparen(call.fun);
  return callee?.type === "SelectorExpr" && EXITS.test(callee.sel.name);
}

function addPanic(block: Cursor<BlockStmt>, reason: string): EndingRepair[] {
  if (block.scope.lookupAt("panic", block.node.end - 1)?.kind !== "builtin") return [];
  const draft = new Draft(block);
  append(draft, block, [`panic("${reason}")`]);
  return draft.finish("addPanic");
}

function addReturn(block: Cursor<BlockStmt>, results: readonly Field[]): EndingRepair[] {
  const { scope, node } = block;
  const draft = new Draft(block);
  const declarations: string[] = [];
  const zeroOf = (typeExpr: Expr): string => {
    const literal = zeroLiteral(scope, typeExpr);
    if (literal !== undefined && !literal.endsWith("}")) return literal;
    if (!isSpellableAt(scope, typeExpr, node.end - 1)) return draft.abandon();
    if (literal !== undefined) return literal;
    const name = draft.freshName(block, "zero");
    declarations.push(`var ${name} ${block.textOf(typeExpr)}`);
    return name;
  };
  const values = results.flatMap(({ names, typeExpr }) =>
    names.length === 0 ? [zeroOf(typeExpr)] : names.map(({ name }) => (name === "_" ? zeroOf(typeExpr) : name)),
  );
  const statement = `return ${values.join(", ")}`;
  append(draft, block, [...declarations, statement]);
  return draft.finish("addReturn", { statement });
}

/** Adds lines at the end of a block, below any comments there. */
function append(draft: Draft, block: Cursor<BlockStmt>, lines: readonly string[]): void {
  const { text } = block.scope.file.source;
  const brace = block.node.end - 1;
  const last = block.body.at(-1);
  if (last && !startsLine(text, brace)) {
    draft.insertAfter(last, lines.join("\n"));
    return;
  }
  const outer = indentationAt(text, brace);
  const statement = block.body.find(({ node }) => node.type !== "LabeledStmt" && startsLine(text, node.start));
  const inner = statement ? indentationAt(text, statement.node.start) : `${outer}\t`;
  const code = lines.map((line) => `\n${inner}${line}`).join("");
  if (startsLine(text, brace)) {
    const above = lineEnd(text, lineStart(text, brace) - 1);
    draft.edit(block, { start: above, end: above }, code);
  } else {
    draft.edit(block, { start: text.slice(0, brace).trimEnd().length, end: brace }, `${code}\n${outer}`);
  }
}
