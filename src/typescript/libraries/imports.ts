import type { Names } from "../source/names.js";
import { type Origin, originOf } from "../source/origins.js";
import { type CallNode, calleeName, callOf, isCall, nameOf, type Node, receiverOf, unwrap } from "../source/tree.js";
import type { Library, Operation } from "./library.js";
import { endsWithPath, isRelative } from "./modules.js";
import { type CallPattern, patternsOf } from "./spelling.js";

/** One of a library's exports, such as `Queue.offer`. */
export interface LibraryName {
  readonly library: Library;
  readonly path: readonly string[];
}

/** A call that is spelled like an operation of a library. For a method, that says nothing of its receiver. */
export interface SpelledCall {
  readonly library: Library;
  readonly pattern: CallPattern;
  readonly channel: Node | undefined;
}

/** Recognises the libraries' names and calls in one file. */
export class Imports {
  private readonly libraryNames = new Map<Node, readonly LibraryName[]>();

  constructor(
    private readonly names: Names,
    private readonly filePath: string,
    readonly libraries: readonly Library[],
  ) {}

  /** What an expression or a type's name may stand for. Rows can share a module, so there may be several. */
  libraryNamesOf(node: Node): readonly LibraryName[] {
    const known = this.libraryNames.get(node);
    if (known) return known;
    const origin = originOf(this.names, node);
    const found = this.libraries.flatMap((library) => {
      const path = origin ? exportPath(library, origin, node) : this.declaredPath(library, node);
      if (!path) return [];
      // A default export that is called goes by the name that the table gives it.
      const [maker = ""] = patternsOf(library, "make")[0]?.path ?? [];
      return [{ library, path: path.length === 0 && callOf(node) ? [maker] : path }];
    });
    this.libraryNames.set(node, found);
    return found;
  }

  /** The library whose channel a call makes. */
  libraryMadeBy(call: Node): Library | undefined {
    return isCall(call) ? this.libraryOfMaker(call.callee) : undefined;
  }

  libraryOfMaker(callee: Node): Library | undefined {
    return this.libraryNamesOf(callee).find(({ library, path }) =>
      patternsOf(library, "make").some((pattern) => pattern.path.join(".") === path.join(".")),
    )?.library;
  }

  /** The channel, controller or writer type that a parameter or a field is annotated with. */
  channelTypeOf(parameter: Node): LibraryName | undefined {
    const inner = parameter.type === "TSParameterProperty" ? parameter.parameter : parameter;
    const annotation = "typeAnnotation" in inner ? inner.typeAnnotation : undefined;
    const written = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
    const [type, ...others] = written?.type === "TSUnionType" ? written.types : written ? [written] : [];
    const isNil = ({ type: kind }: Node): boolean => kind === "TSNullKeyword" || kind === "TSUndefinedKeyword";
    if (type?.type !== "TSTypeReference" || !others.every(isNil)) return undefined;
    return this.libraryNamesOf(type.typeName).find(({ library, path }) => library.types.includes(path.join(".")));
  }

  /** The ways in which a call could be one of these operations. */
  spellingsOf(call: CallNode, ...operations: Operation[]): SpelledCall[] {
    const name = calleeName(call);
    const receiver = receiverOf(call);
    const exported = this.libraryNamesOf(call.callee);
    return this.libraries.flatMap((library) =>
      operations
        .flatMap((operation) => patternsOf(library, operation))
        .filter(({ isMethod, path }) =>
          isMethod
            ? receiver && path[0] === name
            : exported.some((each) => each.library === library && each.path.join(".") === path.join(".")),
        )
        .map((pattern) => {
          const channel = pattern.isMethod ? receiver : call.arguments[pattern.arguments.indexOf("ch")];
          return { library, pattern, channel };
        }),
    );
  }

  /** A team's own channel may be declared in the very file that uses it. */
  private declaredPath({ from, global }: Library, node: Node): string[] | undefined {
    const isHere = from.some(
      (module) => isRelative(module) && endsWithPath(this.filePath.replaceAll("\\", "/"), module),
    );
    return !global && (from.length === 0 || isHere) ? writtenPath(node) : undefined;
  }
}

function exportPath({ from, global }: Library, { module, path }: Origin, node: Node): readonly string[] | undefined {
  if (from.length === 0) return path.length > 0 ? path : writtenPath(node);
  if (module === undefined) return global ? path : undefined;
  for (const listed of from) {
    if (listed === module) return path;
    if (listed.endsWith("/*") && module.startsWith(listed.slice(0, -1)))
      return [module.slice(listed.length - 1), ...path];
    if (isRelative(listed) && (endsWithPath(module, listed) || (isRelative(module) && endsWithPath(listed, module)))) {
      return path;
    }
  }
  return undefined;
}

function writtenPath(expression: Node): string[] | undefined {
  const node = unwrap(expression);
  if (node.type === "Identifier") return [node.name];
  if (node.type !== "MemberExpression" || node.object.type !== "Identifier") return undefined;
  return [node.object.name, nameOf(node) ?? ""];
}
