import type { Routine } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import type { ValueSpec } from "../syntax/ast.js";
import { walk } from "../syntax/walk.js";
import { lazy } from "../types/cache.js";
import type { FileScope } from "../types/index.js";
import { typeOfEntity } from "../types/index.js";
import { lowerValueSpec } from "./assignments.js";
import { callOf, evaluate } from "./build.js";
import { outsideFunctions, placeOf } from "./context.js";
import { routineOf } from "./routines.js";
import { isChannel, type Surveyed } from "./survey.js";

/** The whole process: the initialisers that run the package's code, each `init`, then `main`. */
export function processOf(main: Surveyed, inits: readonly Surveyed[]): Routine {
  const { scope, decl } = main.entity;
  const body = lazy(() => [
    ...scope.pkg.files.flatMap(initializersOf),
    ...[...inits, main].flatMap(({ entity }) => {
      const routine = routineOf(entity);
      return routine ? evaluate(callOf(placeOf(entity.scope, entity.ident), routine)) : [];
    }),
  ]);
  return {
    name: "main",
    place: placeOf(scope, decl),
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
      found ||= entity?.kind === "variable" && entity.ident !== node && isChannel(typeOfEntity(entity));
    } else if (node.type === "CallExpr") {
      const callee = scope.referentOf(node.fun);
      found ||= callee === undefined || callee.kind === "function";
    }
    return !found && node.type !== "FuncLit";
  });
  return found;
}
