import type { CallExpr, CompositeLit, Decl, Expr, Node, SelectorExpr } from "../syntax/ast.js";
import { Parents } from "../syntax/parents.js";
import { childrenOf, unparen, walk } from "../syntax/walk.js";
import type { FileScope, PackageScope, Type } from "../types/index.js";
import { indirect, isExported, memberOf, typeOf, underlying } from "../types/index.js";
import type { Struct } from "../types/type.js";

export interface Made {
  readonly scope: FileScope;
  readonly node: CallExpr;
}

/** What a mention does with a channel. One that `serves` may send on it or close it, or let other code do so. */
type Use = Made | "receives" | "tests" | "serves" | "assigns";

interface Literal {
  readonly node: CompositeLit;
  readonly type: Type;
}

/** All that a package does with some of its locals and private fields, which no other package can reach. */
export class ChannelUses {
  /** By name, then by the field's type, which no other field shares. `undefined` is a struct that cannot be told. */
  private readonly fields = new Map<string, Map<Type | undefined, Use[]>>();

  private readonly known = new Map<object, ReadonlySet<Use>>();
  private readonly parents = new Map<Decl, Parents>();
  /** Few fields are never set, so these are seldom needed. */
  private literals: readonly Literal[] | undefined;

  /** `channels` are those that will be asked about. */
  constructor(
    private readonly pkg: PackageScope,
    channels: readonly Expr[],
  ) {
    for (const channel of pkg.source.incomplete ? [] : channels) {
      if (channel.type === "SelectorExpr" && !isExported(channel.sel.name))
        this.fields.set(channel.sel.name, new Map());
    }
    if (this.fields.size === 0) return;
    const mention = new RegExp(`\\b(?:${[...this.fields.keys()].join("|")})\\b`);
    for (const scope of pkg.files) {
      const { source, tree } = scope.file;
      for (const decl of tree.decls) if (mention.test(source.text.slice(decl.start, decl.end))) this.read(scope, decl);
    }
  }

  /** Where the channel is made, if it is only ever received from. */
  makeOfUnserved(scope: FileScope, channel: Expr): Made | undefined {
    const uses = channel.type === "SelectorExpr" ? this.usesOfField(scope, channel) : this.usesOfLocal(scope, channel);
    if (!uses || uses.has("serves") || uses.has("assigns")) return undefined;
    for (const use of uses) if (typeof use === "object") return use;
    return undefined;
  }

  /** Whether it is a field that nothing sets, and that nothing expects to be nil. */
  isNeverMade(scope: FileScope, channel: Expr): boolean {
    if (channel.type !== "SelectorExpr") return false;
    const uses = this.usesOfField(scope, channel);
    if (!uses || uses.size > Number(uses.has("receives")) + Number(uses.has("serves"))) return false;
    const struct = underlying(indirect(memberOf(typeOf(scope, channel.x), channel.sel.name).owner));
    return struct.kind === "struct" && this.isBuiltByNames(struct);
  }

  private usesOfField(scope: FileScope, { x, sel }: SelectorExpr): ReadonlySet<Use> | undefined {
    const byField = this.fields.get(sel.name);
    const field = byField && fieldOf(typeOf(scope, x), sel.name);
    if (!field || underlying(field).kind !== "channel") return undefined;
    return this.once(field, () => {
      // A `make` for some unknown struct says that ours may be made, and not where.
      const unclear = (byField.get(undefined) ?? []).map((use) => (typeof use === "object" ? "tests" : use));
      return [...(byField.get(field) ?? []), ...unclear];
    });
  }

  private usesOfLocal(scope: FileScope, channel: Expr): ReadonlySet<Use> | undefined {
    const entity = channel.type === "Ident" ? scope.entityOf(channel) : undefined;
    const decl = scope.declAround(channel.start);
    if (!decl || entity?.kind !== "variable" || !entity.local || entity.origin?.kind !== "value") return undefined;
    const first = assignmentOf(scope, entity.origin.expr);
    if (first === "assigns") return undefined;
    return this.once(entity, () => {
      const parents = this.parents.get(decl) ?? new Parents(decl);
      this.parents.set(decl, parents);
      return [first, ...entity.usage.mentions.map((mention) => useOf(scope, mention, parents.of(mention)))];
    });
  }

