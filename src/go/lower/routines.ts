import type { Expression } from "../../model/expression.js";
import type { Place } from "../../model/place.js";
import type { Routine, Variable } from "../../model/program.js";
import type { Label, Statement } from "../../model/statement.js";
import type { BlockStmt, FieldList, FuncDecl, FuncLit } from "../syntax/ast.js";
import { walk } from "../syntax/walk.js";
import { lazy, Table } from "../types/cache.js";
import type { FileScope, FunctionEntity, Type } from "../types/index.js";
import { isExported, typeDenotedBy, underlying } from "../types/index.js";
import { qualifiedName } from "../types/scope.js";
import { assign, closure, declare, read, UNKNOWN_VALUE } from "./build.js";
import { placeOf } from "./context.js";
import { deferredCallsIn, mayRecover } from "./deferred.js";
import { lowerStatements } from "./statements.js";
import { prologueOfTest } from "./tests.js";
import { copyOf, zeroOf } from "./values.js";
import { variableOf } from "./variables.js";

interface Slot {
  readonly variable: Variable;
  readonly type: Type;
}

const routines = new Table<FileScope, FuncDecl | FuncLit, Routine>();

/** `undefined` for a function with no body, which is written in assembly or linked from elsewhere. */
export function routineOf(entity: FunctionEntity): Routine | undefined {
  const { scope, decl } = entity;
  const { body } = decl;
  return body && routines.get(scope, decl, () => new LazyRoutine(scope, decl, body, qualifiedName(entity), 0));
}

export function functionValue(entity: FunctionEntity): Expression {
  const routine = routineOf(entity);
  return routine ? closure(routine) : { ...UNKNOWN_VALUE, present: true };
}

/** `depth` is how deep the literal lies, since whoever reads a routine also reads those nested in it. */
export function routineOfLiteral(scope: FileScope, literal: FuncLit, depth: number): Routine {
  return routines.get(scope, literal, () => new LazyRoutine(scope, literal, literal.body, undefined, depth));
}

/** Even its parameters wait until they are needed, since naming them resolves the whole function. */
class LazyRoutine implements Routine {
  readonly place: Place;
  readonly nested: boolean;
  readonly exported: boolean;
  #header: Header | undefined;
  #body: readonly Statement[] | undefined;

  constructor(
    private readonly scope: FileScope,
    private readonly node: FuncDecl | FuncLit,
    private readonly block: BlockStmt,
    readonly name: string | undefined,
    private readonly depth: number,
  ) {
    this.place = placeOf(scope, node);
    this.nested = node.type === "FuncLit";
    this.exported = node.type === "FuncDecl" && isExported(node.name.name);
  }

  get self(): Variable | undefined {
    return this.header.receiver?.variable;
  }

  get parameters(): readonly Variable[] {
    return this.header.parameters;
  }

  get rest(): Variable | undefined {
    return this.header.rest;
  }

  get result(): Expression | undefined {
    return this.header.result;
  }

  get body(): readonly Statement[] {
    return (this.#body ??= this.lower());
  }

  private get header(): Header {
    return (this.#header ??= headerOf(this.scope, this.node, this.block));
  }

  private lower(): Statement[] {
    const { scope, block, name, place, depth } = this;
    const { receiver, results, returnsLate } = this.header;
    const variables = results.map(({ variable }) => variable);
    const owner = { name, place, results: variables, returnsLate, gotoLabels: lazy(() => gotoLabelsIn(block)) };
    return [
      ...prologueOfTest(scope, this.node, this.parameters),
      ...(receiver ? copyReceiver(receiver) : []),
      ...results.map(({ variable, type }) => declare(variable, zeroOf(type))),
      ...lowerStatements({ scope, function: owner, breakables: [], depth }, block.list),
    ];
  }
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
  const deferred = resultFields ? deferredCallsIn(block) : [];
  const areNamed = resultFields?.list.some(({ names }) => names.length > 0) === true;
  // After a recovered panic a function gives zero values, which takes variables to hold them.
  const returnsLate = deferred.some((call) => areNamed || mayRecover(scope, call));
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
