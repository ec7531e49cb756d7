import { append } from "../../model/maps.js";
import type { Decl, Expr, Node } from "../syntax/ast.js";
import { unparen, walk } from "../syntax/walk.js";
import { memoize } from "../types/cache.js";
import { type Clashes, type Declaration, namesOf } from "./clashes.js";
import { hasChannelSyntax, namesIn, referencesIn } from "./mentions.js";
import type { GoFile } from "./package.js";

/** Files that are alike as far as channels go, so that a build with any one of them stands for all. */
export type Variant = readonly GoFile[];

/**
 * The names whose declarations differ in what becomes of a channel, each with its variants. One need not name a channel
 * for that: an empty `stop` where another system's closes, or another size for a buffer.
 */
export function variantsByName({ byName }: Clashes, channelFiles: readonly GoFile[]): Map<string, Variant[]> {
  const variants = new Map<string, Variant[]>();
  if (byName.size === 0) return variants;
  const concurrent = new Set(channelFiles.flatMap(concurrentIn));
  const functions = new Set([...concurrent].flatMap((decl) => (decl.type === "FuncDecl" ? decl.name.name : [])));
  const deciding = new Set([...concurrent].flatMap(decidingNamesIn));

  /** Equal for declarations of one name that are alike. */
  const behaviourOf = (name: string, { decl, file }: Declaration): string => {
    if (concurrent.has(decl)) return file.source.path;
    const value = deciding.has(name.slice(name.indexOf(".") + 1)) ? literalOf(decl, name) : undefined;
    const body = decl.type === "FuncDecl" ? decl.body : undefined;
    return value ?? (body ? [...namesIn(body)].filter((each) => functions.has(each)) : []).sort().join();
  };

  for (const [name, rivals] of byName) {
    const byBehaviour = new Map<string, GoFile[]>();
    for (const rival of rivals) append(byBehaviour, behaviourOf(name, rival), rival.file);
    if (byBehaviour.size > 1) variants.set(name, [...byBehaviour.values()]);
  }
  return variants;
}

const concurrentIn = memoize(({ tree }: GoFile) => tree.decls.filter(hasChannelSyntax));

/** The names that give the size of a buffer, or are the whole condition of an `if`. */
function decidingNamesIn(decl: Decl): string[] {
  const names: string[] = [];
  walk(decl, (node) => {
    const size = node.type === "CallExpr" && node.args[0]?.type === "ChanType" ? node.args[1] : undefined;
    if (size) names.push(...namesIn(size));
    const flag = node.type === "IfStmt" ? flagOf(node.cond) : undefined;
    if (flag?.type === "Ident") names.push(flag.name);
  });
  return names;
}

/** `supported` in `!os.supported()`. */
function flagOf(condition: Expr): Node {
  let expr = unparen(condition);
  if (expr.type === "UnaryExpr") expr = unparen(expr.x);
  if (expr.type === "CallExpr") expr = unparen(expr.fun);
  return expr.type === "SelectorExpr" ? expr.sel : expr;
}

/** The value in `const size = 8` or `func supported() bool { return false }`. */
function literalOf(decl: Decl, name: string): string | undefined {
  let value: Expr | undefined;
  if (decl.type === "FuncDecl") {
    const [first] = decl.body?.list ?? [];
    value = first?.type === "ReturnStmt" ? first.results[0] : undefined;
  } else {
    for (const spec of decl.specs) {
      if (spec.type === "ValueSpec") value ??= spec.values[spec.names.findIndex((each) => each.name === name)];
    }
  }
  return value?.type === "BasicLit" ? value.value : value?.type === "Ident" ? value.name : undefined;
}

/** The names that a file's declarations with channel syntax have, and those that they use. A member is spelt `.name`. */
const linksOf = memoize((file: GoFile) => {
  const concurrent = concurrentIn(file);
  return {
    declared: concurrent.flatMap(namesOf).map(spellingOf),
    used: new Set(concurrent.flatMap((decl) => [...referencesIn(decl)])),
  };
});

/** `.stop` for `Server.stop`. */
function spellingOf(name: string): string {
  return name.slice(Math.max(name.indexOf("."), 0));
}

/**
 * Says for which files a second build is worth its cost: those whose channel code names something that the build
 * replaces with another variant, or is named by the channel code that the build adds.
 */
export function affectedBy(
  build: readonly GoFile[],
  ordinary: readonly GoFile[],
  variants: ReadonlyMap<string, readonly Variant[]>,
): (file: GoFile) => boolean {
  const added = build.filter((file) => !ordinary.includes(file));
  const replaced = [...variants].flatMap(([name, each]) => {
    const variantIn = (files: readonly GoFile[]): unknown =>
      each.find((one) => one.some((file) => files.includes(file)));
    return variantIn(build) && variantIn(ordinary) && variantIn(build) !== variantIn(ordinary) ? spellingOf(name) : [];
  });
  return (file) => {
    const { used, declared } = linksOf(file);
    return (
      replaced.some((name) => used.has(name)) ||
      (!file.isTest && added.some((other) => declared.some((name) => linksOf(other).used.has(name))))
    );
  };
}
