import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { classAt, type FunctionNode, isFunction } from "../source/syntax.js";
import { nameOf as memberName, pathOf } from "../source/tree.js";
import { endingsOf, type Knowledge } from "./completion.js";
import { variableOf } from "./names.js";
import { returnsOf } from "./statements.js";
import { WrittenTypes } from "./written-types.js";

const GLOBAL_EXIT = /^(?:globalThis\.)?(?:process\.(?:exit|abort)|Deno\.exit)$/;
/** The globals that are known to return. One from an ambient declaration might not. */
const GLOBAL_FUNCTION =
  /^(?:console|Object|Reflect|JSON|Math|Promise|process|window|document|(?:set|clear)(?:Timeout|Interval|Immediate)|queueMicrotask|alert|fetch)\b/;
const VOID_GLOBAL = /^(?:console\.\w+|clear(?:Timeout|Interval|Immediate)|queueMicrotask|process\.nextTick|alert)$/;
/** How many helpers deep a failure is looked for. */
const MAX_CALL_DEPTH = 4;

/** What one file tells about its calls and switches, with no type information. */
export class LocalKnowledge implements Knowledge {
  readonly types: WrittenTypes;
  private readonly returning = new Map<FunctionNode, boolean | undefined>();
  private depth = 0;

  constructor(
    private readonly sourceCode: TSESLint.SourceCode,
    private readonly isTypeScript: boolean,
  ) {
    this.types = new WrittenTypes(sourceCode);
  }

  /** Whether the declared result of a function, awaited if it is async, is known to exclude `undefined`. */
  needsValue(fn: FunctionNode): boolean {
    const result = this.resultOf(fn);
    return result !== undefined && this.types.excludesUndefined(result);
  }

  resultOf({ async, returnType }: FunctionNode): TSESTree.TypeNode | undefined {
    return async && returnType ? this.types.awaited(returnType.typeAnnotation) : returnType?.typeAnnotation;
  }

  returns(node: TSESTree.CallExpression | TSESTree.AwaitExpression): boolean | undefined {
    const call = node.type === "AwaitExpression" ? node.argument : node;
    if (call.type !== "CallExpression") return true;
    const fn = this.functionOf(call.callee);
    const isKnown = fn !== undefined && fn.returnType?.typeAnnotation.type !== "TSTypePredicate";
    // As in `assert(false)`.
    const [first] = call.arguments;
    if (!isKnown && first?.type === "Literal" && first.value === false && this.otherCalleeReturns(call.callee) !== true)
      return false;
    if (fn === call.callee && !fn.async && !fn.generator && fn.body.type === "BlockStatement")
      return this.canEnd(fn.body);
    if (fn) return fn.generator || (fn.async && call === node) || this.functionReturns(fn);
    // Nobody awaits a call in order to fail.
    return call !== node || this.otherCalleeReturns(call.callee);
  }

  isExhaustive({ discriminant, cases }: TSESTree.SwitchStatement): boolean | undefined {
    if (discriminant.type === "Literal")
      return cases.some(({ test }) => test?.type === "Literal" && test.value === discriminant.value);
    const path = discriminant.type === "MemberExpression" && !discriminant.computed ? discriminant : undefined;
    const root = path?.object ?? discriminant;
    const variable = root.type === "Identifier" ? variableOf(this.sourceCode, root) : undefined;
    const [definition] = variable?.defs ?? [];
    if (!variable || definition?.name.type !== "Identifier") return undefined;
    const isParameter = isFunction(definition.node);
    const written = definition.name.typeAnnotation?.typeAnnotation;
    if (!written) return isParameter && !this.isTypeScript ? false : undefined;

    const owners = this.types.alternativesOf(written);
    const property = path?.property.type === "Identifier" ? path.property.name : undefined;
    const types = property === undefined ? [written] : owners.map((owner) => this.types.propertyOf(owner, property));
    if (!types.every((type) => type !== undefined)) return undefined;
    const hasDefault = definition.name.parent.type === "AssignmentPattern" && property === undefined;
    const alternatives = types
      .flatMap((type) => this.types.alternativesOf(type))
      .filter(({ type }) => !hasDefault || type !== "TSUndefinedKeyword");
    // An earlier test or assignment may have ruled some values out.
    const untouched = variable.references.every(({ identifier }) => !mayNarrow(identifier, discriminant));
    if (alternatives.every(isOpenEnded) && untouched) return false;
    if (!isParameter || !untouched) return undefined;

    const handled = cases.map(({ test }) => (test ? this.valueOf(test) : undefined));
    if (handled.includes(undefined)) return undefined;
    if (definition.name.optional && property === undefined && !handled.includes("undefined")) return false;
    return alternatives.some(
      (type) => isOpenEnded(type) || this.valuesOf(type).some((value) => !handled.includes(value)),
    )
      ? false
      : undefined;
  }

