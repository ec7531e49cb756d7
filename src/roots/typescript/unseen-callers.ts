import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression, FieldValue } from "../../model/expression.js";
import type { Routine } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import type { Operation } from "../../typescript/libraries/library.js";
import {
  type ClassNode,
  descendantsOf,
  type FunctionNode,
  isCall,
  nameOf,
  type Node,
} from "../../typescript/source/tree.js";
import {
  call,
  closure,
  constant,
  declare,
  evaluate,
  lazyRoutine,
  read,
  temporary,
  UNKNOWN,
} from "../../typescript/lower/build.js";
import type { EntryPoints } from "./entry-points.js";
import { asMember } from "./runnables.js";
import { constructorIn } from "../../typescript/lower/classes.js";
import { makerOfType } from "../../typescript/lower/imported.js";
import { ClassOutline, construct, shareFields } from "./instances.js";
import { bodyOf, entryOf, givenParameters, isAwaitable, isNested } from "../../typescript/lower/routines.js";
import { callRuntime } from "../../typescript/lower/runtime.js";
import { subjectOf } from "../../typescript/lower/sites.js";
import type { Unit } from "../../typescript/lower/unit.js";

export interface Surroundings {
  /** The class to make an instance of, when there is no method to tell it from. */
  readonly owner?: ClassNode;
  readonly before?: () => Statement[];
  readonly after?: () => Statement[];
}

export function performs(unit: Unit, code: Node, ...operations: Operation[]): boolean {
  return descendantsOf(code).some((node) => isCall(node) && unit.imports.spellingsOf(node, ...operations).length > 0);
}

/** Calls some functions as unseen callers would, each some time after the last. Methods share one new instance. */
export function routineCalling(
  unit: Unit,
  entryPoints: EntryPoints,
  functions: readonly FunctionNode[],
  surroundings: Surroundings = {},
): Routine {
  const [first] = functions;
  const { owner = first && asMember(first)?.owner, before, after } = surroundings;
  const head = {
    name: first && bodyOf(unit, first).name,
    place: unit.siteOf(first ?? owner ?? unit.program),
    nested: (owner ? [owner] : functions).some(isNested),
    parameters: [],
  };
  return lazyRoutine(head, () => {
    const instance = temporary();
    const outline = owner && new ClassOutline(owner);
    const running = functions.flatMap((node) => asMember(node)?.name ?? []);
    const receiver = outline
      ? [
          ...construct(unit, outline, instance, argumentsFor(unit, constructorIn(outline.node))),
          shareFields(unit, outline, instance, running),
        ]
      : [declare(instance, UNKNOWN)];
    const calls = functions.flatMap((node) => [
      ...(node === first && !surroundings.owner ? [] : [evaluate(callRuntime(unit.siteOf(node), "roots", "later"))]),
      callAsEntry(unit, entryPoints, node, read(instance)),
    ]);
    return [...(before?.() ?? []), ...receiver, ...calls, ...(after?.() ?? [])];
  });
}

function callAsEntry(unit: Unit, entryPoints: EntryPoints, node: FunctionNode, self: Expression): Statement {
  const site = unit.siteOf(node.id ?? node);
  const field = node.type === "ArrowFunctionExpression" ? asMember(node) : undefined;
  const routine = isAwaitable(node) ? bodyOf(unit, node) : entryOf(unit, node);
  const callee = field ? ({ kind: "method", name: unit.fieldName(field.name) } as const) : closure(routine);
  const closes = entryPoints.reachedFrom(node).some((code) => performs(unit, code, "close"));
  return evaluate(
    callRuntime(site, "roots", "takeResult", call(site, callee, argumentsFor(unit, node), self), constant(closes)),
  );
}

/** Unknown values, but for the parameters whose type says that they are channels. */
function argumentsFor(unit: Unit, node: FunctionNode | undefined): Expression[] {
  const valueOf = (declaration: Node): Expression => {
    const type = unit.imports.channelTypeOf(declaration);
    const site = {
      ...unit.siteOf(declaration),
      ...subjectOf(unit, "key" in declaration ? declaration.key : declaration),
    };
    return type ? callRuntime(site, "roots", "foreign", call(site, makerOfType(type), [])) : UNKNOWN;
  };
  return givenParameters(node?.params ?? []).map((parameter) => {
    const fields = channelOptionsOf(unit, parameter).map((option): FieldValue => [
      nameOf(option) ?? "",
      valueOf(option),
    ]);
    return fields.length > 0 ? { kind: "object", fields, open: true } : valueOf(parameter);
  });
}

/** As in `({ controller }: { controller: ReadableStreamDefaultController })`. */
function channelOptionsOf({ imports }: Unit, parameter: Node): TSESTree.TSPropertySignature[] {
  const type =
    parameter.type === "Identifier" || parameter.type === "ObjectPattern"
      ? parameter.typeAnnotation?.typeAnnotation
      : undefined;
  const members = type?.type === "TSTypeLiteral" ? type.members : [];
  return members
    .filter((member) => member.type === "TSPropertySignature")
    .filter((member) => imports.channelTypeOf(member));
}

export function channelParametersOf(unit: Unit, node: FunctionNode): Node[] {
  return node.params.filter((each) => unit.imports.channelTypeOf(each) ?? channelOptionsOf(unit, each).length > 0);
}
