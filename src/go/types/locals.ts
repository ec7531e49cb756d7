import type {
  AssignStmt,
  Decl,
  Expr,
  FieldList,
  FuncDecl,
  FuncLit,
  Ident,
  Node,
  RangeStmt,
  Span,
  TypeSwitchStmt,
} from "../syntax/ast.js";
import { unparen, walk } from "../syntax/walk.js";
import { declared, entitiesOf, originAmong, receiverOf, variableEntity } from "./entity.js";
import type { DeclaredEntity, Origin, Usage } from "./entity.js";
import type { FileScope } from "./scope.js";

/** A name declared inside a top-level declaration, and the stretch in which it is in scope. */
export interface Local extends Span {
  readonly entity: DeclaredEntity;
  readonly block: Node;
  readonly owner: Node | undefined;
}

/**
 * Maps identifiers to the locals that they declare or mention, and each clause of a type switch to its variable.
 * Names of fields and labels map to `undefined`. Identifiers that are absent mean something outside the declaration.
 */
export type Bindings = Map<Node, DeclaredEntity | undefined>;

/** Resolves one top-level declaration into `bindings`, and gives its locals. */
export function resolveLocals(decl: Decl, scope: FileScope, bindings: Bindings): readonly Local[] {
  const resolver = new Resolver(decl, scope, bindings);
  walk(decl, (node) => {
    resolver.visit(node);
  });
  return resolver.locals;
}

/** Sees nodes in source order, so a block or a name can be dropped as soon as the walk is past its end. */
class Resolver {
  readonly locals: Local[] = [];
  private readonly byName = new Map<string, Local[]>();
  private readonly blocks: Node[] = [];
  private readonly functions: Node[] = [];

  constructor(
    private readonly decl: Decl,
    private readonly scope: FileScope,
    private readonly bindings: Bindings,
  ) {}

  visit(node: Node): void {
    dropEnded(this.blocks, node.start);
    dropEnded(this.functions, node.start);
    switch (node.type) {
      case "Ident":
        if (!this.bindings.has(node)) this.mention(node);
        break;
      case "SelectorExpr":
        this.bindings.set(node.sel, undefined);
        break;
      case "LabeledStmt":
      case "BranchStmt":
        if (node.label) this.bindings.set(node.label, undefined);
        break;
      case "Field":
        for (const name of node.names) if (!this.bindings.has(name)) this.bindings.set(name, undefined);
        break;
      case "FuncDecl":
      case "FuncLit":
        this.enterFunction(node);
        break;
      case "BlockStmt":
      case "IfStmt":
      case "ForStmt":
      case "SwitchStmt":
      case "CaseClause":
      case "CommClause":
        this.blocks.push(node);
        break;
      case "TypeSwitchStmt":
        this.blocks.push(node);
        this.enterTypeSwitch(node);
        break;
      case "RangeStmt":
        this.blocks.push(node);
        this.enterRange(node);
        break;
      case "DeclStmt":
        for (const [entity, start] of entitiesOf(node.decl, this.scope, true)) this.declare(entity, start);
        break;
      case "TypeSpec":
        this.declareTypeParameters(node.typeParams, node);
        break;
      case "AssignStmt":
        this.assign(node);
        break;
      case "IncDecStmt":
        this.write(node.x, undefined);
        break;
      case "UnaryExpr": {
        const usage = node.op === "&" ? this.usageOf(unparen(node.x)) : undefined;
        if (usage) usage.addressTaken = true;
        break;
      }
      default:
    }
  }

  private find(ident: Ident): Local | undefined {
    const candidates = this.byName.get(ident.name);
    if (!candidates) return undefined;
    dropEnded(candidates, ident.start);
    return candidates.findLast(({ start, end }) => start <= ident.start && ident.start < end);
  }

  private usageOf(expr: Expr): Usage | undefined {
    const entity = expr.type === "Ident" ? this.find(expr)?.entity : undefined;
    return entity?.kind === "variable" ? entity.usage : undefined;
  }

