import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression, FieldValue } from "../../model/expression.js";
import type { Routine, Shape } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import {
  type ClassNode,
  closest,
  descendantsOf,
  type FunctionNode,
  givenName,
  isClass,
  isFunction,
  nameOf,
  type Node,
} from "../source/tree.js";
import {
  assign,
  cached,
  call,
  closure,
  escape,
  evaluate,
  field,
  hold,
  lazyRoutine,
  read,
  sequence,
  temporary,
  UNKNOWN,
} from "./build.js";
import { callWith } from "./calls.js";
import { lowerExpression } from "./expressions.js";
import { awaited, glue, PROTOCOL } from "./glue.js";
import { exportFor } from "./imported.js";
import { natureOf } from "./natures.js";
import { bodyOf, enterFunction, entryOf, isAwaitable, isNested, signatureOf } from "./routines.js";
import { callRuntime } from "./runtime.js";
import { lowerStatements } from "./statements.js";
import { type Context, contextOf, type Unit } from "./unit.js";
import { lowerThis, receiverVariable } from "./variables.js";

interface Class {
  readonly unit: Unit;
  readonly node: ClassNode;
}

/** Longer chains of `extends`, and circular ones, end in an unknown base. */
const MAX_ANCESTORS = 8;

/** The class and the ancestors that can be seen, nearest first. */
function lineageOf(unit: Unit, node: ClassNode): Class[] {
  const lineage: Class[] = [];
  for (let next: Class | undefined = { unit, node }; next; next = baseOf(next)) {
    if (lineage.push(next) > MAX_ANCESTORS) return [{ unit, node }];
  }
  return lineage;
}

function baseOf({ unit, node: { superClass } }: Class): Class | undefined {
  if (!superClass) return undefined;
  const source = exportFor(unit, superClass) ?? { unit, node: superClass };
  const node = source.unit.names.callableOf(source.node);
  return isClass(node) ? { unit: source.unit, node } : undefined;
}

/** By the names that calls look them up under. */
function methodsOf(lineage: readonly Class[]): Map<string, Routine> {
  const methods = new Map<string, Routine>();
  for (const { unit, node } of lineage.toReversed()) {
    for (const member of node.body.body) {
      if (member.type !== "MethodDefinition" || member.static || member.kind === "constructor") continue;
      if (!isFunction(member.value)) continue;
      const name = unit.memberName(member);
      if (member.kind !== "method") {
        methods.set(PROTOCOL[member.kind] + name, entryOf(unit, member.value));
        continue;
      }
      methods.set(name, entryOf(unit, member.value));
      if (isAwaitable(member.value)) methods.set(PROTOCOL.await + name, awaited(bodyOf(unit, member.value)));
      else methods.delete(PROTOCOL.await + name);
    }
  }
  return methods;
}

function shapeOf({ unit, node }: Class): Shape {
  return cached(unit.shapes, node, () => {
    const methods = methodsOf(lineageOf(unit, node));
    const detached = glue({}, (site, self) => callRuntime(site, "outside", "lose", self));
    return {
      name: givenName(node) ?? "class",
      // A method that is read and not called may be called by anyone.
      method: (name) => methods.get(name) ?? (methods.has(name.replace(PROTOCOL.get, "")) ? detached : undefined),
      fieldDefault: () => "untracked",
      onEscape: methods.get("onEscape"),
    };
  });
}

/**
 * An instance before its constructor has run. The methods of a user's class are closures in its fields, so that they
 * can capture variables, be read as values, and escape with it.
 */
export function blankInstance(unit: Unit, node: ClassNode, isOpen = false): Expression {
  const lineage = lineageOf(unit, node);
  const builtin = lineage.find((each) => each.unit.file.builtin);
  const methods = methodsOf(lineage.filter((each) => !each.unit.file.builtin));
  const fields = Array.from(methods, ([name, routine]): FieldValue => [name, closure(routine)]);
  if (!builtin) return { kind: "object", fields, open: isOpen || lineage.at(-1)?.node.superClass != null };
  const shape = shapeOf(builtin);
  if (builtin.unit === unit) return { kind: "object", fields, shape };
  const unset = isOpen ? "unknown" : { constant: undefined };
  const subclass = cached(unit.shapes, node, (): Shape => {
    const own = new Set(lineage.filter((each) => !each.unit.file.builtin).flatMap(fieldsOf));
    return {
      ...shape,
      fieldDefault: (name) => (own.has(name) || !shape.onEscape ? unset : "untracked"),
      onEscape: shape.onEscape && escapingFields(own, shape.onEscape),
    };
  });
  return { kind: "object", fields, shape: subclass };
}

