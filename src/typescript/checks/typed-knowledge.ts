import type { ParserServicesWithTypeInformation, TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Type, TypeChecker } from "typescript";
import type { FunctionNode } from "../source/syntax.js";
import { LocalKnowledge } from "./local-knowledge.js";

/** The best knowledge on offer: the compiler's if the parser was given a project. */
export function knowledgeOf(sourceCode: TSESLint.SourceCode, isTypeScript: boolean): LocalKnowledge {
  const services = sourceCode.parserServices;
  return services?.program
    ? new TypedKnowledge(sourceCode, isTypeScript, services as ParserServicesWithTypeInformation)
    : new LocalKnowledge(sourceCode, isTypeScript);
}

/** Takes flags from the checker's own types, so as not to load a second copy of the compiler for its enums. */
class TypedKnowledge extends LocalKnowledge {
  constructor(
    sourceCode: TSESLint.SourceCode,
    isTypeScript: boolean,
    private readonly services: ParserServicesWithTypeInformation,
  ) {
    super(sourceCode, isTypeScript);
  }

  private get checker(): TypeChecker {
    return this.services.program.getTypeChecker();
  }

  override needsValue(fn: FunctionNode): boolean {
    const { checker } = this;
    const written = fn.returnType?.typeAnnotation;
    if (!written || written.type === "TSTypePredicate") return super.needsValue(fn);
    const declared = this.services.getTypeAtLocation(written);
    const result = fn.async ? checker.getAwaitedType(declared) : declared;
    if (!result) return false;
    // Without `strictNullChecks` the compiler drops `undefined` from a union, though the author wrote it.
    const spelled = this.resultOf(fn);
    if (spelled && this.types.alternativesOf(spelled).some(({ type }) => type === "TSUndefinedKeyword")) return false;
    const lenient = [checker.getUndefinedType(), checker.getVoidType(), checker.getAnyType(), checker.getUnknownType()];
    return !partsOf(result).some((part) => lenient.some((other) => isLike(part, other)));
  }

  override returns(node: TSESTree.CallExpression | TSESTree.AwaitExpression): boolean | undefined {
    const type = this.services.getTypeAtLocation(node);
    if (isLike(type, this.checker.getNeverType())) return false;
    const local = super.returns(node);
    // `assert(false)` has the type `void`, and an import that did not resolve has the type `any`.
    const [first] = node.type === "CallExpression" ? node.arguments : [];
    const isDoubtful = isLike(type, this.checker.getAnyType()) || (first?.type === "Literal" && first.value === false);
    return isDoubtful ? local : (local ?? true);
  }

  override givesNothing(node: TSESTree.Expression, seen?: Set<FunctionNode>): boolean {
    const { checker } = this;
    const type = checker.getAwaitedType(this.services.getTypeAtLocation(node));
    return (type !== undefined && isLike(type, checker.getVoidType())) || super.givesNothing(node, seen);
  }

  override isExhaustive(node: TSESTree.SwitchStatement): boolean | undefined {
    const { discriminant, cases } = node;
    if (discriminant.type === "UnaryExpression") return undefined;
    const { checker } = this;
    const declared = this.services.getTypeAtLocation(discriminant);
    const type = checker.getBaseConstraintOfType(declared) ?? declared;
    if (discriminant.type === "Literal" || isLike(type, checker.getAnyType())) return super.isExhaustive(node);
    const handled = cases
      .flatMap(({ test }) => (test ? [this.services.getTypeAtLocation(test)] : []))
      .filter(
        (test) => !test.isUnion() && !isLike(test, checker.getStringType()) && !isLike(test, checker.getNumberType()),
      );
    return partsOf(type).every((part) => handled.some((test) => checker.isTypeAssignableTo(part, test)));
  }
}

function partsOf(type: Type): readonly Type[] {
  return type.isUnion() ? type.types : [type];
}

function isLike(type: Type, intrinsic: Type): boolean {
  return (type.flags & intrinsic.flags) !== 0;
}
