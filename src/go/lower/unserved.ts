import type { Suspect } from "../../model/finding.js";
import type { Expr, FuncDecl, FuncLit, Node, SendStmt, Stmt, UnaryExpr } from "../syntax/ast.js";
import { pathTo, unparen } from "../syntax/walk.js";
import { type FileScope, type PackageScope, type Type, typeOf } from "../types/index.js";
import { ChannelUses } from "./channel-uses.js";
import { placeOf, sourceOf } from "./context.js";
import { routineOf, routineOfLiteral } from "./routines.js";
import { summarize } from "./summary.js";

interface Wait {
  readonly scope: FileScope;
  readonly owner: FuncDecl | FuncLit;
  readonly node: UnaryExpr | SendStmt;
  readonly channel: Expr;
}

/**
 * The first wait on each channel that the package only ever receives from, or never makes. It takes no run to see that
 * it never ends, so it is found in callbacks and in the methods of objects that no run follows.
 */
export function findUnservedWaits(pkg: PackageScope, files: readonly FileScope[]): Suspect[] {
  const waits = files.flatMap(waitsIn);
  const uses = new ChannelUses(
    pkg,
    waits.map(({ channel }) => channel),
  );
  const reported = new Set<Node | Type>();
  return waits.flatMap((wait): Suspect[] => {
    const { scope, node, channel } = wait;
    const made = uses.makeOfUnserved(scope, channel);
    const identity = made?.node ?? (uses.isNeverMade(scope, channel) && typeOf(scope, channel));
    if (!identity || reported.has(identity)) return [];
    const routine = (made ? !mayParkOnPurpose(wait) : isUnconditional(wait)) && routineAround(wait);
    if (!routine) return [];
    reported.add(identity);
    const site = { subject: sourceOf(scope, channel), ...placeOf(scope, node) };
    const related = made ? placeOf(made.scope, made.node) : site;
    return [{ kind: "deadlock", cause: made ? "structure" : "nil-channel", site, routine, related }];
  });
}

function waitsIn(scope: FileScope): Wait[] {
  return [...summarize(scope.file).landmarks].flatMap(([owner, { waits }]) =>
    waits.map((node) => ({ scope, owner, node, channel: unparen(node.type === "SendStmt" ? node.chan : node.x) })),
  );
}

/** A flag may guard a hook whose channel only tests make. */
function isUnconditional({ owner, node }: Wait): boolean {
  return !pathTo(owner, node.start, node.end).some(({ type }) => type === "IfStmt" || type === "CaseClause");
}

/** With nothing left to do after it, a wait may be meant to last: in `main`, or in a fake that hangs. */
function mayParkOnPurpose({ scope, owner, node, channel }: Wait): boolean {
  const isTestItself = owner.type === "FuncDecl" && /^Test(?!Main$)/.test(owner.name.name);
  const isOwnedByObject = channel.type === "SelectorExpr" && !scope.file.isTest;
  if (isTestItself || isOwnedByObject) return false;
  const path = pathTo(owner, node.start, node.end);
  const depth = path.findLastIndex((each) => statementsOf(each) !== undefined && each.start < node.start);
  const siblings = statementsOf(path[depth]) ?? [];
  const index = siblings.findIndex((each) => each === path[depth + 1]);
  const statement = siblings[index];
  const isBare = statement?.type === "ExprStmt" && statement.x === node;
  const next = siblings[index + 1];
  return isBare && (!next || next.type === "ReturnStmt" || /^panic\(|\.Fatal/.test(sourceOf(scope, next)));
}

function statementsOf(node: Node | undefined): readonly Stmt[] | undefined {
  if (node?.type === "BlockStmt") return node.list;
  return node?.type === "CaseClause" || node?.type === "CommClause" ? node.body : undefined;
}

function routineAround({ scope, owner }: Wait): Suspect["routine"] | undefined {
  if (owner.type === "FuncLit") return routineOfLiteral(scope, owner, 0);
  const entity = scope.declarations.find((each) => each.kind === "function" && each.decl === owner);
  return entity?.kind === "function" ? routineOf(entity) : undefined;
}