/** The fields that a class declares or assigns. */
function fieldsOf({ unit, node }: Class): string[] {
  return descendantsOf(node.body).flatMap((each) => {
    if (each.type === "PropertyDefinition") return unit.memberName(each);
    if (each.type === "TSParameterProperty") return "name" in each.parameter ? each.parameter.name : [];
    const target = each.type === "AssignmentExpression" ? each.left : undefined;
    const isOwn = target?.type === "MemberExpression" && target.object.type === "ThisExpression";
    return isOwn ? unit.fieldName(nameOf(target) ?? "") : [];
  });
}

/** The fields of an object with `onEscape` stay behind when it escapes, and those of a user's subclass must not. */
function escapingFields(names: ReadonlySet<string>, inherited: Routine): Routine {
  return glue({}, (site, self) =>
    sequence(
      [...names].map((name) => assign(field(self, name), callRuntime(site, "outside", "expose", field(self, name)))),
      call(site, closure(inherited), [], self),
    ),
  );
}

export function constructorOf(unit: Unit, node: ClassNode): Routine {
  const initialiser = initialiserOf(unit, node);
  return glue(initialiser, (site, _self, given) =>
    hold(blankInstance(unit, node), (instance) => {
      const initialise = evaluate({ ...call(site, closure(initialiser), [given], instance), spread: true });
      // A base class that cannot be seen may call any method at any time.
      const isExposed = lineageOf(unit, node).at(-1)?.node.superClass != null;
      return sequence(isExposed ? [initialise, escape(instance)] : [initialise], instance);
    }),
  );
}

export function constructorIn(node: ClassNode): FunctionNode | undefined {
  return node.body.body
    .map((member) => (member.type === "MethodDefinition" && member.kind === "constructor" ? member.value : undefined))
    .find((value): value is TSESTree.FunctionExpression => isFunction(value));
}

/** Runs the initialisers of the fields and the constructor on `this`. */
export function initialiserOf(unit: Unit, node: ClassNode): Routine {
  return cached(unit.bodies, node, () => {
    const written = constructorIn(node);
    const rest = temporary();
    const signature = written ? signatureOf(unit, written) : { parameters: [], rest };
    const self = receiverVariable(unit, node.body);
    const head = {
      name: givenName(node) ?? "class",
      place: unit.siteOf(node),
      nested: isNested(node),
      self,
      ...natureOf(unit),
    };
    return lazyRoutine({ ...head, ...signature }, () => {
      const context = contextOf(unit, node);
      const fields = node.superClass ? [] : initialiseFields(context, node);
      if (written?.body.type === "BlockStatement") {
        return [
          ...enterFunction(context, written, signature),
          ...fields,
          ...lowerStatements(context, written.body.body),
        ];
      }
      if (!node.superClass) return fields;
      const inherited = call(unit.siteOf(node.superClass), baseInitialiser(unit, node), [read(rest)], read(self));
      return [evaluate({ ...inherited, spread: true }), ...initialiseFields(context, node)];
    });
  });
}

function baseInitialiser(unit: Unit, node: ClassNode): Expression {
  const base = lineageOf(unit, node)[1];
  return closure(
    base ? initialiserOf(base.unit, base.node) : glue({}, (site, _self, given) => call(site, UNKNOWN, [given])),
  );
}

function initialiseFields(context: Context, node: ClassNode): Statement[] {
  const { unit } = context;
  const self = read(receiverVariable(unit, node.body));
  const properties = (constructorIn(node)?.params ?? []).flatMap((parameter) => {
    if (parameter.type !== "TSParameterProperty") return [];
    const name = parameter.parameter.type === "Identifier" ? parameter.parameter : parameter.parameter.left;
    return [assign(field(self, name.name), lowerExpression(context, name))];
  });
  const fields = node.body.body.flatMap((member) => {
    const isField = member.type === "PropertyDefinition" || member.type === "AccessorProperty";
    if (!isField || member.static || !member.value) return [];
    const name = unit.memberName(member);
    return [assign(field(self, name), lowerExpression(context, member.value))];
  });
  return [...properties, ...fields];
}

/** `super(...)` and `super.method(...)`. */
export function lowerSuperCall(context: Context, node: TSESTree.CallExpression, method?: string): Expression {
  const { unit } = context;
  const owner: Node | undefined = closest(node, isClass);
  const self = lowerThis(context, node);
  if (!isClass(owner)) return callWith(context, node, UNKNOWN, self);
  if (method !== undefined) {
    const inherited = methodsOf(lineageOf(unit, owner).slice(1)).get(unit.fieldName(method));
    return callWith(context, node, inherited ? closure(inherited) : UNKNOWN, self);
  }
  const inherited = callWith(context, node, baseInitialiser(unit, owner), self);
  return sequence([evaluate(inherited), ...initialiseFields(context, owner)], self);
}
