import type { GoFile } from "../packages/package.js";
import type { CallExpr, Expr, FuncDecl, FuncLit, Node } from "../syntax/ast.js";
import { unparen, walk } from "../syntax/walk.js";
import { typeNameParts } from "../types/entity.js";
import { memoize } from "../types/cache.js";

/** What shows in a declared function and the literals in it, by names alone: `f` for a function, `.m` for a member. */
export interface Summary {
  readonly calls: string[];
  /** Members that are given to a call as arguments. */
  readonly passes: string[];
  /** Types of which it makes a value. */
  readonly builds: string[];
  /** Members that it closes, sends on, and receives from or ranges over. */
  readonly closes: string[];
  readonly sends: string[];
  readonly receives: string[];
  /** It makes or declares a channel, or makes a context or a timer. */
  makes: boolean;
  /** It keeps such a thing in a field. */
  stores: boolean;
  spawns: boolean;
  loops: boolean;
}

export interface FileSummary {
  readonly declarations: ReadonlyMap<FuncDecl, Summary>;
  /** Those that themselves make a channel, or hold a `select`, each with the number of functions around it. */
  readonly makingLiterals: ReadonlyMap<FuncLit, number>;
  readonly selecting: ReadonlyMap<FuncDecl | FuncLit, number>;
  /** The plain names that are assigned to, or whose address is taken. */
  readonly assigned: ReadonlySet<string>;
}

const LIBRARY_MAKER = /^(?:With(?:Cancel|Timeout|Deadline)(?:Cause)?|NewTimer|NewTicker|NotifyContext)$/;

export const summarize = memoize((file: GoFile): FileSummary => {
  const declarations = new Map<FuncDecl, Summary>();
  const makingLiterals = new Map<FuncLit, number>();
  const selecting = new Map<FuncDecl | FuncLit, number>();
  const assigned = new Set<string>();
  for (const decl of file.tree.decls) {
    const summary = emptySummary();
    const around: (FuncDecl | FuncLit)[] = [];
    walk(decl, (node) => {
      if (node.type === "FuncDecl" || node.type === "FuncLit") around.push(node);
      if (node.type === "Ident" || node.type === "BasicLit") return;
      note(node, summary);
      for (const target of targetsOf(node)) {
        const expr = target && unparen(target);
        if (expr?.type === "Ident") assigned.add(expr.name);
      }
      const makes = isMaker(node);
      if (!makes && node.type !== "SelectStmt") return;
      const enclosing = around.filter(({ end }) => node.start < end);
      around.splice(0, Infinity, ...enclosing);
      const owner = enclosing.at(-1);
      summary.makes ||= makes;
      if (owner && !makes) selecting.set(owner, enclosing.length - 1);
      else if (owner?.type === "FuncLit") makingLiterals.set(owner, enclosing.length - 1);
    });
    if (decl.type === "FuncDecl") declarations.set(decl, summary);
  }
  return { declarations, makingLiterals, selecting, assigned };
});

function emptySummary(): Summary {
  return {
    calls: [],
    passes: [],
    builds: [],
    closes: [],
    sends: [],
    receives: [],
    makes: false,
    stores: false,
    spawns: false,
    loops: false,
  };
}

const NONE: readonly never[] = [];

function targetsOf(node: Node): readonly (Expr | undefined)[] {
  if (node.type === "AssignStmt") return node.tok === ":=" ? NONE : node.lhs;
  if (node.type === "RangeStmt") return node.tok === "=" ? [node.key, node.value] : NONE;
  return node.type === "IncDecStmt" || (node.type === "UnaryExpr" && node.op === "&") ? [node.x] : NONE;
}

function isMaker(node: Node): boolean {
  if (node.type === "ValueSpec") return node.typeExpr?.type === "ChanType";
  if (node.type !== "CallExpr") return false;
  const { fun, args } = node;
  if (fun.type === "Ident") return fun.name === "make" && args[0]?.type === "ChanType";
  if (fun.type !== "SelectorExpr" || fun.x.type !== "Ident") return false;
  return LIBRARY_MAKER.test(fun.sel.name) || (fun.sel.name === "WithContext" && fun.x.name === "errgroup");
}

function note(node: Node, summary: Summary): void {
  switch (node.type) {
    case "CallExpr":
      noteCall(node, summary);
      break;
    case "CompositeLit":
    case "ValueSpec":
      addType(summary.builds, node.typeExpr);
      break;
    case "AssignStmt":
      summary.stores ||= node.rhs.some(isMaker) && node.lhs.some(({ type }) => type !== "Ident");
      break;
    case "SendStmt":
      addMember(summary.sends, node.chan);
      break;
    case "UnaryExpr":
      if (node.op === "<-") addMember(summary.receives, node.x);
      break;
    case "RangeStmt":
      addMember(summary.receives, node.x);
      summary.loops = true;
      break;
    case "ForStmt":
      summary.loops = true;
      break;
    case "GoStmt":
      summary.spawns = true;
      break;
    default:
  }
}

function noteCall({ fun, args }: CallExpr, summary: Summary): void {
  const callee = fun.type === "IndexExpr" || fun.type === "IndexListExpr" ? fun.x : fun;
  for (const argument of args) addMember(summary.passes, argument);
  addMember(summary.calls, callee);
  if (callee.type !== "Ident") return;
  if (callee.name === "close") addMember(summary.closes, args[0]);
  if (callee.name === "make" || callee.name === "new") addType(summary.builds, args[0]);
  else summary.calls.push(callee.name);
}

function addMember(names: string[], expression: Expr | undefined): void {
  const expr = expression && unparen(expression);
  if (expr?.type === "SelectorExpr") names.push(`.${expr.sel.name}`);
}

function addType(names: string[], typeExpr: Expr | undefined): void {
  if (!typeExpr || typeExpr.type === "SelectorExpr" || typeExpr.type === "StarExpr") return;
  const { name } = typeNameParts(typeExpr);
  if (name) names.push(name.name);
}
