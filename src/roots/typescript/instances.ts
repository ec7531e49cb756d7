import type { Expression } from "../../model/expression.js";
import type { Variable } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import { NAME_HINTS } from "../../typescript/libraries/name-hints.js";
import {
  type ClassNode,
  descendantsOf,
  encloses,
  isFunction,
  memberOf,
  nameOf,
  type Node,
  unwrap,
} from "../../typescript/source/tree.js";
import {
  assign,
  call,
  closure,
  constant,
  declare,
  evaluate,
  field,
  isAbsent,
  list,
  read,
  UNKNOWN,
  when,
} from "../../typescript/lower/build.js";
import { comesByChannel, mayReachStreams } from "./field-access.js";
import { isPublic } from "./runnables.js";
import { blankInstance, initialiserOf } from "../../typescript/lower/classes.js";
import { callRuntime } from "../../typescript/lower/runtime.js";
import type { Unit } from "../../typescript/lower/unit.js";

/** Stands for the instance itself among the names of its members. */
const WHOLE = "this";

const membersUsed = new WeakMap<Node, readonly string[]>();

function membersUsedIn(code: Node): readonly string[] {
  const names =
    membersUsed.get(code) ??
    descendantsOf(code)
      .filter((node) => node.type === "ThisExpression")
      .map(memberNameAfter);
  membersUsed.set(code, names);
  return names;
}

function memberNameAfter(self: Node): string {
  const member = memberOf(self);
  return (member && nameOf(member)) ?? WHOLE;
}

/** The members of a class, and which of them each one's code reaches through `this`. */
export class ClassOutline {
  readonly publicMethods: string[] = [];
  private readonly publicFields: string[] = [];
  private readonly code = new Map<string, Node>();

  constructor(readonly node: ClassNode) {
    for (const member of node.body.body) {
      const isOwn =
        member.type === "MethodDefinition" ? member.kind !== "constructor" : member.type === "PropertyDefinition";
      if (!isOwn || !("key" in member) || member.static) continue;
      const name = nameOf(member) ?? "";
      const value = member.value && unwrap(member.value);
      if (isFunction(value)) this.code.set(name, value);
      if (isPublic(member) && !NAME_HINTS.privateMember.test(name))
        (isFunction(value) ? this.publicMethods : this.publicFields).push(name);
    }
  }

  codeOf(name: string): Node | undefined {
    return this.code.get(name);
  }

  /** Some code, and the methods that it calls directly or through others. */
  reachedFrom(code: readonly (Node | undefined)[]): Node[] {
    const reached = new Set(code.filter((each) => each !== undefined));
    for (const each of reached) {
      for (const name of membersUsedIn(each)) reached.add(this.code.get(name) ?? each);
    }
    return [...reached];
  }

  fieldsUsedBy(code: readonly (Node | undefined)[]): string[] {
    return this.reachedFrom(code)
      .flatMap(membersUsedIn)
      .filter((name) => !this.code.has(name));
  }

  /** The fields that may hold an end of these makes or parameters: those that the same member is or mentions. */
  fieldsSetBeside(sources: readonly Node[]): string[] {
    return this.node.body.body
      .filter((member) => sources.some((source) => encloses(member, source)))
      .flatMap((member) => [...("key" in member ? [nameOf(member) ?? ""] : []), ...membersUsedIn(member)])
      .concat(
        sources.flatMap((node) =>
          node.type === "TSParameterProperty" && "name" in node.parameter ? node.parameter.name : [],
        ),
      );
  }

  /** A private stream that the class calls methods on, such as `tee`, does not reach callers as it is. */
  fieldsKeptToItself(): Set<string> {
    const names = descendantsOf(this.node.body).flatMap((node) => {
      const own = node.type === "ThisExpression" ? memberOf(node) : undefined;
      const method = own && memberOf(own);
      return own && method && nameOf(method) !== "pipeThrough" ? (nameOf(own) ?? []) : [];
    });
    return new Set(names.filter((name) => !this.publicFields.includes(name)));
  }

  /** The fields that the methods which come by a channel set, flags, counts and texts aside. */
  fieldsSetByMethods(unit: Unit): string[] {
    return this.reachedFrom([...this.code.values()].filter((code) => comesByChannel(unit, code)))
      .flatMap((code) => descendantsOf(code))
      .flatMap((node) => {
        const setsObject = node.type === "AssignmentExpression" && !/Literal$|^(?:Unary|Binary)/.test(node.right.type);
        return setsObject && node.left.type === "MemberExpression" ? (nameOf(node.left) ?? []) : [];
      });
  }

  /** What other callers can get at while these methods are at work. Undeclared fields, as in JavaScript, are public. */
  fieldsOpenBeside(unit: Unit, running: readonly string[]): string[] {
    const others = this.publicMethods.filter((name) => !running.includes(name)).map((name) => this.code.get(name));
    const declared = new Set(this.node.body.body.map((member) => ("key" in member ? nameOf(member) : undefined)));
    const undeclared = this.fieldsUsedBy(this.node.body.body).filter(
      (name) => !declared.has(name) && name !== WHOLE && !NAME_HINTS.privateMember.test(name),
    );
    const base = this.node.superClass ? [WHOLE] : [];
    const used = this.reachedFrom(others)
      .flatMap((code) => descendantsOf(code))
      .filter((node) => node.type === "ThisExpression" && mayReachStreams(unit, node))
      .map(memberNameAfter)
      .filter((name) => !this.code.has(name));
    return [...new Set([...used, ...this.publicFields, ...undeclared, ...base])];
  }
}

/** Makes an instance as an unseen caller would, and goes on as if that caller had set up whatever is still unset. */
export function construct(
  unit: Unit,
  outline: ClassOutline,
  instance: Variable,
  given: readonly Expression[],
): Statement[] {
  const { node } = outline;
  const site = unit.siteOf(node.id ?? node);
  const unset = node.body.body.flatMap((member) =>
    member.type === "PropertyDefinition" && member.value && !member.static ? (nameOf(member) ?? []) : [],
  );
  return [
    declare(instance, blankInstance(unit, node, true)),
    evaluate(call(site, closure(initialiserOf(unit, node)), given, read(instance))),
    ...unset.map((name) => {
      const target = field(read(instance), unit.fieldName(name));
      return when(site, isAbsent(target), [assign(target, UNKNOWN)]);
    }),
  ];
}

export function shareFields(
  unit: Unit,
  outline: ClassOutline,
  instance: Variable,
  running: readonly string[],
): Statement {
  const site = unit.siteOf(outline.node.id ?? outline.node);
  const names = outline.fieldsOpenBeside(unit, running);
  const kept = outline.fieldsKeptToItself();
  const values = names.map((name) => {
    const value = name === WHOLE ? read(instance) : field(read(instance), unit.fieldName(name));
    return list([value, constant(kept.has(name))]);
  });
  const lister = closure({
    place: site,
    nested: true,
    parameters: [],
    body: [{ kind: "return", site, value: list(values) }],
  });
  const mayChange = outline.fieldsSetByMethods(unit).some((name) => names.includes(name));
  return evaluate(callRuntime(site, "roots", "share", lister, constant(mayChange)));
}