  /** Whether an expression is a call that is known to give nothing, so that returning it is a way to leave. */
  givesNothing(node: TSESTree.Expression, seen = new Set<FunctionNode>()): boolean {
    if (node.type === "Identifier") return node.name === "undefined";
    if (node.type === "UnaryExpression") return node.operator === "void";
    const call = node.type === "AwaitExpression" ? node.argument : node;
    if (call.type !== "CallExpression") return false;
    const fn = this.functionOf(call.callee);
    if (!fn) return this.isDeclaredVoid(call.callee);
    if (fn.generator || seen.has(fn)) return !fn.generator;
    seen.add(fn);
    if (fn.returnType) return isVoid(this.resultOf(fn));
    const results = fn.body.type === "BlockStatement" ? returnsOf(fn).map(({ argument }) => argument) : [fn.body];
    return results.every((result) => !result || this.givesNothing(result, seen));
  }

  private isDeclaredVoid(callee: TSESTree.Expression): boolean {
    if (callee.type !== "Identifier") return VOID_GLOBAL.test(this.globalPathOf(callee) ?? "");
    const definition = variableOf(this.sourceCode, callee)?.defs[0];
    if (!definition) return VOID_GLOBAL.test(callee.name);
    const written = definition.name.type === "Identifier" ? definition.name.typeAnnotation?.typeAnnotation : undefined;
    const type: TSESTree.Node | undefined = written ? this.types.alternativesOf(written).at(0) : definition.node;
    return (
      (type?.type === "TSFunctionType" || type?.type === "TSDeclareFunction") && isVoid(type.returnType?.typeAnnotation)
    );
  }

  private globalPathOf(callee: TSESTree.Expression): string | undefined {
    let root = callee;
    while (root.type === "MemberExpression") root = root.object;
    return root.type === "Identifier" && !variableOf(this.sourceCode, root) ? pathOf(callee) : undefined;
  }

  private canEnd(body: TSESTree.BlockStatement): boolean {
    const endings = endingsOf(body.body, this);
    return endings.end || endings.return;
  }

  /** A key for the value of a case: `"a"`, `1`. A member of an enum has the key of its value. */
  private valueOf(node: TSESTree.Node): string | undefined {
    if (node.type === "Literal") return keyOf(node.value);
    if (node.type === "Identifier") return node.name === "undefined" ? node.name : undefined;
    if (node.type !== "MemberExpression" || node.computed || node.object.type !== "Identifier") return undefined;
    const declaration = variableOf(this.sourceCode, node.object)?.defs[0]?.node;
    return declaration?.type === "TSEnumDeclaration" ? membersOf(declaration).get(node.property.name) : undefined;
  }

  /** The values that a type is known to have. */
  private valuesOf(type: TSESTree.TypeNode): string[] {
    if (type.type === "TSLiteralType") return [this.valueOf(type.literal) ?? []].flat();
    if (type.type === "TSBooleanKeyword") return ["true", "false"];
    if (type.type === "TSNullKeyword") return ["null"];
    if (type.type === "TSUndefinedKeyword") return ["undefined"];
    const declaration = this.types.declarationOf(type);
    return declaration?.type === "TSEnumDeclaration" ? [...membersOf(declaration).values()] : [];
  }

  private functionOf(callee: TSESTree.Expression): FunctionNode | undefined {
    if (isFunction(callee)) return callee;
    if (callee.type === "Identifier") {
      const node = variableOf(this.sourceCode, callee)?.defs.at(-1);
      if (node?.node.type === "FunctionDeclaration" && node.node.id === node.name) return node.node;
      const value =
        node?.node.type === "VariableDeclarator" && !node.node.id.typeAnnotation ? node.node.init : undefined;
      return value && isFunction(value) ? value : undefined;
    }
    if (callee.type !== "MemberExpression" || callee.object.type !== "ThisExpression") return undefined;
    const name = memberName(callee);
    for (const member of classAt(callee)?.body ?? []) {
      const isNamed = name !== undefined && "key" in member && memberName(member) === name;
      if (isNamed && member.value && isFunction(member.value)) return member.value;
    }
    return undefined;
  }

