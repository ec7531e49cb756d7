import { guessPackageName } from "../guesses.js";
import type { GoFile, GoPackage } from "../packages/package.js";
import type { CaseClause, Decl, Expr, Field, Ident, ImportSpec } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import { entitiesOf, receiverOf } from "./entity.js";
import type { DeclaredEntity, Entity, FunctionEntity, VariableEntity } from "./entity.js";
import { memberWithChannel } from "./imported.js";
import { libraryMember } from "./library.js";
import { resolveLocals } from "./locals.js";
import type { Bindings, Local } from "./locals.js";
import type { Type } from "./type.js";

const UNIVERSE = new Map<string, Entity>(
  `any bool byte comparable complex64 complex128 error float32 float64 int int8 int16 int32 int64 rune string uint uint8
   uint16 uint32 uint64 uintptr true false iota nil append cap clear close complex copy delete imag len make max min new
   panic print println real recover`
    .split(/\s+/)
    .map((name) => [name, { kind: "builtin", name }]),
);

/** The top-level declarations of a package. Methods are filed under `Type.method`. */
export class PackageScope {
  readonly files: readonly FileScope[];
  private index: Map<string, DeclaredEntity[]> | undefined;

  constructor(
    readonly source: GoPackage,
    /** The import path, when the package is one of `runtime/go`. */
    readonly libraryPath?: string,
  ) {
    this.files = source.files.map((file) => new FileScope(this, file));
  }

  /** Of several declarations, a file sees its own. */
  lookup(key: string, from?: FileScope): Entity | undefined {
    const candidates = this.declarationsOf(key);
    if (candidates.length <= 1) return candidates[0];
    return candidates.find(({ scope }) => scope === from) ?? { kind: "ambiguous", name: key };
  }

  declarationsOf(key: string): readonly DeclaredEntity[] {
    this.index ??= this.buildIndex();
    return this.index.get(key) ?? [];
  }

  private buildIndex(): Map<string, DeclaredEntity[]> {
    const index = new Map<string, DeclaredEntity[]>();
    for (const { declarations } of this.files) {
      for (const entity of declarations) {
        const key = entity.kind === "function" ? qualifiedName(entity) : entity.name;
        if (key === "_" || key === "init") continue;
        const others = index.get(key);
        if (others) others.push(entity);
        else index.set(key, [entity]);
      }
    }
    return index;
  }
}

/** `walk` for a function, `Server.stop` for a method. */
export function qualifiedName({ name, decl }: FunctionEntity): string {
  return decl.recv ? `${receiverOf(decl)?.name?.name ?? ""}.${name}` : name;
}

/** The names of one file. A declaration is resolved when something inside it is first asked about. */
export class FileScope {
  /** The types worked out so far, by the node or entity that has them. */
  readonly types = new Map<object, Type>();
  readonly importPaths: readonly string[];
  private readonly bindings: Bindings = new Map();
  private readonly locals = new Map<Decl, readonly Local[]>();
  private readonly imports = new Map<string, Entity>();
  private topLevel: readonly DeclaredEntity[] | undefined;

  constructor(
    readonly pkg: PackageScope,
    readonly file: GoFile,
  ) {
    this.importPaths = file.tree.imports.map(pathOf);
    for (const spec of file.tree.imports) {
      const name = importedName(spec);
      if (name !== "_") this.imports.set(name, { kind: "import", name, path: pathOf(spec) });
    }
  }

  /** What the file declares at package level, methods included, in source order. */
  get declarations(): readonly DeclaredEntity[] {
    return (this.topLevel ??= declarationsIn(this));
  }

  /** What an identifier declares or refers to. `undefined` for fields, labels and undeclared names. */
  entityOf(ident: Ident): Entity | undefined {
    const known = this.bindings.get(ident);
    if (known) return known;
    const decl = this.declAround(ident.start);
    if (decl && !this.locals.has(decl) && !isOuterByPlace(decl, ident)) this.localsAround(ident.start);
    return this.bindings.has(ident) ? this.bindings.get(ident) : this.lookupOuter(ident.name);
  }

