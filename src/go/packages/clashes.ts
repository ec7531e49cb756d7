import type { Decl, Expr } from "../syntax/ast.js";
import type { GoFile } from "./package.js";

/** Two files that declare the same name are never in the same build. */
export class Clashes {
  readonly #filesByName = new Map<string, GoFile[]>();

  constructor(files: readonly GoFile[]) {
    for (const file of files) {
      for (const name of namesIn(file)) {
        const declarers = this.#filesByName.get(name);
        if (declarers) declarers.push(file);
        else this.#filesByName.set(name, [file]);
      }
    }
  }

  rivalsOf(file: GoFile): Set<GoFile> {
    const rivals = new Set(namesIn(file).flatMap((name) => this.#filesByName.get(name) ?? []));
    rivals.delete(file);
    return rivals;
  }
}

const namesByFile = new WeakMap<GoFile, readonly string[]>();

function namesIn(file: GoFile): readonly string[] {
  let names = namesByFile.get(file);
  if (!names) {
    names = file.tree.decls.flatMap(namesOf).filter((name) => name !== "init" && name !== "_" && !name.endsWith("._"));
    namesByFile.set(file, names);
  }
  return names;
}

/** A method is named `Type.method`. */
function namesOf(decl: Decl): string[] {
  if (decl.type === "FuncDecl") {
    const receiver = decl.recv?.list[0]?.typeExpr;
    return [receiver ? `${baseName(receiver)}.${decl.name.name}` : decl.name.name];
  }
  return decl.specs.flatMap((spec) => {
    if (spec.type === "ValueSpec") return spec.names.map(({ name }) => name);
    return spec.type === "TypeSpec" ? [spec.name.name] : [];
  });
}

function baseName(receiver: Expr): string {
  while ("x" in receiver) receiver = receiver.x;
  return receiver.type === "Ident" ? receiver.name : "";
}
