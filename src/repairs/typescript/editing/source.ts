import type { TSESLint } from "@typescript-eslint/utils";
import type { Place } from "../../../model/place.js";
import { Names } from "../../../typescript/source/names.js";
import {
  type Call,
  classAt,
  type FunctionNode,
  holderOf,
  is,
  isCall,
  isFunction,
  isPause,
  isWithin,
  keyName,
  lastNameOf,
  lineage,
  type Node,
  ownerOf,
  precedes,
  withoutCasts,
} from "../../../typescript/source/syntax.js";
import { descendantsOf } from "../../../typescript/source/tree.js";
import { detectStyle, type Style } from "./style.js";

type Variable = TSESLint.Scope.Variable;

/** What an expression names: a variable, or any field of this name. */
export type Identity = Variable | string;

interface Index {
  readonly mentions: Map<Identity, Node[]>;
  readonly functions: Map<Identity, FunctionNode>;
}

const sources = new WeakMap<TSESLint.SourceCode, Source>();

/** The file being repaired, with the questions that repairs ask about it. */
export class Source {
  /** Each node comes before those inside it and those after it. */
  readonly nodes: readonly Node[];
  readonly style: Style;
  readonly isTypeScript: boolean;
  // Simple repairs never ask for these.
  #names: Names | undefined;
  #calls: readonly Call[] | undefined;
  #reads: ReadonlySet<Node> | undefined;
  #index: Index | undefined;

  static of(code: TSESLint.SourceCode, path: string): Source {
    let source = sources.get(code);
    if (source?.path !== path) sources.set(code, (source = new Source(code, path)));
    return source;
  }

  constructor(
    readonly code: TSESLint.SourceCode,
    readonly path: string,
  ) {
    this.nodes = descendantsOf(code.ast);
    this.style = detectStyle(code, this.nodes);
    this.isTypeScript = /\.[cm]?tsx?$/.test(path);
  }

  get names(): Names {
    return (this.#names ??= new Names(this.code.scopeManager?.scopes ?? []));
  }

  get calls(): readonly Call[] {
    return (this.#calls ??= this.nodes.filter(isCall));
  }

  text(node: Node): string {
    return this.code.text.slice(...node.range);
  }

  /** The node and all that it holds, without what other functions run. */
  ownedBy(root: Node): Node[] {
    const owner = ownerOf(root);
    return descendantsOf(root).filter((node) => ownerOf(node) === owner);
  }

  /** Whether other tasks can run in the middle of it. */
  pauses(node: Node): boolean {
    return this.ownedBy(node).some(isPause);
  }

  /** The smallest node that covers the place. */
  at(place: Place | undefined): Node | undefined {
    if (!place || place.file.builtin) return undefined;
    const inner = this.code.getNodeByRangeIndex(place.start);
    return inner ? lineage(inner).find(({ range }) => place.end <= range[1]) : undefined;
  }

  variable(name: string, at: Node): Variable | undefined {
    // For the whole file, ESLint gives the global scope and not the module's.
    const innermost = this.code.scopeManager?.acquire(at, true) ?? this.code.getScope(at);
    for (let scope: TSESLint.Scope.Scope | null = innermost; scope; scope = scope.upper) {
      const variable = scope.set.get(name);
      if (variable && variable.defs.length > 0) return variable;
    }
    return undefined;
  }

  identityOf(node: Node): Identity | undefined {
    const bare = withoutCasts(node);
    const { parent } = bare;
    const isKey = is(parent, "PropertyDefinition", "MethodDefinition", "Property") && parent.key === bare;
    if (isKey && !is(parent.parent, "ObjectPattern")) return keyName(bare);
    return is(bare, "Identifier") ? this.variable(bare.name, bare) : lastNameOf(bare);
  }

  /** What a function is called by. */
  nameOf(fn: FunctionNode): Identity | undefined {
    if (is(fn, "FunctionDeclaration")) return fn.id ? this.variable(fn.id.name, fn.parent) : undefined;
    const holder = holderOf(fn);
    return holder && this.identityOf(holder);
  }

  /** The expressions that read a variable or field. */
  mentionsOf(identity: Identity | undefined): readonly Node[] {
    return (identity ? this.#indexed().mentions.get(identity) : undefined) ?? [];
  }

  /** The function of this file that an expression is, or names. */
  functionOf(node: Node): FunctionNode | undefined {
    const bare = withoutCasts(node);
    if (isFunction(bare)) return bare;
    const identity = this.identityOf(bare);
    return identity ? this.#indexed().functions.get(identity) : undefined;
  }

  /** Whether the expression would mean the same at another place. */
  isVisible(expression: Node, at: Node): boolean {
    return descendantsOf(expression).every((node) => {
      if (is(node, "ThisExpression")) return classAt(node) !== undefined && classAt(node) === classAt(at);
      if (!is(node, "Identifier") || !(node === expression || this.isRead(node))) return true;
      const variable = this.variable(node.name, node);
      const definition = variable?.defs[0]?.node;
      if (definition && node !== expression && isWithin(definition, expression)) return true;
      const isTooEarly =
        is(definition, "VariableDeclarator") && ownerOf(definition) === ownerOf(at) && !precedes(definition, at);
      return variable === this.variable(node.name, at) && !isTooEarly;
    });
  }

  /** Whether a row of statements can move into a block of its own: nothing outside uses what it declares. */
  canEnclose(statements: readonly Node[]): boolean {
    const isInside = (node: Node): boolean => statements.some((statement) => isWithin(node, statement));
    return statements.every(
      (statement) =>
        !/^(?:Import|Export)/.test(statement.type) &&
        this.code
          .getDeclaredVariables(statement)
          .every(({ references }) => references.every(({ identifier }) => isInside(identifier))),
    );
  }

  /** Whether a declaration of this name around the node would hide or clash with nothing. */
  isFree(name: string, around: Node): boolean {
    const isNamesake = (node: Node): boolean =>
      is(node, "Identifier") && node.name === name && (this.isRead(node) || this.variable(name, node) !== undefined);
    return !this.variable(name, around) && !descendantsOf(around).some(isNamesake);
  }

  #indexed(): Index {
    if (this.#index) return this.#index;
    const { mentions, functions }: Index = { mentions: new Map(), functions: new Map() };
    for (const node of this.nodes) {
      const identity = isFunction(node) ? this.nameOf(node) : this.isRead(node) && this.identityOf(node);
      if (!identity) continue;
      if (isFunction(node)) functions.set(identity, node);
      else if (mentions.has(identity)) mentions.get(identity)?.push(node);
      else mentions.set(identity, [node]);
    }
    return (this.#index = { mentions, functions });
  }

  /** Whether it is a use of a variable's value, or any member expression. */
  isRead(node: Node): boolean {
    this.#reads ??= new Set(
      this.code.scopeManager?.scopes.flatMap(({ references }) =>
        references.filter((reference) => reference.isRead()).map(({ identifier }) => identifier),
      ),
    );
    return is(node, "MemberExpression") || this.#reads.has(node);
  }
}
