import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { classAt, type FunctionNode, isFunction } from "../source/syntax.js";
import { endingsOf, type Knowledge } from "./completion.js";
import { variableOf } from "./names.js";
import { WrittenTypes } from "./written-types.js";

const GLOBAL_EXIT = /^(?:globalThis\.)?(?:process\.(?:exit|abort)|Deno\.exit)$/;
/** The globals that are known to return. One from an ambient declaration might not. */
const GLOBAL_FUNCTION =
  /^(?:console|Object|Reflect|JSON|Math|Promise|process|window|document|(?:set|clear)(?:Timeout|Interval|Immediate)|queueMicrotask|alert|fetch)\b/;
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
    if (fn) return fn.generator || (fn.async && call === node) || this.functionReturns(fn);
    // Nobody awaits a call in order to fail.
    return call !== node || this.otherCalleeReturns(call.callee);
  }

  isExhaustive({ discriminant, cases }: TSESTree.SwitchStatement): boolean | undefined {
    if (discriminant.type === "Literal") return false;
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
    const alternatives = types.flatMap((type) => this.types.alternativesOf(type));
    // An earlier test or assignment may have ruled some values out.
    const untouched = variable.references.every(({ identifier }) => !mayNarrow(identifier, discriminant));
    if (alternatives.every(isOpenEnded) && (untouched || owners.length === 1)) return false;
    if (!isParameter || !untouched) return undefined;

    const handled = cases.map(({ test }) => (test ? this.valueOf(test) : undefined));
    if (handled.includes(undefined)) return undefined;
    return alternatives.some(
      (type) => isOpenEnded(type) || this.valuesOf(type).some((value) => !handled.includes(value)),
    )
      ? false
      : undefined;
  }

  /** A key for the value of a case: `"a"`, `1`, `Colour.Red`. */
  private valueOf(node: TSESTree.Node): string | undefined {
    if (node.type === "Literal") return typeof node.value === "string" ? JSON.stringify(node.value) : node.raw;
    if (node.type === "Identifier") return node.name === "undefined" ? node.name : undefined;
    if (node.type !== "MemberExpression" || node.computed || node.object.type !== "Identifier") return undefined;
    const isEnum = variableOf(this.sourceCode, node.object)?.defs[0]?.node.type === "TSEnumDeclaration";
    return isEnum ? `${node.object.name}.${node.property.name}` : undefined;
  }

  /** The values that a type is known to have. */
  private valuesOf(type: TSESTree.TypeNode): string[] {
    if (type.type === "TSLiteralType") return [this.valueOf(type.literal) ?? []].flat();
    if (type.type === "TSBooleanKeyword") return ["true", "false"];
    if (type.type === "TSNullKeyword") return ["null"];
    if (type.type === "TSUndefinedKeyword") return ["undefined"];
    const declaration = this.types.declarationOf(type);
    if (declaration?.type !== "TSEnumDeclaration") return [];
    // A member that is computed may be another's alias.
    return declaration.body.members.flatMap(({ id, initializer }) =>
      id.type === "Identifier" && (!initializer || initializer.type === "Literal")
        ? `${declaration.id.name}.${id.name}`
        : [],
    );
  }

  private functionOf(callee: TSESTree.Expression): FunctionNode | undefined {
    if (callee.type === "Identifier") {
      const node = variableOf(this.sourceCode, callee)?.defs.at(-1);
      if (node?.node.type === "FunctionDeclaration" && node.node.id === node.name) return node.node;
      const value =
        node?.node.type === "VariableDeclarator" && !node.node.id.typeAnnotation ? node.node.init : undefined;
      return value && isFunction(value) ? value : undefined;
    }
    if (callee.type !== "MemberExpression" || callee.object.type !== "ThisExpression") return undefined;
    const name = this.sourceCode.getText(callee.property);
    for (const member of classAt(callee)?.body ?? []) {
      const isNamed = "key" in member && this.sourceCode.getText(member.key) === name;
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
    const endings = endingsOf(fn.body.body, this);
    this.depth--;
    this.returning.set(fn, endings.end || endings.return || undefined);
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
      const name = this.sourceCode.getText(callee);
      return GLOBAL_EXIT.test(name) ? false : GLOBAL_FUNCTION.test(name) || undefined;
    }
    const written = definition.name.type === "Identifier" ? definition.name.typeAnnotation?.typeAnnotation : undefined;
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

function isOpenEnded({ type }: TSESTree.TypeNode): boolean {
  return ["TSStringKeyword", "TSNumberKeyword", "TSBigIntKeyword", "TSAnyKeyword", "TSUnknownKeyword"].includes(type);
}

/** Passing a value to `console` is the one use that surely tells nothing about it. */
function mayNarrow(mention: TSESTree.Node, discriminant: TSESTree.Node): boolean {
  if (mention.range[0] >= discriminant.range[0]) return false;
  const call = mention.parent?.type === "CallExpression" ? mention.parent.callee : undefined;
  return !(call?.type === "MemberExpression" && call.object.type === "Identifier" && call.object.name === "console");
}
