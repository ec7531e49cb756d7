import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression } from "../../model/expression.js";
import type { Root } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import type { Operation } from "../libraries/library.js";
import {
  type CallNode,
  calleeName,
  type ClassNode,
  descendantsOf,
  encloses,
  type FunctionNode,
  isCall,
  isClass,
  isFunction,
  nameOf,
  type Node,
  receiverOf,
} from "../source/tree.js";
import { call, closure, constant, declare, escape, evaluate, lazyRoutine, read, temporary, UNKNOWN } from "./build.js";
import { asMember, type Callers, type Runnable } from "./callers.js";
import { constructorIn } from "./classes.js";
import { isTestFile } from "./conventions.js";
import { lowerExpression } from "./expressions.js";
import { makerOfType } from "./imported.js";
import { ClassOutline, construct, shareFields } from "./instances.js";
import { isPassive, isPrefilled } from "./makes.js";
import { bind } from "./patterns.js";
import { bodyOf, entryOf, isAwaitable, isNested } from "./routines.js";
import { callRuntime } from "./runtime.js";
import { subjectOf } from "./sites.js";
import { lowerStatements } from "./statements.js";
import { contextOf, type Unit } from "./unit.js";
import { receiveUsage } from "./usage.js";
import { isTopLevel } from "./variables.js";

/** Where runs start: wherever unseen code can enter, on the way to a channel's making or with one as an argument. */
export function rootsOf(unit: Unit, nodes: readonly Node[], callers: Callers): Root[] {
  const calls = nodes.filter(isCall);
  const readsPastEnd = calls.some((node) => receiveUsage(unit, node).unchecked);
  const makes = calls.filter((node) => makesChannel(unit, node) && (readsPastEnd || !isPrefilled(unit, node)));
  const makers = new Set(makes.map((node) => callers.ownerOf(node)));
  const typed = nodes.filter(isFunction).filter((node) => operatesOnParameter(unit, node));
  const entries = new Set([...callers.entriesInto(makers), ...typed.map((node) => callers.ownerOf(node.body))]);
  const roots = [...entries].flatMap((entry) => {
    if (entry.type === "Program") return [moduleRoot(unit)];
    return isClass(entry) ? classRoots(unit, entry) : [rootCalling(unit, [entry])];
  });
  if (isTestFile(unit, calls)) return roots.map(asTest);
  return [...roots, ...[...makers].flatMap((maker) => broadcastRoots(unit, callers, maker))];
}

/** A test knows what the code that it calls will do, so nothing there counts as ordinary: no cancel and no failure. */
function asTest({ kind, routine }: Root): Root {
  const { name, place, nested = false } = routine;
  const head = { ...(name !== undefined && { name }), place, nested, parameters: [] };
  return {
    kind: kind === "main" ? kind : "test",
    routine: lazyRoutine(head, () => [evaluate(callRuntime(place, "outside", "noteTest")), ...routine.body]),
  };
}

/** A maker may also be passed on, as in a saga's `call(channel)`. */
function makesChannel(unit: Unit, node: CallNode): boolean {
  const library = unit.imports.libraryMadeBy(node);
  if (library) return !isPassive(unit, node, library);
  return node.arguments[0] !== undefined && unit.imports.libraryOfMaker(node.arguments[0]) !== undefined;
}

function performs(unit: Unit, code: Node, ...operations: Operation[]): boolean {
  return descendantsOf(code).some((node) => isCall(node) && unit.imports.spellingsOf(node, ...operations).length > 0);
}

function operatesOnParameter(unit: Unit, node: FunctionNode): boolean {
  const isTyped = node.params.some((parameter) => unit.imports.channelTypeOf(parameter));
  return isTyped && performs(unit, node.body, "send", "close", "receive", "next");
}

function argumentsFor(unit: Unit, node: FunctionNode | undefined): Expression[] {
  const parameters = (node?.params ?? []).filter((each) => each.type !== "Identifier" || each.name !== "this");
  return parameters.map((parameter) => {
    const type = unit.imports.channelTypeOf(parameter);
    if (!type) return UNKNOWN;
    const site = {
      ...unit.siteOf(parameter),
      ...subjectOf(unit, "parameter" in parameter ? parameter.parameter : parameter),
    };
    return callRuntime(site, "roots", "foreign", call(site, makerOfType(type), []));
  });
}

function moduleRoot(unit: Unit): Root {
  const { program } = unit;
  const routine = lazyRoutine({ name: "the module", place: unit.siteOf(program), parameters: [] }, () => {
    const context = contextOf(unit, program);
    const exported = program.body.flatMap((statement) => exportedBy(unit, statement));
    return [
      ...lowerStatements(context, program.body),
      ...exported.map((node) => escape(lowerExpression(context, node))),
    ];
  });
  return { kind: "main", routine };
}

function exportedBy({ names, program }: Unit, statement: TSESTree.ProgramStatement): readonly Node[] {
  if (statement.type === "ExportDefaultDeclaration") {
    return statement.declaration.type.endsWith("Declaration") ? [statement.declaration] : [];
  }
  if (statement.type !== "ExportNamedDeclaration" || statement.source) return [];
  if (!statement.declaration) return statement.specifiers.map(({ local }) => local);
  const identifiers = names.declaredIn(program).flatMap((binding) => binding.identifiers.slice(0, 1));
  return identifiers.filter((identifier) => encloses(statement, identifier));
}

