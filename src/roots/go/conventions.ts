import { GoDeclarations } from "../../go/lower/declarations.js";
import { shapeOf } from "../../go/lower/shapes.js";
import { packageOf } from "../../go/lower/unseen.js";
import { isInert } from "../../go/lower/values.js";
import { indirect, typeNamedBy, underlying } from "../../go/types/denote.js";
import { receiverOf } from "../../go/types/entity.js";
import { typeOfFunction } from "../../go/types/members.js";
import { ERROR, type Signature, type Type } from "../../go/types/type.js";
import type { Root, Routine, Shape } from "../../model/program.js";
import type { Conventions } from "../holders.js";

/** What Go's types and the go command's naming rules say about the functions of a package. */
export class GoConventions implements Conventions {
  /** Tests are in a package only when one is being linted, and then the other files are seen through them alone. */
  readonly hasTests: boolean;

  constructor(readonly declarations: GoDeclarations) {
    this.hasTests = declarations.pkg.files.some(({ file }) => file.isTest);
  }

  isOwn(routine: Routine): boolean {
    const { imported, path } = routine.place.file;
    return !imported && (!this.hasTests || isInTestFile(routine)) && !this.declarations.pkg.source.idleTests?.has(path);
  }

  handsOn(caller: Routine, callee: Routine): boolean {
    const made = this.carriersOf(callee);
    return this.carriersOf(caller).some((result) => made.some((type) => mayHold(result, type)));
  }

  fixesInput(routine: Routine): boolean {
    return !routine.nested && !this.isExempt(routine) && (this.isTest(routine) || this.isMain(routine));
  }

  isTestCode(routine: Routine): boolean {
    return isInTestFile(routine);
  }

  takesLocks(routine: Routine): boolean {
    return this.signatureOf(routine).parameters.filter((type) => packageOf(type) === "sync").length > 1;
  }

  isMain(routine: Routine): boolean {
    return routine.name === "main" && !routine.nested && this.declarations.pkg.source.name === "main";
  }

  /** Helpers that take a `*testing.T` count, in whatever file they are. */
  isTest(routine: Routine): boolean {
    const { name = "", nested } = routine;
    if (nested) return isInTestFile(routine);
    if (name === "init" || (isInTestFile(routine) && /^(?:Test|Benchmark|Example|Fuzz)[^.]*$/.test(name))) return true;
    return this.signatureOf(routine).parameters.some((type) => packageOf(type) === "testing");
  }

  /** A test has to end, and an object's own methods have no reason to hang. */
  mayPark(routine: Routine, declaration: Routine, isOnField: boolean): boolean {
    const isFake = isInTestFile(routine) || (routine.nested === true && this.isTest(declaration));
    return !/^Test(?!Main$)[^.]*$/.test(routine.name ?? "") && (!isOnField || isFake);
  }

  /** The method of `io.Closer`. */
  isCloser(routine: Routine): boolean {
    const { parameters, results } = this.signatureOf(routine);
    return routine.name?.endsWith(".Close") === true && parameters.length === 0 && results[0] === ERROR;
  }

  /** A benchmark spins and contends on purpose, so its shape proves nothing. */
  isExempt(declaration: Routine): boolean {
    return isInTestFile(declaration) && declaration.name?.startsWith("Benchmark") === true;
  }

  rootAt(routine: Routine): Root {
    // A helper of the tests is given only what they give it.
    const kind = this.isTest(routine) || isInTestFile(routine) ? "test" : "function";
    return {
      routine,
      kind,
      isTest: this.isTest(routine),
      isPassing: !routine.nested && !/^(?:init$|TestMain$|Example)/.test(routine.name ?? ""),
    };
  }

  signatureOf(routine: Routine): Pick<Signature, "parameters" | "results"> {
    const entity = this.declarations.entityOf(routine);
    const type = entity && typeOfFunction(entity);
    return type?.kind === "function" ? type : { parameters: [], results: [] };
  }

  /** The shape of a method's receiver, by its declaration. */
  receiverOf(routine: Routine): Shape | undefined {
    const entity = this.declarations.entityOf(routine);
    const name = entity && receiverOf(entity.decl)?.name;
    return name && shapeOf(typeNamedBy(entity.scope.pkg.lookup(name.name), []));
  }

  /** The results that could carry a channel. */
  private carriersOf(routine: Routine): Type[] {
    return this.signatureOf(routine).results.filter((type) => type !== ERROR && !isInert(type));
  }
}

export function isInTestFile({ place }: Routine): boolean {
  return place.file.path.endsWith("_test.go");
}

function mayHold(outer: Type, inner: Type): boolean {
  const structure = underlying(indirect(outer));
  if (structure.kind !== "struct" || underlying(inner).kind === "interface") return structure.kind !== "foreign";
  const isSame = (type: Type): boolean => {
    const [one, other] = [underlying(indirect(type)), underlying(indirect(inner))];
    return one.kind === "struct" && other.kind === "struct" ? one.node === other.node : one.kind === other.kind;
  };
  return isSame(outer) || structure.fields.some(({ type }) => isSame(type));
}
