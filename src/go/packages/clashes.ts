import type { Decl, Expr } from "../syntax/ast.js";
import type { GoFile } from "./package.js";

export interface Declaration {
  readonly file: GoFile;
  readonly decl: Decl;
}

/** The names that several files declare. Such files are never in one build, whatever their constraints say. */
export class Clashes {
  /** The declarations of each such name. A method is named `Type.method`. */
  readonly byName = new Map<string, Declaration[]>();
  readonly #rivals = new Map<GoFile, Set<GoFile>>();

  constructor(files: readonly GoFile[]) {
    for (const file of files) {
      for (const decl of file.tree.decls) for (const name of namesOf(decl)) this.#add(name, { file, decl });
    }
    for (const [name, declarations] of this.byName) {
      if (declarations.every(({ file }) => file === declarations[0]?.file)) this.byName.delete(name);
    }
  }

  rivalsOf(file: GoFile): ReadonlySet<GoFile> {
    let rivals = this.#rivals.get(file);
    if (!rivals) {
      rivals = new Set();
      for (const name of this.byName.size === 0 ? [] : file.tree.decls.flatMap(namesOf)) {
        for (const other of this.byName.get(name) ?? []) rivals.add(other.file);
      }
      rivals.delete(file);
      this.#rivals.set(file, rivals);
    }
    return rivals;
  }

  #add(name: string, declaration: Declaration): void {
    if (name === "init" || name === "_" || name.endsWith("._")) return;
    const others = this.byName.get(name);
    if (others) others.push(declaration);
    else this.byName.set(name, [declaration]);
  }
}

export function namesOf(decl: Decl): string[] {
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