/** An instance is made and left to work; or it is made, and one of the methods that may end a channel is called. */
function classRoots(unit: Unit, node: ClassNode): Root[] {
  const outline = new ClassOutline(node);
  const methods = outline.publicMethods.map((name) => outline.codeOf(name)).filter(isFunction);
  const operating = methods.filter(
    (method) => asMember(method) && outline.reachedFrom([method]).some((code) => performs(unit, code, "close")),
  );
  return [rootCalling(unit, [], node), ...operating.map((method) => rootCalling(unit, [method]))];
}

/** Calls some functions as unseen callers would, each some time after the last. Methods share one new instance. */
function rootCalling(
  unit: Unit,
  functions: readonly FunctionNode[],
  owner = functions[0] && asMember(functions[0])?.owner,
  around: (calls: Statement[]) => Statement[] = (calls) => calls,
): Root {
  const subject = functions[0] ?? owner ?? unit.program;
  const name = functions[0] && bodyOf(unit, functions[0]).name;
  const nested = [...functions, ...(owner ? [owner] : [])].some(isNested);
  const routine = lazyRoutine(
    { ...(name !== undefined && { name }), place: unit.siteOf(subject), nested, parameters: [] },
    () => {
      const instance = temporary();
      const calls = functions.flatMap((node, index) => {
        const wait = index > 0 ? [evaluate(callRuntime(unit.siteOf(node), "roots", "later"))] : [];
        return [...wait, callAsEntry(unit, node, read(instance))];
      });
      if (!owner) return around([declare(instance, UNKNOWN), ...calls]);
      const outline = new ClassOutline(owner);
      const running = functions.flatMap((node) => asMember(node)?.name ?? []);
      const made = construct(unit, outline, instance, argumentsFor(unit, constructorIn(owner)));
      return around([...made, shareFields(unit, outline, instance, running), ...calls]);
    },
  );
  return { kind: "function", routine };
}

function callAsEntry(unit: Unit, node: FunctionNode, self: Expression): Statement {
  const site = unit.siteOf(node.id ?? node);
  const member = asMember(node);
  const isField = member && node.type === "ArrowFunctionExpression";
  const routine = isAwaitable(node) ? bodyOf(unit, node) : entryOf(unit, node);
  const callee = isField ? ({ kind: "method", name: unit.fieldName(member.name) } as const) : closure(routine);
  const result = call(site, callee, argumentsFor(unit, node), self);
  const code = member ? new ClassOutline(member.owner).reachedFrom([node]) : [node];
  return evaluate(
    callRuntime(site, "roots", "takeResult", result, constant(code.some((each) => performs(unit, each, "close")))),
  );
}

/**
 * One function opens a stream and keeps its controller in a shared collection, and another sends to all that are in
 * it. Callers may use the second at any time, so also after the stream's consumer has left.
 */
function broadcastRoots(unit: Unit, callers: Callers, maker: Runnable): Root[] {
  if (!isFunction(maker)) return [];
  const collections = descendantsOf(maker).flatMap((node) => {
    const receiver = isCall(node) && /^(?:add|set|push)$/.test(calleeName(node) ?? "") ? receiverOf(node) : undefined;
    return receiver ? (sharedCollection(unit, callers, receiver) ?? []) : [];
  });
  const [opener] = callers.entriesInto([maker]).filter(isFunction);
  const [collection] = collections;
  if (!opener || !collection) return [];
  const senders = collection.uses
    .map((use) => callers.ownerOf(use))
    .filter((user) => !encloses(maker, user) && performs(unit, user, "send"));
  return callers
    .entriesInto(senders.filter(isFunction))
    .filter(isFunction)
    .filter((sender) => !encloses(opener, sender) && asMember(sender)?.owner === asMember(opener)?.owner)
    .map((sender) => {
      const { name, initial } = collection;
      if (!initial) return rootCalling(unit, [opener, sender], undefined, (calls) => [...calls, { kind: "halt" }]);
      const { routine } = rootCalling(unit, [opener, sender], undefined, (calls) => {
        const context = contextOf(unit, initial);
        return [...bind(context, name, lowerExpression(context, initial)), ...calls, { kind: "halt" }];
      });
      return { kind: "main", routine };
    });
}

interface Collection {
  readonly name: Node;
  /** Absent for a field, which the constructor sets. */
  readonly initial?: Node;
  readonly uses: readonly Node[];
}

function sharedCollection({ names }: Unit, callers: Callers, name: Node): Collection | undefined {
  if (name.type === "MemberExpression" && name.object.type === "ThisExpression") {
    return { name, uses: callers.mentionsOf(nameOf(name) ?? "") };
  }
  const [binding, initial] = [names.bindingOf(name), names.definitionOf(name)];
  const isEmpty = initial?.type === "ArrayExpression" || initial?.type === "NewExpression";
  return binding && isTopLevel(binding) && isEmpty ? { name, initial, uses: names.usesOf(binding) } : undefined;
}