  private once(channel: object, find: () => readonly Use[]): ReadonlySet<Use> {
    const uses = this.known.get(channel) ?? new Set(find());
    this.known.set(channel, uses);
    return uses;
  }

  private read(scope: FileScope, decl: Decl): void {
    walk(decl, (parent) => {
      if (parent.type === "CompositeLit") this.readLiteral(scope, parent);
      for (const child of childrenOf(parent)) {
        if (child.type === "SelectorExpr" && this.fields.has(child.sel.name))
          this.note(typeOf(scope, child.x), child.sel.name, useOf(scope, child, parent));
      }
    });
  }

  private readLiteral(scope: FileScope, literal: CompositeLit): void {
    for (const element of literal.elts) {
      if (element.type === "KeyValueExpr" && element.key.type === "Ident" && this.fields.has(element.key.name))
        this.note(typeOf(scope, literal), element.key.name, assignmentOf(scope, element.value));
    }
  }

  private note(owner: Type, name: string, use: Use): void {
    const byField = this.fields.get(name);
    const field = fieldOf(owner, name);
    const uses = byField?.get(field) ?? [];
    byField?.set(field, uses);
    uses.push(use);
  }

  /** Whether the package builds the struct, and never with a literal that sets its fields without naming them. */
  private isBuiltByNames(struct: Struct): boolean {
    const literals = (this.literals ??= this.pkg.files.flatMap(literalsIn));
    const isPositional = ({ elts }: CompositeLit): boolean =>
      elts.length === struct.fields.length && elts[0]?.type !== "KeyValueExpr";
    return (
      literals.some(({ type }) => type === struct) &&
      !literals.some(({ node, type }) => (type === struct || !node.typeExpr) && isPositional(node))
    );
  }
}

function literalsIn(scope: FileScope): Literal[] {
  const literals: Literal[] = [];
  walk(scope.file.tree, (node) => {
    if (node.type === "CompositeLit") literals.push({ node, type: underlying(typeOf(scope, node)) });
  });
  return literals;
}

function fieldOf(owner: Type, name: string): Type | undefined {
  const member = memberOf(owner, name);
  const struct = indirect(member.owner);
  const isGeneric = struct.kind === "named" && struct.arguments.length > 0;
  return member.kind === "unseen" || isGeneric ? undefined : member.type;
}

function assignmentOf(scope: FileScope, value: Expr | undefined): Made | "assigns" {
  const node = value && unparen(value);
  const isMake = node?.type === "CallExpr" && node.args[0]?.type === "ChanType" && scope.builtinOf(node.fun) === "make";
  return isMake ? { scope, node } : "assigns";
}

function useOf(scope: FileScope, mention: Expr, parent: Node | undefined): Use {
  switch (parent?.type) {
    case "UnaryExpr":
      return parent.op === "<-" ? "receives" : "assigns";
    case "RangeStmt":
      return unparen(parent.x) === mention ? "receives" : "assigns";
    case "BinaryExpr":
      return "tests";
    case "ParenExpr":
      return "assigns";
    case "AssignStmt": {
      const index = parent.lhs.findIndex((target) => unparen(target) === mention);
      if (index >= 0) return assignmentOf(scope, parent.rhs[index]);
      return parent.lhs.every((target) => target.type === "Ident" && target.name === "_") ? "tests" : "serves";
    }
    case "CallExpr": {
      if (["len", "cap"].includes(scope.builtinOf(parent.fun) ?? "")) return "tests";
      const callee = underlying(typeOf(scope, parent.fun));
      const parameter = callee.kind === "function" ? callee.parameters[parent.args.indexOf(mention)] : undefined;
      return parameter?.kind === "channel" && parameter.direction === "recv" ? "receives" : "serves";
    }
    default:
      return "serves";
  }
}