  private functionReturns(fn: FunctionNode): boolean | undefined {
    const result = this.resultOf(fn);
    if (result && this.types.alternativesOf(result).every(({ type }) => type === "TSNeverKeyword")) return false;
    if (fn.returnType?.typeAnnotation.type === "TSTypePredicate") return undefined;
    if (fn.returnType || fn.body.type !== "BlockStatement") return true;
    if (this.returning.has(fn) || this.depth >= MAX_CALL_DEPTH) return this.returning.get(fn);
    this.returning.set(fn, undefined);
    this.depth++;
    this.returning.set(fn, this.canEnd(fn.body) || undefined);
    this.depth--;
    return this.returning.get(fn);
  }

  /** As for the compiler, a call can fail for good only through a dotted name whose type is declared. */
  private otherCalleeReturns(callee: TSESTree.Expression): boolean | undefined {
    let root = callee;
    while (root.type === "MemberExpression" && !root.computed) root = root.object;
    if (root.type === "ThisExpression" || root.type === "Super") return undefined;
    if (root.type !== "Identifier") return true;
    const definition = variableOf(this.sourceCode, root)?.defs[0];
    if (!definition) {
      const name = pathOf(callee) ?? "";
      return GLOBAL_EXIT.test(name) ? false : GLOBAL_FUNCTION.test(name) || undefined;
    }
    const written = definition.name.type === "Identifier" ? definition.name.typeAnnotation?.typeAnnotation : undefined;
    const signature = written ?? definition.node;
    const isSignature =
      root === callee && (signature.type === "TSDeclareFunction" || signature.type === "TSFunctionType");
    if (isSignature && signature.returnType?.typeAnnotation.type === "TSNeverKeyword") return false;
    if (written) return this.types.alternativesOf(written).every((type) => this.isHarmless(type)) || undefined;
    const value = definition.node.type === "VariableDeclarator" ? definition.node.init : undefined;
    return value?.type === "ArrayExpression" || value?.type === "NewExpression" || undefined;
  }

  /** Neither it nor its methods can be `never`. */
  private isHarmless(type: TSESTree.TypeNode): boolean {
    if (type.type === "TSFunctionType") return type.returnType?.typeAnnotation.type === "TSVoidKeyword";
    return type.type === "TSArrayType" || this.types.isGlobalObject(type);
  }
}

function keyOf(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

/** The keys of an enum's values, by name. Members that are computed, and those that count on from them, are left out. */
function membersOf({ body }: TSESTree.TSEnumDeclaration): Map<string, string> {
  const members = new Map<string, string>();
  let previous: unknown = -1;
  for (const { id, initializer } of body.members) {
    const next: unknown = typeof previous === "number" ? previous + 1 : undefined;
    previous = initializer ? (initializer.type === "Literal" ? initializer.value : undefined) : next;
    if (previous !== undefined && id.type === "Identifier") members.set(id.name, keyOf(previous));
  }
  return members;
}

function isVoid(type: TSESTree.TypeNode | undefined): boolean {
  return type?.type === "TSVoidKeyword" || type?.type === "TSUndefinedKeyword" || type?.type === "TSNeverKeyword";
}

function isOpenEnded({ type }: TSESTree.TypeNode): boolean {
  return ["TSStringKeyword", "TSNumberKeyword", "TSBigIntKeyword", "TSAnyKeyword", "TSUnknownKeyword"].includes(type);
}

/** Passing a value to `console` is the one use that surely tells nothing about it. */
function mayNarrow(mention: TSESTree.Node, discriminant: TSESTree.Node): boolean {
  if (mention.range[0] >= discriminant.range[0]) return false;
  const call = mention.parent?.type === "CallExpression" ? mention.parent.callee : undefined;
  return !(call?.type === "MemberExpression" && call.object.type === "Identifier" && call.object.name === "console");
}
