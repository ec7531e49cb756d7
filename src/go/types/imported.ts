/** Which members of an imported package are followed into its source. All others stay unseen, which costs nothing. */
import { GUESSES } from "../guesses.js";
import { channelFunctionsOf } from "../packages/exports.js";
import type { Import } from "../packages/imports.js";
import type { GoFile } from "../packages/package.js";
import type { CallExpr, Expr, Stmt } from "../syntax/ast.js";
import { contains, unparen } from "../syntax/walk.js";
import type { Entity } from "./entity.js";
import { type FileScope, importedName, type PackageScope, packageScopeOf, pathOf } from "./scope.js";

/** Besides the fatal ones, the names of the standard library's calls that do not return. */
const LEAVING = /^(?:panic|Exit|Goexit|Skip|Skipf|SkipNow)$/;

/** A function or a type by which a channel passes between the packages. */
export function memberWithChannel(pkg: PackageScope, importPath: string, name: string): Entity | undefined {
  const imported = pkg.source.imports?.get(importPath);
  if (!imported) return undefined;
  const { functions, types } = imported.channelExports;
  return functions.has(name) || types.has(name) ? declarationIn(imported, name) : undefined;
}

/** The constructor that a call names, if the code around the call goes on to use a channel of the object. */
export function constructorInUse(scope: FileScope, call: CallExpr): Entity | undefined {
  const callee = scope.referentOf(call.fun);
  const imported = callee?.kind === "foreign" ? scope.pkg.source.imports?.get(callee.path) : undefined;
  const members = callee && imported?.channelExports.constructors.get(callee.name);
  if (!imported || !members) return undefined;
  const isResult = (expr: Expr): boolean => {
    const entity = expr.type === "Ident" ? scope.entityOf(expr) : undefined;
    const origin = entity?.kind === "variable" ? entity.origin : undefined;
    return expr === call || (origin !== undefined && "expr" in origin && origin.expr === call);
  };
  const isInUse = contains(
    scope.declAround(call.start) ?? call,
    (node) => node.type === "SelectorExpr" && members.includes(node.sel.name) && isResult(unparen(node.x)),
  );
  return isInUse ? declarationIn(imported, callee.name) : undefined;
}

/** Any function, for a call that is known to hand it a channel or a closure. */
export function importedFunction(pkg: PackageScope, importPath: string, name: string): Entity | undefined {
  const imported = pkg.source.imports?.get(importPath);
  return imported?.functionNamed(name) && declarationIn(imported, name);
}

/** A function that ends in a call which may not return. Running it shows whether it does. */
export function functionThatMayNotReturn(pkg: PackageScope, importPath: string, name: string): Entity | undefined {
  const visited = new Set<object>();
  const mayNotReturn = (imported: Import | undefined, functionName: string): boolean => {
    const found = imported?.functionNamed(functionName);
    if (!found || visited.has(found.decl)) return false;
    visited.add(found.decl);
    return lastCallees(found.decl.body?.list ?? []).some((callee) => {
      const last = callee.type === "SelectorExpr" ? callee.sel : callee;
      if (last.type !== "Ident") return false;
      const owner = callee.type === "SelectorExpr" ? importNamedBy(pkg, found.file, callee.x) : imported;
      return LEAVING.test(last.name) || GUESSES.fatal.test(last.name) || mayNotReturn(owner, last.name);
    });
  };
  return mayNotReturn(pkg.source.imports?.get(importPath), name) ? importedFunction(pkg, importPath, name) : undefined;
}

/** The functions that take or give a channel, of all the packages that this one imports. */
export function importedChannelFunctions({ files, source }: PackageScope): string[] {
  const paths = new Set(files.flatMap(({ importPaths }) => importPaths));
  const imported = [...paths].flatMap((path) => source.imports?.get(path) ?? []);
  return imported.flatMap(({ channelExports }) => [...channelFunctionsOf(channelExports)]);
}

function declarationIn(imported: Import, name: string): Entity | undefined {
  const entity = packageScopeOf(imported.package).lookup(name);
  return entity?.kind === "function" || entity?.kind === "type" ? entity : undefined;
}

/** What is called by the last statement, or by the last statements of both arms of an `if`. */
function lastCallees(statements: readonly Stmt[]): Expr[] {
  const callees: Expr[] = [];
  let last = statements.at(-1);
  while (last?.type === "BlockStmt" || last?.type === "IfStmt") {
    if (last.type === "IfStmt" && last.else) callees.push(...lastCallees(last.body.list));
    last = last.type === "IfStmt" ? last.else : last.list.at(-1);
  }
  const expr = last?.type === "ExprStmt" ? unparen(last.x) : undefined;
  return expr?.type === "CallExpr" ? [...callees, unparen(expr.fun)] : callees;
}

function importNamedBy(pkg: PackageScope, { tree }: GoFile, qualifier: Expr): Import | undefined {
  const spec = tree.imports.find((each) => qualifier.type === "Ident" && importedName(each) === qualifier.name);
  return spec && pkg.source.imports?.get(pathOf(spec));
}
