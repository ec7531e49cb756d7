import type { CallExpr, CompositeLit, Decl, Expr, Node } from "../syntax/ast.js";
import { childrenOf, pathTo, unparen, walk } from "../syntax/walk.js";
import type { FileScope, PackageScope, Type } from "../types/index.js";
import { indirect, isExported, memberOf, typeOf, underlying } from "../types/index.js";

export interface Made {
  readonly scope: FileScope;
  readonly node: CallExpr;
}

/** What the package does with the fields of one name. They are told apart by their types, which are never shared. */
interface FieldUses {
  readonly made: Map<Type, Made>;
  readonly served: Set<Type>;
  /** A use that may serve a channel could not be tied to one struct. */
  isUnclear: boolean;
}

/** Tells which locals and private fields hold a channel that nothing can send on or close. */
export class ChannelUses {
  private readonly fields = new Map<string, FieldUses>();

  /** `channels` are those that will be asked about. */
  constructor(pkg: PackageScope, channels: readonly Expr[]) {
    for (const channel of pkg.source.incomplete ? [] : channels) {
      if (channel.type === "SelectorExpr" && !isExported(channel.sel.name))
        this.fields.set(channel.sel.name, { made: new Map(), served: new Set(), isUnclear: false });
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
    if (channel.type !== "SelectorExpr") return makeOfUnservedLocal(scope, channel);
    const uses = this.fields.get(channel.sel.name);
    const field = uses && !uses.isUnclear && fieldOf(typeOf(scope, channel.x), channel.sel.name);
    return field && !uses.served.has(field) ? uses.made.get(field) : undefined;
  }

  private read(scope: FileScope, decl: Decl): void {
    walk(decl, (parent) => {
      if (parent.type === "CompositeLit") this.readLiteral(scope, parent);
      for (const child of childrenOf(parent)) {
        const uses = child.type === "SelectorExpr" && this.fields.get(child.sel.name);
        if (!uses || isReceiving(scope, child, parent)) continue;
        note(uses, fieldOf(typeOf(scope, child.x), child.sel.name), makeIn(scope, valueAssignedTo(child, parent)));
      }
    });
  }

  private readLiteral(scope: FileScope, literal: CompositeLit): void {
    for (const element of literal.elts) {
      if (element.type !== "KeyValueExpr" || element.key.type !== "Ident") continue;
      const uses = this.fields.get(element.key.name);
      if (uses) note(uses, fieldOf(typeOf(scope, literal), element.key.name), makeIn(scope, element.value));
    }
  }
}

function note(uses: FieldUses, field: Type | undefined, made: Made | undefined): void {
  if (!field) uses.isUnclear ||= !made;
  else if (made) uses.made.set(field, made);
  else uses.served.add(field);
}

function fieldOf(owner: Type, name: string): Type | undefined {
  const member = memberOf(owner, name);
  const struct = indirect(member.owner);
  const isGeneric = struct.kind === "named" && struct.arguments.length > 0;
  return member.kind === "unseen" || isGeneric ? undefined : member.type;
}

function makeOfUnservedLocal(scope: FileScope, channel: Expr): Made | undefined {
  const entity = channel.type === "Ident" ? scope.entityOf(channel) : undefined;
  if (entity?.kind !== "variable" || !entity.local || entity.origin?.kind !== "value") return undefined;
  const made = makeIn(scope, entity.origin.expr);
  const decl = scope.declAround(channel.start);
  const isOnlyReceived = (mention: Expr): boolean =>
    decl !== undefined && isReceiving(scope, mention, pathTo(decl, mention.start, mention.end).at(-2));
  return made && entity.usage.mentions.every(isOnlyReceived) ? made : undefined;
}

function makeIn(scope: FileScope, value: Expr | undefined): Made | undefined {
  const node = value && unparen(value);
  const isMake = node?.type === "CallExpr" && node.args[0]?.type === "ChanType" && scope.builtinOf(node.fun) === "make";
  return isMake ? { scope, node } : undefined;
}

function valueAssignedTo(target: Expr, parent: Node): Expr | undefined {
  return parent.type === "AssignStmt" ? parent.rhs[parent.lhs.indexOf(target)] : undefined;
}

/** Whether a mention can do no more with the channel than receive from it. */
function isReceiving(scope: FileScope, mention: Expr, parent: Node | undefined): boolean {
  switch (parent?.type) {
    case "UnaryExpr":
      return parent.op === "<-";
    case "RangeStmt":
      return parent.x === mention;
    case "BinaryExpr":
      return true;
    case "AssignStmt":
      return parent.lhs.every((target) => target.type === "Ident" && target.name === "_");
    case "CallExpr": {
      if (["len", "cap"].includes(scope.builtinOf(parent.fun) ?? "")) return true;
      const callee = underlying(typeOf(scope, parent.fun));
      const parameter = callee.kind === "function" ? callee.parameters[parent.args.indexOf(mention)] : undefined;
      return parameter?.kind === "channel" && parameter.direction === "recv";
    }
    default:
      return false;
  }
}