  /** What a name, or a name qualified by an import, refers to. */
  referentOf(expression: Expr): Entity | undefined {
    const expr = unparen(expression);
    if (expr.type === "Ident") return this.entityOf(expr);
    if (expr.type !== "SelectorExpr" || expr.x.type !== "Ident") return undefined;
    const qualifier = this.entityOf(expr.x);
    if (qualifier?.kind !== "import") return undefined;
    const { name } = expr.sel;
    const { path } = qualifier;
    return libraryMember(path, name) ?? memberWithChannel(this.pkg, path, name) ?? { kind: "foreign", path, name };
  }

  /** The name of the builtin that the expression means, unless it is shadowed. */
  builtinOf(expression: Expr): string | undefined {
    const expr = unparen(expression);
    const entity = expr.type === "Ident" ? this.entityOf(expr) : undefined;
    return entity?.kind === "builtin" ? entity.name : undefined;
  }

  /** The `x` of `switch x := y.(type)`, which each clause declares anew. */
  variableOfClause(clause: CaseClause): VariableEntity | undefined {
    this.localsAround(clause.start);
    const entity = this.bindings.get(clause);
    return entity?.kind === "variable" ? entity : undefined;
  }

  /** What a name would mean if it were written at an offset. `undefined` when it is free there. */
  lookupAt(name: string, offset: number): Entity | undefined {
    const local = this.localsAround(offset).findLast(
      ({ entity, start, end }) => entity.name === name && start <= offset && offset < end,
    );
    return local?.entity ?? this.lookupOuter(name);
  }

  declAround(offset: number): Decl | undefined {
    const { decls } = this.file.tree;
    let low = 0;
    let high = decls.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((decls[middle]?.start ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return decls[low];
  }

  private lookupOuter(name: string): Entity | undefined {
    return this.pkg.lookup(name, this) ?? this.imports.get(name) ?? UNIVERSE.get(name) ?? this.importByClause(name);
  }

  /** An imported package whose name is not the one that its path suggests. */
  private importByClause(name: string): Entity | undefined {
    const { imports } = this.pkg.source;
    const spec = this.file.tree.imports.find((each) => !each.name && imports?.get(pathOf(each))?.name === name);
    return spec && { kind: "import", name, path: pathOf(spec) };
  }

  private localsAround(offset: number): readonly Local[] {
    const decl = this.declAround(offset);
    if (!decl) return [];
    let locals = this.locals.get(decl);
    if (!locals) {
      locals = resolveLocals(decl, this, this.bindings);
      this.locals.set(decl, locals);
    }
    return locals;
  }
}

function declarationsIn(scope: FileScope): DeclaredEntity[] {
  const entities: DeclaredEntity[] = [];
  for (const decl of scope.file.tree.decls) {
    if (decl.type === "GenDecl") for (const [entity] of entitiesOf(decl, scope, false)) entities.push(entity);
    else entities.push({ kind: "function", name: decl.name.name, ident: decl.name, scope, local: false, decl });
  }
  return entities;
}

/** A type named in a plain signature is no local, so the signature can be read without resolving the body. */
function isOuterByPlace(decl: Decl, ident: Ident): boolean {
  if (decl.type !== "FuncDecl" || ident.start >= decl.typeExpr.end) return false;
  const { typeParams, params, results } = decl.typeExpr;
  if (typeParams || receiverOf(decl)?.indices.length) return false;
  const isNamedBy = ({ typeExpr }: Field): boolean => {
    let type: Expr | undefined = typeExpr;
    while (type && type !== ident) type = "x" in type ? type.x : "elt" in type ? type.elt : undefined;
    return type === ident;
  };
  return params.list.some(isNamedBy) || (results?.list.some(isNamedBy) ?? false);
}

export function pathOf({ path }: ImportSpec): string {
  return path.value.slice(1, -1);
}

export function importedName(spec: ImportSpec): string {
  return spec.name?.name ?? guessPackageName(pathOf(spec));
}

const packageScopes = new WeakMap<GoPackage, PackageScope>();

export function packageScopeOf(pkg: GoPackage): PackageScope {
  let scope = packageScopes.get(pkg);
  if (!scope) {
    scope = new PackageScope(pkg);
    packageScopes.set(pkg, scope);
  }
  return scope;
}

export function scopeOf(pkg: GoPackage, file: GoFile): FileScope {
  const scope = packageScopeOf(pkg).files.find((candidate) => candidate.file === file);
  if (!scope) throw new Error(`${file.source.path} is not a file of package ${pkg.name}.`);
  return scope;
}
