import type { Place } from "../../../model/place.js";
import type { GoPackage } from "../../../go/packages/package.js";
import type { FuncDecl, FuncLit, Ident, Node, Span, Stmt } from "../../../go/syntax/ast.js";
import { pathTo, walk } from "../../../go/syntax/walk.js";
import { type FileScope, packageScopeOf } from "../../../go/types/index.js";

type Kind = Node["type"];
type NodeOf<K extends Kind> = Extract<Node, { type: K }>;

/** A node together with what surrounds it. Two cursors are the same place when their nodes are. */
export class Cursor<N extends Node = Node> {
  private constructor(
    readonly scope: FileScope,
    readonly node: N,
    readonly parent: Cursor | undefined,
  ) {}

  static fileOf(scope: FileScope): Cursor {
    return new Cursor<Node>(scope, scope.file.tree, undefined);
  }

  /** The innermost node that covers a place. Absent when the place is outside the package. */
  static at(pkg: GoPackage, { file, start, end }: Place): Cursor | undefined {
    const scope = packageScopeOf(pkg).files.find((candidate) => candidate.file.source.path === file.path);
    const node = scope && pathTo(scope.file.tree, start, end).at(-1);
    return node && Cursor.fileOf(scope).locate(node);
  }

  /** The cursor of a node below this one. */
  locate<M extends Node>(node: M): Cursor<M> {
    const path = pathTo(this.node, node.start, node.end);
    const ancestors = path.slice(0, path.indexOf(node));
    const parent = ancestors.reduce((above, next) => new Cursor(this.scope, next, above), this.parent);
    return new Cursor(this.scope, node, parent);
  }

  get text(): string {
    return this.textOf(this.node);
  }

  /** The text of any stretch of the same file. */
  textOf({ start, end }: Span): string {
    return this.scope.file.source.text.slice(start, end);
  }

  as<K extends Kind>(...kinds: K[]): Cursor<NodeOf<K>> | undefined {
    return isOf(this.node, kinds) ? new Cursor(this.scope, this.node, this.parent) : undefined;
  }

  contains(other: Cursor): boolean {
    return this.scope === other.scope && this.node.start <= other.node.start && other.node.end <= this.node.end;
  }

  /** This and its ancestors, innermost first, up to the body of the function that it is in. */
  get upwards(): Cursor[] {
    const cursors: Cursor[] = [this];
    for (let cursor = this.parent; cursor && !cursor.as("FuncDecl", "FuncLit"); cursor = cursor.parent)
      cursors.push(cursor);
    return cursors;
  }

  /** The innermost of `upwards` that is of a kind. */
  around<K extends Kind>(...kinds: K[]): Cursor<NodeOf<K>> | undefined {
    return this.upwards.find((cursor) => cursor.as(...kinds))?.as(...kinds);
  }

  get function(): Cursor<FuncDecl | FuncLit> | undefined {
    return this.upwards.at(-1)?.parent?.as("FuncDecl", "FuncLit");
  }

  /** The statements of its function that hold it, innermost first. Each is an item of a block or of a clause. */
  get statements(): Cursor[] {
    return this.upwards.filter(({ node, parent }) => parent && listOf(parent.node).some((item) => item === node));
  }

  get statement(): Cursor | undefined {
    return this.statements[0];
  }

  /** The statements of a block, a clause or a function. */
  get body(): Cursor<Stmt>[] {
    const inner = this.as("FuncDecl", "FuncLit")?.node.body;
    if (inner) return this.locate(inner).body;
    return listOf(this.node).map((statement) => new Cursor(this.scope, statement, this));
  }

  /** The statements before this one in its block, in source order. */
  get earlier(): Cursor<Stmt>[] {
    return this.parent?.body.filter(({ node }) => node.end <= this.node.start) ?? [];
  }

  get later(): Cursor<Stmt>[] {
    return this.parent?.body.filter(({ node }) => node.start >= this.node.end) ?? [];
  }

  /** The nodes of a kind at or below this one, in source order. */
  find<K extends Kind>(...kinds: K[]): Cursor<NodeOf<K>>[] {
    const found: NodeOf<K>[] = [];
    walk(this.node, (node) => {
      if (isOf(node, kinds)) found.push(node);
    });
    return found.map((node) => this.locate(node));
  }

  /** The identifiers of one name at or below this one. */
  named(name: string): Cursor<Ident>[] {
    const found: Ident[] = [];
    walk(this.node, (node) => {
      if (node.type === "Ident" && node.name === name) found.push(node);
      return !node.type.endsWith("Decl") || this.textOf(node).includes(name);
    });
    return found.map((node) => this.locate(node));
  }

  /** Like `find`, but stays out of nested functions. */
  findOwn<K extends Kind>(...kinds: K[]): Cursor<NodeOf<K>>[] {
    const owner = this.as("FuncDecl", "FuncLit") ?? this.function;
    return this.find(...kinds).filter((cursor) => cursor.function?.node === owner?.node);
  }
}

function isOf<K extends Kind>(node: Node, kinds: readonly K[]): node is NodeOf<K> {
  return kinds.some((kind) => kind === node.type);
}

function listOf(node: Node): readonly Stmt[] {
  if (node.type === "CaseClause" || node.type === "CommClause") return node.body;
  if (node.type !== "BlockStmt") return [];
  return node.list.filter(({ type }) => type !== "CaseClause" && type !== "CommClause" && type !== "EmptyStmt");
}

/** Drops the cursors that repeat an earlier one. */
export function distinct<S extends Cursor>(cursors: readonly (S | undefined)[]): S[] {
  return [...new Map(cursors.flatMap((cursor) => (cursor ? [[cursor.node, cursor] as const] : []))).values()];
}