  private mention(ident: Ident): void {
    const local = this.find(ident);
    if (!local) return;
    this.bindings.set(ident, local.entity);
    if (local.entity.kind !== "variable") return;
    local.entity.usage.mentions.push(ident);
    if (local.owner !== this.functions.at(-1)) local.entity.usage.captured = true;
  }

  private write(expr: Expr, value: Expr | undefined): void {
    const target = unparen(expr);
    if (target.type === "Ident") this.usageOf(target)?.writes.push({ target, value });
  }

  private declare(entity: DeclaredEntity, start: number, block = this.blocks.at(-1) ?? this.decl): void {
    this.bindings.set(entity.ident, entity);
    if (entity.name === "_") return;
    const local = { entity, start, end: block.end, block, owner: this.functions.at(-1) };
    this.locals.push(local);
    const candidates = this.byName.get(entity.name);
    if (candidates) candidates.push(local);
    else this.byName.set(entity.name, [local]);
  }

  private variable(ident: Ident, typeExpr: Expr | undefined, origin: Origin | undefined): DeclaredEntity {
    return variableEntity(declared(ident, this.scope, true), typeExpr, origin);
  }

  private declareTypeParameter(ident: Ident, constraint: Expr | undefined, owner: Node): void {
    this.declare({ kind: "typeParameter", ...declared(ident, this.scope, true), constraint }, owner.start, owner);
  }

  private declareTypeParameters(parameters: FieldList | undefined, owner: Node): void {
    for (const { names, typeExpr } of parameters?.list ?? []) {
      for (const ident of names) this.declareTypeParameter(ident, typeExpr, owner);
    }
  }

  private enterFunction(node: FuncDecl | FuncLit): void {
    this.functions.push(node);
    const { typeParams, params, results } = node.typeExpr;
    const isDecl = node.type === "FuncDecl";
    for (const index of (isDecl ? receiverOf(node)?.indices : undefined) ?? []) {
      if (index.type === "Ident") this.declareTypeParameter(index, undefined, node);
    }
    this.declareTypeParameters(typeParams, node);
    for (const fields of [isDecl ? node.recv : undefined, params, results]) {
      for (const { names, typeExpr } of fields?.list ?? []) {
        for (const ident of names) {
          const entity = this.variable(ident, typeExpr, { kind: "parameter" });
          this.declare(entity, node.body?.start ?? node.end, node.body ?? node);
        }
      }
    }
  }

  private enterTypeSwitch({ assign, body }: TypeSwitchStmt): void {
    if (assign.type !== "AssignStmt") return;
    const [ident] = assign.lhs;
    const assertion = assign.rhs[0] && unparen(assign.rhs[0]);
    if (ident?.type !== "Ident" || assertion?.type !== "TypeAssertExpr") return;
    for (const clause of body.list) {
      const only = clause.list.length === 1 ? clause.list[0] : undefined;
      const entity = this.variable(ident, only, { kind: "value", expr: assertion.x });
      this.declare(entity, clause.colon, clause);
      this.bindings.set(clause, entity);
    }
  }

  private enterRange({ key, value, tok, x, body }: RangeStmt): void {
    for (const [index, target] of [key, value].entries()) {
      if (tok === ":=" && target?.type === "Ident") {
        this.declare(this.variable(target, undefined, { kind: "range", expr: x, index }), body.start);
      } else if (target) {
        this.write(target, undefined);
      }
    }
  }

  private assign({ lhs, tok, rhs, end }: AssignStmt): void {
    for (const [index, target] of lhs.entries()) {
      if (this.bindings.has(target)) continue;
      if (tok === ":=" && target.type === "Ident" && this.find(target)?.block !== this.blocks.at(-1)) {
        this.declare(this.variable(target, undefined, originAmong(rhs, lhs.length, index)), end);
      } else {
        const plain = (tok === "=" || tok === ":=") && lhs.length === rhs.length;
        this.write(target, plain ? rhs[index] : undefined);
      }
    }
  }
}

function dropEnded(stack: Span[], offset: number): void {
  while ((stack.at(-1)?.end ?? Infinity) <= offset) stack.pop();
}
