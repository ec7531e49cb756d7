import { lowerValueSpec } from "../../go/lower/assignments.js";
import { callOf, evaluate } from "../../go/lower/build.js";
import { outsideFunctions } from "../../go/lower/context.js";
import type { ValueSpec } from "../../go/syntax/ast.js";
import { walk } from "../../go/syntax/walk.js";
import { lazy } from "../../go/types/cache.js";
import { underlying } from "../../go/types/denote.js";
import { type FileScope, typeOfEntity } from "../../go/types/index.js";
import { PackageScope } from "../../go/types/scope.js";
import type { Routine } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";

/** The whole process: the initialisers that run the package's code, each `init`, then `main`. */
export function processOf(pkg: PackageScope, main: Routine, inits: readonly Routine[]): Routine {
  const body = lazy(() => [
    ...pkg.files.flatMap(initializersOf),
    ...[...inits, main].flatMap((routine) => evaluate(callOf(routine.place, routine))),
  ]);
  return {
    name: "main",
    place: main.place,
    parameters: [],
    get body() {
      return body();
    },
  };
}

function initializersOf(scope: FileScope): Statement[] {
  return scope.file.tree.decls
    .flatMap((decl) => (decl.type === "GenDecl" && decl.tok === "var" ? decl.specs : []))
    .flatMap((spec) =>
      spec.type === "ValueSpec" && runsCode(scope, spec) ? lowerValueSpec(outsideFunctions(scope, spec), spec) : [],
    );
}

/** Any other variable can wait for its first read. */
function runsCode(scope: FileScope, spec: ValueSpec): boolean {
  let found = false;
  walk(spec, (node) => {
    if (node.type === "Ident") {
      const entity = scope.entityOf(node);
      found ||=
        entity?.kind === "variable" && entity.ident !== node && underlying(typeOfEntity(entity)).kind === "channel";
    } else if (node.type === "CallExpr") {
      const callee = scope.referentOf(node.fun);
      found ||= callee === undefined || callee.kind === "function";
    }
    return !found && node.type !== "FuncLit";
  });
  return found;
}
