// What the call graph reads of a script. The routines that a run executes call each other through the runtime, so here
// each function is reduced to the functions that it calls or takes as values. None has to be lowered for that.
import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression } from "../../model/expression.js";
import { append, cached } from "../../model/maps.js";
import type { Declarations, Routine } from "../../model/program.js";
import { call, closure, evaluate, lazyRoutine } from "../../typescript/lower/build.js";
import type { Unit } from "../../typescript/lower/unit.js";
import {
  calleeName,
  callOf,
  type ClassNode,
  closest,
  descendantsOf,
  encloses,
  type FunctionNode,
  isCall,
  isClass,
  isFunction,
  nameOf,
  type Node,
  wrapped,
} from "../../typescript/source/tree.js";
import { asMember, ownerOf, type Runnable } from "./runnables.js";

/** The methods of arrays, and `Array.from`, which call what they are given on the spot. */
const ITERATING = new Set(["map", "forEach", "from"]);
const ANONYMOUS = "(anonymous)";

interface Reference {
  readonly at: Node;
  readonly to: FunctionNode | ClassNode;
}

export class ScriptDeclarations implements Declarations {
  /** A script's operations are calls of the runtime, which the index of channels cannot tell apart. */
  readonly concurrent = [];
  private readonly routines = new Map<Runnable, Routine>();
  private readonly nodes = new Map<Routine, Runnable>();
  private readonly methods = new Map<string, FunctionNode[]>();
  private readonly referencesFrom = new Map<Runnable, Reference[]>();
  private readonly mentions = new Map<string, Runnable[]>();

  constructor(private readonly unit: Unit) {
    for (const node of unit.nodes.filter(isFunction)) {
      const name = methodNameOf(node);
      if (name !== undefined) append(this.methods, name, node);
    }
    for (const reference of unit.nodes.flatMap((node) => this.referencesAt(node))) {
      const owner = ownerOf(reference.at);
      append(this.referencesFrom, owner, reference);
      append(this.mentions, this.nameOf(reference.to), owner);
    }
  }

  mentioning(name: string): Routine[] {
    return (this.mentions.get(name) ?? []).map((node) => this.routineOf(node));
  }

  methodsNamed(name: string): Routine[] {
    return (this.methods.get(name) ?? []).map((node) => this.routineOf(node));
  }

  nodeOf(routine: Routine): Runnable {
    return this.nodes.get(routine) ?? this.unit.program;
  }

  routineOf(node: Runnable): Routine {
    return cached(this.routines, node, () => {
      const head = {
        name: this.nameOf(node),
        place: this.unit.siteOf(node),
        exported: isExported(node),
        parameters: [],
      };
      const routine = lazyRoutine(head, () =>
        (this.referencesFrom.get(node) ?? []).map((each) => evaluate(this.use(each))),
      );
      this.nodes.set(routine, node);
      return routine;
    });
  }

  private use({ at, to }: Reference): Expression {
    const callee = closure(this.routineOf(to));
    return isRunThere(at) ? call(this.unit.siteOf(at), callee, []) : callee;
  }

  /** The call graph takes the part after a dot for the name. */
  private nameOf(node: Runnable): string {
    const name = node.type === "Program" ? undefined : (methodNameOf(node) ?? this.unit.names.holderOf(node)?.name);
    return name?.replaceAll(".", " ") ?? ANONYMOUS;
  }

  private referencesAt(node: Node): Reference[] {
    if (node.type === "MemberExpression") return this.methodsMeantBy(node).map((to) => ({ at: node, to }));
    if (!isFunction(node) && !isClass(node)) return [];
    const holder = this.unit.names.holderOf(node);
    const own = isRunThere(node) || isGivenByConstructor(node) ? [node] : [];
    const uses = holder ? this.unit.names.usesOf(holder).filter((use) => !isInType(use) && !encloses(node, use)) : own;
    return uses.map((at) => ({ at, to: node }));
  }

  /** `this.name` is the class's own method, if it has one. On any other object it may be any method of that name. */
  private methodsMeantBy(node: TSESTree.MemberExpression): FunctionNode[] {
    const named = (this.methods.get(nameOf(node) ?? "") ?? []).filter((method) => !encloses(method, node));
    const owner = node.object.type === "ThisExpression" && named.length > 1 ? closest(node, isClass) : undefined;
    const own = named.filter((method) => owner && asMember(method)?.owner === owner);
    return own.length > 0 ? own : named;
  }
}

function methodNameOf(node: Node): string | undefined {
  const { parent } = wrapped(node);
  return parent?.type === "Property" && isFunction(node) ? nameOf(parent) : asMember(node)?.name;
}

/** Whoever has an object literal can call its methods. */
function isExported(node: Runnable): boolean {
  const statement = closest(node, ({ type }) => type !== "VariableDeclarator" && type !== "VariableDeclaration");
  return statement === undefined || statement.type === "Property" || statement.type.startsWith("Export");
}

function isInType({ parent }: Node): boolean {
  return parent?.type === "TSTypeReference" || parent?.type === "TSTypeQuery";
}

/** An arrow function that a constructor hands out works on that instance. */
function isGivenByConstructor(node: Node): boolean {
  const usesThis = (): boolean => descendantsOf(node).some(({ type }) => type === "ThisExpression");
  return node.type === "ArrowFunctionExpression" && !asMember(node) && isClass(ownerOf(node)) && usesThis();
}

function isRunThere(use: Node): boolean {
  const { parent } = wrapped(use);
  return callOf(use) !== undefined || (isCall(parent) && ITERATING.has(calleeName(parent) ?? ""));
}
