import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression } from "../../model/expression.js";
import type { Site, SourceFile } from "../../model/place.js";
import { OWN_FIELD_PREFIX, type Routine, type Shape, type Variable } from "../../model/program.js";
import type { Label } from "../../model/statement.js";
import type { Imports } from "../libraries/imports.js";
import type { Binding, Names } from "../source/names.js";
import { closest, descendantsOf, type FunctionNode, isFunction, nameOf, type Node, pathOf } from "../source/tree.js";

/** A file that is being lowered, the user's or the runtime's, and what has been made of it so far. */
export class Unit {
  readonly variables = new Map<Binding | string, Variable>();
  readonly constants = new Map<Binding, { readonly value: Expression | undefined }>();
  /** For an async function's name: a second variable, which holds the routine that an `await` calls directly. */
  readonly twins = new Map<Binding, Variable>();
  /** `this`, by the function or class body that binds it. */
  readonly receivers = new Map<Node, Variable>();
  /** The code of a function or constructor. */
  readonly bodies = new Map<Node, Routine>();
  /** What a call of a function or class runs: the body, or a wrapper that starts it. */
  readonly entries = new Map<Node, Routine>();
  readonly shapes = new Map<Node, Shape>();
  /** The members of the file's classes and objects that are getters or setters, or async. */
  readonly accessors = new Set<string>();
  readonly asyncMethods = new Set<string>();
  /** The methods of the file's classes, by name. */
  readonly methods = new Map<string, Node[]>();
  /** The names of the members that the file reads, writes or destructures. */
  readonly members = new Set<string>();
  /** What the `for await` loops go over. */
  readonly loopSources: Node[] = [];
  /** The imported names that stand for code which is followed, with that code. */
  readonly followed = new Map<Node, { readonly unit: Unit; readonly node: Node }>();
  /** Makes that whoever picks the roots has found to be beside the point. They give an unknown value. */
  readonly passive = new Set<Node>();
  /** Makes of streams that a cancel cannot harm, so that no run need try one. */
  readonly cancelProof = new Set<Node>();
  private allNodes: readonly Node[] | undefined;

  constructor(
    readonly file: SourceFile,
    readonly program: TSESTree.Program,
    readonly names: Names,
    readonly imports: Imports,
  ) {}

  /** Every node but names and literals, in source order. */
  get nodes(): readonly Node[] {
    return (this.allNodes ??= descendantsOf(this.program).filter(
      ({ type }) => type !== "Identifier" && type !== "Literal",
    ));
  }

  siteOf({ range: [start, end] }: Pick<Node, "range">): Site {
    return { file: this.file, start, end };
  }

  textOf({ range }: Node): string {
    return this.file.text.slice(...range);
  }

  /** The name of a member, or for a computed one a name that is the same wherever the same key is written. */
  memberName(member: { key: Node; computed: boolean }): string {
    return this.fieldName(nameOf(member) ?? `[${pathOf(member.key) ?? ""}]`);
  }

  /** The runtime spells its own fields with `$`. A user's `obj["#id"]` must not pass for one. */
  fieldName(name: string): string {
    if (this.file.builtin) return name.replace(/^\$/, OWN_FIELD_PREFIX);
    return name.startsWith(OWN_FIELD_PREFIX) ? ` ${name}` : name;
  }
}

/** Where in a routine the lowering is. */
export interface Context {
  readonly unit: Unit;
  /** Absent at the top level and in the initialisers of fields. */
  readonly owner?: FunctionNode;
  /** In a generator: the runtime's record of who drives it. */
  readonly frame?: Variable;
  readonly jumps?: Jump;
  /** Inside an optional chain: the block to leave when a link is absent. */
  readonly chain?: Label | undefined;
  /** Shared by a routine and the closures in it. */
  readonly nesting: { depth: number };
}

/** A statement that `break` or `continue` can name. */
export interface Jump {
  readonly label: Label;
  readonly kind: "loop" | "switch" | "block";
  readonly names: readonly string[];
  readonly outer: Jump | undefined;
}

/** Deeper code ends the run that reaches it. Everything that walks the model recurses, so the model must stay shallow. */
const MAX_DEPTH = 100;

export function contextOf(unit: Unit, node: Node): Context {
  let depth = 0;
  for (let outer = closest(node, isFunction); outer; outer = closest(outer, isFunction)) depth += 4;
  return { unit, nesting: { depth } };
}

export function deeper<Result>({ nesting }: Context, lower: () => Result, tooDeep: Result): Result {
  if (nesting.depth >= MAX_DEPTH) return tooDeep;
  nesting.depth++;
  const result = lower();
  nesting.depth--;
  return result;
}

/** The statement that a `break` or `continue` names. */
export function targetOf(
  jumps: Jump | undefined,
  node: TSESTree.BreakStatement | TSESTree.ContinueStatement,
): Jump | undefined {
  for (let jump = jumps; jump; jump = jump.outer) {
    const takesBare = jump.kind === "loop" || (jump.kind === "switch" && node.type === "BreakStatement");
    if (node.label ? jump.names.includes(node.label.name) : takesBare) return jump;
  }
  return undefined;
}
