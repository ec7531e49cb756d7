import type { GoFile } from "../packages/package.js";
import type { CallExpr, Decl, Expr, FuncDecl, FuncLit, Node, SendStmt, UnaryExpr } from "../syntax/ast.js";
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
  /** Its receives and sends outside any select. */
  readonly waits: (UnaryExpr | SendStmt)[];
}

export interface FileSummary {
  readonly declarations: Map<FuncDecl, Summary>;
  /** Only for the functions that have any. */
  readonly landmarks: Map<FuncDecl | FuncLit, Landmarks>;
  /** The plain names that are assigned to, or whose address is taken. */
  readonly assigned: Set<string>;
}

const LIBRARY_MAKER = /^(?:With(?:Cancel|Timeout|Deadline)(?:Cause)?|NewTimer|NewTicker|NotifyContext)$/;

/** Tables of data are most of some files, and hold nothing of note. */
const CODE_IN_DATA = /func\b|&\w+\b(?![{.])/;

export const summarize = memoize((file: GoFile): FileSummary => {
  const { text } = file.source;
  const result: FileSummary = { declarations: new Map(), landmarks: new Map(), assigned: new Set() };
  for (const decl of file.tree.decls) {
    if (decl.type === "FuncDecl") result.declarations.set(decl, new Summarizer(text, result).run(decl));
    else if (decl.tok === "var" && CODE_IN_DATA.test(text.slice(decl.start, decl.end)))
      new Summarizer(text, result).run(decl);
  }
  return result;
});

/** Reads one declaration. */
class Summarizer {
  private readonly summary = emptySummary();
  private readonly around: (FuncDecl | FuncLit)[] = [];
  private readonly found: Landmarks[] = [];
  /** Where the operation of the latest case of a select ends. */
  private endOfCase = 0;

  constructor(
    private readonly text: string,
    private readonly file: FileSummary,
  ) {}

  run(decl: Decl): Summary {
    const { summary, found } = this;
    walk(decl, (node) => {
      this.visit(node);
    });
    summary.makes = found.some(({ makes }) => makes);
    summary.usesWhatItCloses = found.length > 0 && usesWhatItCloses(found);
    return summary;
  }

  private visit(node: Node): void {
    const { summary } = this;
    switch (node.type) {
      case "Ident":
        break;
      case "CallExpr":
        noteCall(node, summary);
        if (isMakingCall(node)) this.landmarksAt(node).makes = true;
        else if (isClose(node) && node.args[0]) this.landmarksAt(node).closed.push(this.spell(node.args[0]));
        break;
      case "AssignStmt":
        if (node.tok === ":=") break;
        for (const target of node.lhs) this.noteAssigned(target);
        summary.stores ||= node.rhs.some(isMaker) && node.lhs.some(({ type }) => type !== "Ident");
        break;
      case "CompositeLit":
      case "ValueSpec":
        addType(summary.builds, node.typeExpr);
        if (isMaker(node)) this.landmarksAt(node).makes = true;
        break;
      case "UnaryExpr":
        if (node.op === "&") this.noteAssigned(node.x);
        if (node.op !== "<-") break;
        addMember(summary.receives, node.x);
        this.noteWait(node);
        break;
      case "CommClause":
        this.endOfCase = node.colon;
        break;
      case "IncDecStmt":
        this.noteAssigned(node.x);
        break;
      case "SendStmt":
        addMember(summary.sends, node.chan);
        this.landmarksAt(node).sent.push(this.spell(node.chan));
        this.noteWait(node);
        break;
      case "RangeStmt":
        if (node.tok === "=") for (const target of [node.key, node.value]) this.noteAssigned(target);
        addMember(summary.receives, node.x);
        summary.loops = true;
        break;
      case "ForStmt":
        summary.loops = true;
        break;
      case "GoStmt":
        summary.spawns = true;
        break;
      case "SelectStmt":
        this.landmarksAt(node).selects = true;
        break;
      case "FuncDecl":
      case "FuncLit":
        this.leaveFunctionsBefore(node);
        this.around.push(node);
        break;
      default:
    }
  }

  private leaveFunctionsBefore({ start }: Node): void {
    while ((this.around.at(-1)?.end ?? Infinity) <= start) this.around.pop();
  }

  private landmarksAt(node: Node): Landmarks {
    this.leaveFunctionsBefore(node);
    const owner = this.around.at(-1);
    let marks = owner && this.file.landmarks.get(owner);
    if (!marks) {
      marks = { nesting: this.around.length - 1, makes: false, selects: false, closed: [], sent: [], waits: [] };
      if (owner) this.file.landmarks.set(owner, marks);
      this.found.push(marks);
    }
    return marks;
  }

  private noteWait(node: UnaryExpr | SendStmt): void {
    if (node.start >= this.endOfCase) this.landmarksAt(node).waits.push(node);
  }

  private noteAssigned(target: Expr | undefined): void {
    const expr = target && unparen(target);
    if (expr?.type === "Ident") this.file.assigned.add(expr.name);
  }

  private spell({ start, end }: Expr): string {
    return this.text.slice(start, end);
  }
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

function isMaker(node: Node): boolean {
  if (node.type === "ValueSpec") return node.typeExpr?.type === "ChanType";
  // An absent key gives a nil channel.
  if (node.type === "CompositeLit") return node.typeExpr?.type === "MapType" && node.typeExpr.value.type === "ChanType";
  return node.type === "CallExpr" && isMakingCall(node);
}

function isMakingCall({ fun, args }: CallExpr): boolean {
  if (fun.type === "Ident") return fun.name === "make" && args[0]?.type === "ChanType";
  if (fun.type !== "SelectorExpr" || fun.x.type !== "Ident") return false;
  return LIBRARY_MAKER.test(fun.sel.name) || (fun.sel.name === "WithContext" && fun.x.name === "errgroup");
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
