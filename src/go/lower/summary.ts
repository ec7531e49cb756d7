import type { GoFile } from "../packages/package.js";
import type { CallExpr, Decl, Expr, FuncDecl, FuncLit, Node } from "../syntax/ast.js";
import { unparen, walk } from "../syntax/walk.js";
import { memoize } from "../types/cache.js";
import { typeNameParts } from "../types/entity.js";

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
  usesWhatItCloses: boolean;
  spawns: boolean;
  loops: boolean;
}

/** What shows in a function or a literal itself, leaving out the literals in it. */
export interface Landmarks {
  /** How many functions lie around it. */
  readonly nesting: number;
  makes: boolean;
  selects: boolean;
  /** The channels that it closes and sends on, as it spells them. */
  readonly closed: string[];
  readonly sent: string[];
}

export interface FileSummary {
  readonly declarations: Map<FuncDecl, Summary>;
  /** Only for the functions that have any. */
  readonly landmarks: Map<FuncDecl | FuncLit, Landmarks>;
  /** The plain names that are assigned to, or whose address is taken. */
  readonly assigned: Set<string>;
}

const LIBRARY_MAKER = /^(?:With(?:Cancel|Timeout|Deadline)(?:Cause)?|NewTimer|NewTicker|NotifyContext)$/;

export const summarize = memoize((file: GoFile): FileSummary => {
  const result: FileSummary = { declarations: new Map(), landmarks: new Map(), assigned: new Set() };
  for (const decl of file.tree.decls) summarizeDeclaration(decl, file.source.text, result);
  return result;
});

function summarizeDeclaration(decl: Decl, text: string, { declarations, landmarks, assigned }: FileSummary): void {
  const summary = emptySummary();
  const around: (FuncDecl | FuncLit)[] = [];
  const found = new Set<Landmarks>();
  const here = (): Landmarks => {
    const owner = around.at(-1);
    const blank = { nesting: around.length - 1, makes: false, selects: false, closed: [], sent: [] };
    const marks = (owner && landmarks.get(owner)) ?? blank;
    if (owner) landmarks.set(owner, marks);
    found.add(marks);
    return marks;
  };
  const spell = ({ start, end }: Expr): string => text.slice(start, end);
  walk(decl, (node) => {
    if (node.type === "Ident" || node.type === "BasicLit") return;
    while ((around.at(-1)?.end ?? Infinity) <= node.start) around.pop();
    note(node, summary);
    for (const target of targetsOf(node)) {
      const expr = target && unparen(target);
      if (expr?.type === "Ident") assigned.add(expr.name);
    }
    if (node.type === "FuncDecl" || node.type === "FuncLit") around.push(node);
    else if (node.type === "SelectStmt") here().selects = true;
    else if (node.type === "SendStmt") here().sent.push(spell(node.chan));
    else if (isMaker(node)) here().makes = true;
    else if (node.type === "CallExpr" && isClose(node)) here().closed.push(...node.args.slice(0, 1).map(spell));
  });
  summary.makes = [...found].some(({ makes }) => makes);
  summary.usesWhatItCloses = usesWhatItCloses([...found]);
  if (decl.type === "FuncDecl") declarations.set(decl, summary);
}

/** Closing twice, or closing and sending, can go wrong whoever made the channel. */
export function usesWhatItCloses(parts: readonly Landmarks[]): boolean {
  const closes = parts.flatMap(({ closed }) => closed);
  const channels = new Set(closes);
  return channels.size < closes.length || parts.some(({ sent }) => sent.some((channel) => channels.has(channel)));
}

function isClose({ fun }: CallExpr): boolean {
  return fun.type === "Ident" && fun.name === "close";
}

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
    usesWhatItCloses: false,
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
  // An absent key gives a nil channel.
  if (node.type === "CompositeLit") return node.typeExpr?.type === "MapType" && node.typeExpr.value.type === "ChanType";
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
