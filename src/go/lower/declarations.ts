import { append, cached } from "../../model/maps.js";
import { type Declarations, type Routine, UNNAMED } from "../../model/program.js";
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
  /** The functions and the variable declarations whose code uses each name. A member is spelt `.name`. */
  readonly mentions: ReadonlyMap<string, readonly Part[]>;
  readonly concurrent: readonly Part[];
  /** The plain names that are assigned to, or whose address is taken. */
  readonly assigned: ReadonlySet<string>;
}

type Part = FuncDecl | ValueSpec;

/** The functions of `runtime/go` that make a channel on which code can wait for ever. */
const LIBRARY_MAKER = /^(?:With(?:Cancel|Timeout|Deadline|Context)(?:Cause)?|NewTimer|NewTicker|NotifyContext)$/;

export const outlineOf = memoize(({ tree }: GoFile): Outline => {
  const mentions = new Map<string, Part[]>();
  const concurrent = new Set<Part>();
  const assigned = new Set<string>();
  const mention = (name: string, part: Part): void => {
    if (mentions.get(name)?.at(-1) !== part) append(mentions, name, part);
  };
  const noteAssigned = (target: Expr | undefined): void => {
    const expr = target && unparen(target);
    if (expr?.type === "Ident") assigned.add(expr.name);
  };
  for (const part of tree.decls.flatMap(partsOf)) {
    const code = part.type === "FuncDecl" ? part.body : part;
    if (!code) continue;
    walk(code, (node) => {
      if (node.type === "Ident") mention(node.name, part);
      else if (node.type === "SelectorExpr") mention(`.${node.sel.name}`, part);
      else if (node.type === "KeyValueExpr" && node.key.type === "Ident") mention(`.${node.key.name}`, part);
      else if (node.type === "CompositeLit" && !node.typeExpr && node.elts[0]?.type !== "KeyValueExpr")
        mention(UNNAMED, part);
      if (isConcurrent(node)) concurrent.add(part);
      if (node.type === "AssignStmt" && node.tok !== ":=") node.lhs.forEach(noteAssigned);
      else if (node.type === "IncDecStmt" || (node.type === "UnaryExpr" && node.op === "&")) noteAssigned(node.x);
      else if (node.type === "RangeStmt" && node.tok === "=") [node.key, node.value].forEach(noteAssigned);
    });
  }
  return { mentions, concurrent: [...concurrent], assigned };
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
    const importers = importedChannelFunctions(pkg).flatMap((name) => this.mentioning(name));
    this.concurrent = [...new Set([...this.routinesOf(({ concurrent }) => concurrent), ...importers])];
  }

  get functions(): Routine[] {
    return [...this.entities.keys()];
  }

  mentioning(identifier: string, isMember = false): readonly Routine[] {
    const name = isMember ? `.${identifier}` : identifier;
    return cached(this.mentions, name, () => this.routinesOf(({ mentions }) => mentions.get(name) ?? []));
  }

  methodsNamed(name: string): readonly Routine[] {
    return this.methods.get(name) ?? [];
  }

  /** `undefined` for a closure or an initialiser. */
  entityOf(routine: Routine): FunctionEntity | undefined {
    return this.entities.get(routine);
  }

  private routinesOf(pick: (outline: Outline) => readonly Part[]): Routine[] {
    return this.pkg.files.flatMap((scope) =>
      pick(outlineOf(scope.file)).flatMap(
        (part) =>
          cached(this.routines, part, () => (part.type === "ValueSpec" ? initializerOf(scope, part) : undefined)) ?? [],
      ),
    );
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
