/** Reads type annotations without the compiler, as far as the file itself declares what they name. */
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { declarationsOf } from "./names.js";

/** Global types that are objects whatever their arguments. Any other global might be an alias that allows `undefined`. */
const GLOBAL_OBJECT =
  /^(?:(?:Readonly|Weak)?(?:Array|Map|Set)|(?:Big)?(?:Int|Uint|Float)\d+Array|(?:Async)?(?:Iterable|Iterator|IterableIterator|Generator)|Promise(?:Like)?|Record|Date|RegExp|Error|URL|Request|Response|Headers|Blob|Buffer|ArrayBuffer|Abort(?:Signal|Controller)|(?:Readable|Writable|Transform)Stream\w*|HTML\w*Element)$/;

export class WrittenTypes {
  constructor(private readonly sourceCode: TSESLint.SourceCode) {}

  /** The members of a union, with the file's own aliases expanded. A generic alias is left as it is. */
  alternativesOf(type: TSESTree.TypeNode): TSESTree.TypeNode[] {
    const alternatives: TSESTree.TypeNode[] = [];
    // A set is iterated while it grows, and takes each alias once, so cycles end.
    const pending = new Set([type]);
    for (const next of pending) {
      const alias = this.declarationOf(next);
      if (next.type === "TSUnionType") for (const member of next.types) pending.add(member);
      else if (alias?.type === "TSTypeAliasDeclaration" && !alias.typeParameters) pending.add(alias.typeAnnotation);
      else alternatives.push(next);
    }
    return alternatives;
  }

  /** The `T` of `Promise<T>`, and of `Promise<Promise<T>>`. */
  awaited(type: TSESTree.TypeNode): TSESTree.TypeNode | undefined {
    const seen = new Set<TSESTree.TypeNode>();
    for (let inner: TSESTree.TypeNode | undefined = type; inner && !seen.has(inner);) {
      seen.add(inner);
      const alternatives = this.alternativesOf(inner);
      const promise = alternatives.find((each) => this.isPromise(each));
      if (!promise) return inner === type ? undefined : inner;
      inner = alternatives.length === 1 ? promise.typeArguments?.params[0] : undefined;
    }
    return undefined;
  }

  private isPromise(type: TSESTree.TypeNode): type is TSESTree.TSTypeReference {
    return type.type === "TSTypeReference" && /^Promise(?:Like)?$/.test(this.globalName(type));
  }

  /** False when it is not known. */
  excludesUndefined(type: TSESTree.TypeNode): boolean {
    const alternatives = this.alternativesOf(type);
    return alternatives.length > 0 && alternatives.every((alternative) => this.isDefined(alternative));
  }

  isGlobalObject(type: TSESTree.TypeNode): boolean {
    return type.type === "TSTypeReference" && GLOBAL_OBJECT.test(this.globalName(type));
  }

  /** The type of a property in an object type that the file spells out. Absent if it is optional or inherited. */
  propertyOf(type: TSESTree.TypeNode, name: string): TSESTree.TypeNode | undefined {
    const declaration = this.declarationOf(type);
    const members = declaration?.type === "TSInterfaceDeclaration" ? declaration.body.body : [];
    for (const member of type.type === "TSTypeLiteral" ? type.members : members) {
      if (member.type !== "TSPropertySignature" || member.computed || member.optional) continue;
      if (member.key.type === "Identifier" && member.key.name === name) return member.typeAnnotation?.typeAnnotation;
    }
    return undefined;
  }

  /** The file's declaration of a type that is named. */
  declarationOf(type: TSESTree.TypeNode): TSESTree.Node | undefined {
    if (type.type !== "TSTypeReference" || type.typeName.type !== "Identifier") return undefined;
    const declarations = declarationsOf(this.sourceCode, type.typeName);
    return declarations.find((node) => node.type.startsWith("TS")) ?? declarations[0];
  }

  private globalName(type: TSESTree.TSTypeReference): string {
    return type.typeName.type === "Identifier" && !this.declarationOf(type) ? type.typeName.name : "";
  }

  private isDefined(type: TSESTree.TypeNode): boolean {
    switch (type.type) {
      case "TSTypeReference":
        return (
          this.isGlobalObject(type) ||
          /^(?:TSInterfaceDeclaration|TSEnumDeclaration|ClassDeclaration)$/.test(
            this.declarationOf(type)?.type ?? "",
          ) ||
          this.isDefinedGeneric(this.declarationOf(type))
        );
      case "TSTypePredicate":
        return !type.asserts;
      case "TSIntersectionType":
        return type.types.some((part) => part.type === "TSTypeLiteral");
      case "TSArrayType":
      case "TSBigIntKeyword":
      case "TSBooleanKeyword":
      case "TSConstructorType":
      case "TSFunctionType":
      case "TSLiteralType":
      case "TSNeverKeyword":
      case "TSNullKeyword":
      case "TSNumberKeyword":
      case "TSObjectKeyword":
      case "TSStringKeyword":
      case "TSSymbolKeyword":
      case "TSTemplateLiteralType":
      case "TSThisType":
      case "TSTupleType":
      case "TSTypeLiteral":
      case "TSTypeOperator":
        return true;
      default:
        return false;
    }
  }

  /** A type parameter, for which `undefined` never does, or a generic alias of object types. */
  private isDefinedGeneric(declaration: TSESTree.Node | undefined): boolean {
    if (declaration?.type !== "TSTypeAliasDeclaration") return declaration?.type === "TSTypeParameter";
    return this.alternativesOf(declaration.typeAnnotation).every(
      (part) => part.type !== "TSTypeReference" && this.isDefined(part),
    );
  }
}
