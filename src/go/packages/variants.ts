import { cached } from "../../model/maps.js";
import type { Decl, Expr, Node } from "../syntax/ast.js";
import { unparen, walk } from "../syntax/walk.js";
import type { Clashes } from "./clashes.js";
import { hasChannelSyntax, namesIn } from "./mentions.js";
import type { GoFile } from "./package.js";

/** Files that are alike as far as channels go, so that a build with any one of them stands for all. */
export type Variant = readonly GoFile[];

/**
 * The variants that can change what becomes of a channel without naming one: an empty `stop` where another system's
 * closes, or another size for a buffer.
 */
export function silentVariants({ byName }: Clashes, channelFiles: readonly GoFile[]): Variant[] {
  if (byName.size === 0) return [];
  const concurrent = new Set(channelFiles.flatMap(({ tree }) => tree.decls.filter(hasChannelSyntax)));
  const functions = new Set([...concurrent].flatMap((decl) => (decl.type === "FuncDecl" ? decl.name.name : [])));
  const deciding = new Set([...concurrent].flatMap(decidingNamesIn));

  /** Equal for declarations of one name that are alike. */
  const behaviourOf = (name: string, decl: Decl): string => {
    if (concurrent.has(decl)) return "concurrent";
    const value = deciding.has(name.slice(name.indexOf(".") + 1)) ? literalOf(decl, name) : undefined;
    const body = decl.type === "FuncDecl" ? decl.body : undefined;
    return value ?? (body ? [...namesIn(body)].filter((each) => functions.has(each)) : []).sort().join();
  };

  return [...byName].flatMap(([name, rivals]) => {
    const byBehaviour = new Map<string, GoFile[]>();
    for (const { file, decl } of rivals) {
      const behaviour = behaviourOf(name, decl);
      byBehaviour.set(behaviour, [...(byBehaviour.get(behaviour) ?? []), file]);
    }
    return byBehaviour.size > 1 ? [...byBehaviour.values()] : [];
  });
}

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

interface Links {
  readonly declared: ReadonlySet<string>;
  /** Its declarations with channel syntax: their names, and those that they use. */
  readonly concurrent: ReadonlySet<string>;
  readonly used: ReadonlySet<string>;
}

const links = new WeakMap<GoFile, Links>();

function linksOf(file: GoFile): Links {
  return cached(links, file, () => {
    const namesOf = (decl: Decl): string[] =>
      decl.type === "FuncDecl"
        ? [decl.name.name]
        : decl.specs
            .flatMap((spec) => (spec.type === "ValueSpec" ? spec.names : spec.type === "TypeSpec" ? [spec.name] : []))
            .map(({ name }) => name);
    const concurrent = file.tree.decls.filter(hasChannelSyntax);
    return {
      declared: new Set(file.tree.decls.flatMap(namesOf)),
      concurrent: new Set(concurrent.flatMap(namesOf)),
      used: new Set(concurrent.flatMap((decl) => [...namesIn(decl)])),
    };
  });
}

/**
 * Whether a second build is worth its cost for a file, which is that of the whole package again. It is if the file's
 * channel code names a function or value that the build replaces, or is named by the channel code that the build adds.
 */
export function differsFor(file: GoFile, build: readonly GoFile[], ordinary: readonly GoFile[]): boolean {
  const own = linksOf(file);
  const added = build.filter((other) => !ordinary.includes(other)).map(linksOf);
  const dropped = ordinary.filter((other) => !build.includes(other)).map(linksOf);
  const isReplaced = (name: string): boolean => dropped.some(({ declared }) => declared.has(name));
  return added.some(
    ({ declared, used }) =>
      [...declared].some((name) => own.used.has(name) && isReplaced(name)) ||
      (!file.isTest && [...own.concurrent].some((name) => used.has(name))),
  );
}
