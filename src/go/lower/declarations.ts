import { append, cached } from "../../model/maps.js";
import { type Declarations, type Role, type Routine, UNNAMED } from "../../model/program.js";
import type { GoFile } from "../packages/package.js";
import type { Decl, Expr, FuncDecl, Node, ValueSpec } from "../syntax/ast.js";
import { unparen, walk } from "../syntax/walk.js";
import { lazy, memoize } from "../types/cache.js";
import type { FunctionEntity } from "../types/entity.js";
import { importedChannelFunctions } from "../types/imported.js";
import { FileScope, PackageScope } from "../types/scope.js";
import { lowerValueSpec } from "./assignments.js";
import { outsideFunctions, placeOf } from "./context.js";
import { routineOf } from "./routines.js";

/** What shows in a file without resolving a name. It only says where to look, so it may list too much. */
interface Outline {
  /** The functions and the variable declarations whose code uses each name: alone, after a dot, or after a star. */
  readonly mentions: Readonly<Record<Position, ReadonlyMap<string, readonly Part[]>>>;
  readonly concurrent: readonly Part[];
  /** It has a `range` that could be over a channel. */
  readonly hasRange: boolean;
  /** The plain names that are assigned to, or whose address is taken. */
  readonly assigned: ReadonlySet<string>;
}

type Part = FuncDecl | ValueSpec;
type Position = "alone" | "member" | "pointee";

const POSITIONS: Record<Role, readonly Position[]> = {
  name: ["alone", "pointee"],
  member: ["member"],
  value: ["alone", "member"],
};

/** The functions of `runtime/go` that make a channel on which code can wait for ever. */
const LIBRARY_MAKER = /^(?:With(?:Cancel|Context)(?:Cause)?|NewTimer|NewTicker|NotifyContext)$/;

export const outlineOf = memoize(({ tree }: GoFile): Outline => {
  const mentions: Record<Position, Map<string, Part[]>> = { alone: new Map(), member: new Map(), pointee: new Map() };
  let hasRange = false;
  const concurrent = new Set<Part>();
  const assigned = new Set<string>();
  const mention = (index: Map<string, Part[]>, name: string, part: Part): void => {
    const parts = index.get(name);
    if (!parts) index.set(name, [part]);
    else if (parts[parts.length - 1] !== part) parts.push(part);
  };
  const noteAssigned = (target: Expr | undefined): void => {
    const expr = target && unparen(target);
    if (expr?.type === "Ident") assigned.add(expr.name);
  };
  for (const part of tree.decls.flatMap(partsOf)) {
    const code = part.type === "FuncDecl" ? part.body : part;
    if (!code) continue;
    // A member's name follows its object, so those that are still to come form a stack.
    const members: Node[] = [];
    let pointee: Node | undefined;
    walk(code, (node) => {
      if (node.type === "Ident") {
        const isMember = node === members[members.length - 1] && members.pop();
        mention(isMember ? mentions.member : node === pointee ? mentions.pointee : mentions.alone, node.name, part);
        return;
      }
      if (node.type === "SelectorExpr") members.push(node.sel);
      else if (node.type === "StarExpr") pointee = node.x;
      else if (node.type === "KeyValueExpr" && node.key.type === "Ident") mention(mentions.member, node.key.name, part);
      else if (node.type === "CompositeLit" && !node.typeExpr && node.elts[0]?.type !== "KeyValueExpr")
        mention(mentions.alone, UNNAMED, part);
      else if (node.type === "RangeStmt") hasRange ||= !node.value;
      if (isConcurrent(node)) concurrent.add(part);
      if (node.type === "AssignStmt" && node.tok !== ":=") node.lhs.forEach(noteAssigned);
      else if (node.type === "IncDecStmt" || (node.type === "UnaryExpr" && node.op === "&")) noteAssigned(node.x);
      else if (node.type === "RangeStmt" && node.tok === "=") [node.key, node.value].forEach(noteAssigned);
    });
  }
  return { mentions, concurrent: [...concurrent], hasRange, assigned };
});

function partsOf(decl: Decl): Part[] {
  if (decl.type === "FuncDecl") return [decl];
  return decl.tok === "var" ? decl.specs.filter((spec) => spec.type === "ValueSpec") : [];
}

function isConcurrent(node: Node): boolean {
  switch (node.type) {
    case "ChanType":
    case "SendStmt":
    case "SelectStmt":
    case "GoStmt":
      return true;
    case "UnaryExpr":
      return node.op === "<-";
    case "CallExpr": {
      const { fun, args } = node;
      if (fun.type === "SelectorExpr") return LIBRARY_MAKER.test(fun.sel.name) || fun.sel.name === "Go";
      // A named type may be a channel's.
      const mayMake = args[0]?.type !== "ArrayType" && args[0]?.type !== "MapType";
      return fun.type === "Ident" && (fun.name === "close" || (fun.name === "make" && mayMake));
    }
    default:
      return false;
  }
}

/** The functions and initialisers of a package, as routines that are lowered when they are first read. */
export class GoDeclarations implements Declarations {
  readonly concurrent: readonly Routine[];
  private readonly routines = new Map<Part, Routine | undefined>();
  private readonly entities = new Map<Routine, FunctionEntity>();
  private readonly mentions = new Map<string, readonly Routine[]>();
  private readonly methods = new Map<string, Routine[]>();

  constructor(readonly pkg: PackageScope) {
    for (const entity of pkg.files.flatMap(({ declarations }) => declarations)) {
      const routine = entity.kind === "function" ? routineOf(entity) : undefined;
      if (!routine || entity.kind !== "function") continue;
      this.routines.set(entity.decl, routine);
      this.entities.set(routine, entity);
      if (entity.decl.recv) append(this.methods, entity.name, routine);
    }
    const importers = importedChannelFunctions(pkg).flatMap((name) => this.mentioning(name, "member"));
    const all = new Set([...this.routinesOf(({ concurrent }) => concurrent), ...importers]);
    this.concurrent = [...all].filter(({ place }) => !pkg.source.idleTests?.has(place.file.path));
  }

  get functions(): Routine[] {
    return [...this.entities.keys()];
  }

  mentioning(name: string, role: Role = "name"): readonly Routine[] {
    return cached(this.mentions, `${role} ${name}`, () => [
      ...new Set(POSITIONS[role].flatMap((at) => this.routinesOf(({ mentions }) => mentions[at].get(name)))),
    ]);
  }

  /** Whether a finding could lie in the file. */
  mayOperateIn(file: GoFile): boolean {
    return outlineOf(file).hasRange || this.concurrent.some(({ place }) => place.file === file.source);
  }

  methodsNamed(name: string): readonly Routine[] {
    return this.methods.get(name) ?? [];
  }

  /** `undefined` for a closure or an initialiser. */
  entityOf(routine: Routine): FunctionEntity | undefined {
    return this.entities.get(routine);
  }

  private routinesOf(pick: (outline: Outline) => readonly Part[] | undefined): Routine[] {
    const routines: Routine[] = [];
    for (const scope of this.pkg.files) {
      for (const part of pick(outlineOf(scope.file)) ?? []) {
        const routine = cached(this.routines, part, () =>
          part.type === "ValueSpec" ? initializerOf(scope, part) : undefined,
        );
        if (routine) routines.push(routine);
      }
    }
    return routines;
  }
}

function initializerOf(scope: FileScope, spec: ValueSpec): Routine {
  const body = lazy(() => lowerValueSpec(outsideFunctions(scope, spec), spec));
  return {
    place: placeOf(scope, spec),
    parameters: [],
    get body() {
      return body();
    },
  };
}
