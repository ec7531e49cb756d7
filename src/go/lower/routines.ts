import type { Expression } from "../../model/expression.js";
import type { Routine, Variable } from "../../model/program.js";
import type { Label, Statement } from "../../model/statement.js";
import type { BlockStmt, FieldList, FuncDecl, FuncLit } from "../syntax/ast.js";
import { walk } from "../syntax/walk.js";
import type { FileScope, FunctionEntity, Type } from "../types/index.js";
import { isExported, typeDenotedBy, underlying } from "../types/index.js";
import { qualifiedName } from "../types/scope.js";
import { assign, closure, declare, lazy, memoize, read, UNKNOWN_VALUE } from "./build.js";
import { placeOf, sourceOf } from "./context.js";
import { lowerStatements } from "./statements.js";
import { copyOf, zeroOf } from "./values.js";
import { variableOf } from "./variables.js";

interface Slot {
  readonly variable: Variable;
  readonly type: Type;
}

/** `undefined` for a function with no body, which is written in assembly or linked from elsewhere. */
export const routineOf = memoize((entity: FunctionEntity): Routine | undefined => {
  const { scope, decl } = entity;
  return decl.body && makeRoutine(scope, decl, decl.body, qualifiedName(entity), 0);
});

export function functionValue(entity: FunctionEntity): Expression {
  const routine = routineOf(entity);
  return routine ? closure(routine) : { ...UNKNOWN_VALUE, present: true };
}

const literalsOf = memoize((_scope: FileScope) => new Map<FuncLit, Routine>());

/** `depth` is how deep the literal lies, since whoever reads a routine also reads those nested in it. */
export function routineOfLiteral(scope: FileScope, literal: FuncLit, depth: number): Routine {
  const routines = literalsOf(scope);
  let routine = routines.get(literal);
  if (!routine) {
    routine = makeRoutine(scope, literal, literal.body, undefined, depth);
    routines.set(literal, routine);
  }
  return routine;
}

function makeRoutine(
  scope: FileScope,
  node: FuncDecl | FuncLit,
  block: BlockStmt,
  name: string | undefined,
  depth: number,
): Routine {
  const place = placeOf(scope, node);
  // Even the parameters wait until they are needed, since naming them resolves the whole function.
  const header = lazy(() => headerOf(scope, node, block));
  const body = lazy((): Statement[] => {
    const { receiver, results, returnsLate } = header();
    const variables = results.map(({ variable }) => variable);
    const owner = { name, place, results: variables, returnsLate, gotoLabels: lazy(() => gotoLabelsIn(block)) };
    return [
      ...(receiver ? copyReceiver(receiver) : []),
      ...results.map(({ variable, type }) => declare(variable, zeroOf(type))),
      ...lowerStatements({ scope, function: owner, breakables: [], depth }, block.list),
    ];
  });
  return {
    name,
    place,
    nested: node.type === "FuncLit",
    exported: node.type === "FuncDecl" && isExported(node.name.name),
    get self() {
      return header().receiver?.variable;
    },
    get parameters() {
      return header().parameters;
    },
    get rest() {
      return header().rest;
    },
    get result() {
      return header().result;
    },
    get body() {
      return body();
    },
  };
}

interface Header extends Pick<Routine, "parameters" | "rest" | "result"> {
  readonly receiver: Slot | undefined;
  readonly results: readonly Slot[];
  readonly returnsLate: boolean;
}

function headerOf(scope: FileScope, node: FuncDecl | FuncLit, block: BlockStmt): Header {
  const { params, results: resultFields } = node.typeExpr;
  const [receiver] = node.type === "FuncDecl" ? slotsOf(scope, node.recv) : [];
  const parameters = slotsOf(scope, params).map(({ variable }) => variable);
  const rest = params.list.at(-1)?.typeExpr.type === "Ellipsis" ? parameters.pop() : undefined;
  const text = resultFields ? sourceOf(scope, block) : "";
  const areNamed = resultFields?.list.some(({ names }) => names.length > 0) === true;
  // After a recovered panic a function gives zero values, which takes variables to hold them.
  const returnsLate = text.includes("defer") && (areNamed || /recover/i.test(text));
  const results = areNamed || returnsLate ? slotsOf(scope, resultFields) : [];
  const result = returnsLate ? packResults(results.map(({ variable }) => read(variable))) : undefined;
  return { receiver, parameters, rest, results, returnsLate, result };
}

export function packResults(values: readonly Expression[]): Expression | undefined {
  return values.length > 1 ? { kind: "list", items: values } : values[0];
}

function slotsOf(scope: FileScope, fields: FieldList | undefined): Slot[] {
  return (fields?.list ?? []).flatMap(({ names, typeExpr }) => {
    const type = typeDenotedBy(scope, typeExpr);
    if (names.length === 0) return [{ variable: { name: "_" }, type }];
    return names.map((ident) => {
      const entity = scope.entityOf(ident);
      return { variable: entity?.kind === "variable" ? variableOf(entity) : { name: ident.name }, type };
    });
  });
}

/** Callers copy the other arguments, but one that goes through an interface cannot know to copy the receiver. */
function copyReceiver({ variable, type }: Slot): Statement[] {
  const structure = underlying(type);
  if (variable.name === "_" || structure.kind !== "struct" || structure.fields.length === 0) return [];
  return [assign(read(variable), copyOf(read(variable), type))];
}

function gotoLabelsIn(block: BlockStmt): Map<string, Label> {
  const declared = new Set<string>();
  const targets: string[] = [];
  walk(block, (node) => {
    if (node.type === "LabeledStmt") declared.add(node.label.name);
    else if (node.type === "BranchStmt" && node.tok === "goto" && node.label) targets.push(node.label.name);
    return node.type !== "FuncLit";
  });
  return new Map(targets.filter((name) => declared.has(name)).map((name) => [name, { name }]));
}
