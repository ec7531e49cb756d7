import type { Decl, Expr, FuncDecl, FuncLit, Node } from "../syntax/ast.js";
import { unparen, walk } from "../syntax/walk.js";
import { type FileScope, isExported, type PackageScope } from "../types/index.js";

/** The names of the functions and methods whose exact type something in the package may rely on. */
interface Pinned {
  readonly functions: Set<string>;
  readonly methods: Set<string>;
}

const pinnedByPackage = new WeakMap<PackageScope, Pinned>();

/** Whether a function's parameter types can change without breaking an interface or a function type. */
export function isSignatureFree({ pkg }: FileScope, { recv, name: { name } }: FuncDecl): boolean {
  // An exported method may implement an interface of any package.
  if (pkg.source.incomplete || (recv && isExported(name))) return false;
  const pinned = pinnedByPackage.get(pkg) ?? findPinned(pkg);
  pinnedByPackage.set(pkg, pinned);
  return !(recv ? pinned.methods : pinned.functions).has(name);
}

function findPinned(pkg: PackageScope): Pinned {
  const pinned: Pinned = { functions: new Set(), methods: new Set() };
  for (const [scope, decl] of declarationsThatMatter(pkg)) {
    // Parents are visited first, so a callee is known to be one when its turn comes.
    const harmless = new Set<Node>();
    walk(decl, (node) => {
      if (harmless.delete(node) && (node.type === "Ident" || node.type === "SelectorExpr")) return;
      if (node.type === "FuncDecl") harmless.add(node.name);
      else if (node.type === "CallExpr") harmless.add(uninstantiated(node.fun));
      else if (node.type === "SelectorExpr") pinned.methods.add(node.sel.name);
      else if (node.type === "InterfaceType") {
        for (const { name } of node.methods.list.flatMap(({ names }) => names)) pinned.methods.add(name);
      } else if (node.type === "Ident" && pkg.declarationsOf(node.name).some(({ kind }) => kind === "function")) {
        const kind = scope.entityOf(node)?.kind;
        if (kind === "function" || kind === "ambiguous") pinned.functions.add(node.name);
      }
    });
  }
  return pinned;
}

/** Those that name a function with a two-way channel parameter. No other function is asked about. */
function declarationsThatMatter({ files }: PackageScope): [FileScope, Decl][] {
  const names = files.flatMap(({ file }) =>
    file.tree.decls
      .filter((decl) => decl.type === "FuncDecl")
      .filter(hasTwoWayParameter)
      .map(({ name }) => name.name),
  );
  const pattern = new RegExp([...new Set(names)].join("|"));
  return files.flatMap((scope) => {
    const { source, tree } = scope.file;
    const decls = pattern.test(source.text) ? tree.decls : [];
    return decls
      .filter(({ start, end }) => pattern.test(source.text.slice(start, end)))
      .map((decl): [FileScope, Decl] => [scope, decl]);
  });
}

export function hasTwoWayParameter(fn: FuncDecl | FuncLit): boolean {
  return fn.typeExpr.params.list.some(({ typeExpr }) => typeExpr.type === "ChanType" && typeExpr.dir === "both");
}

function uninstantiated(callee: Expr): Expr {
  const expr = unparen(callee);
  return expr.type === "IndexExpr" || expr.type === "IndexListExpr" ? unparen(expr.x) : expr;
}
