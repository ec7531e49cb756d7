/** Some library functions have a second model in `runtime/go`, for calls whose surroundings change what they do. */
import type { Routine } from "../../model/program.js";
import type { CallExpr, Expr, Node, SelectorExpr } from "../syntax/ast.js";
import { walk } from "../syntax/walk.js";
import type { FileScope, FunctionEntity } from "../types/index.js";
import { indirect, memberOf, typeOf } from "../types/index.js";
import { libraryMember } from "../types/library.js";
import { qualifiedName } from "../types/scope.js";
import { bodyOf } from "./callees.js";
import { libraryMethod } from "./methods.js";
import { routineOf } from "./routines.js";

const SYNCTEST = "testing/synctest";
const OF_PIPES = new Map([
  ["Copy", "copyOfPipe"],
  ["ReadAll", "readAllOfPipe"],
]);

/** `time.Timer.Stop` for that method of `runtime/go`. `undefined` for other code. */
function libraryNameOf(entity: FunctionEntity): string | undefined {
  const path = entity.scope.pkg.libraryPath;
  return path === undefined ? undefined : `${path}.${qualifiedName(entity)}`;
}

function libraryFunction(path: string, name: string): Routine | undefined {
  const entity = libraryMember(path, name);
  return entity?.kind === "function" ? routineOf(entity) : undefined;
}

export function variantOfFunction(scope: FileScope, call: CallExpr, { x, sel }: SelectorExpr): Routine | undefined {
  const qualifier = scope.referentOf(x);
  const path = qualifier?.kind === "import" ? qualifier.path : undefined;
  if ((path === "time" || path === "context") && scope.importPaths.includes(SYNCTEST)) {
    return libraryFunction(SYNCTEST, path + sel.name);
  }
  const ofPipe = path === "io" ? OF_PIPES.get(sel.name) : undefined;
  return ofPipe !== undefined && isPipeReader(scope, call.args.at(-1)) ? libraryFunction("io", ofPipe) : undefined;
}

export function variantOfMethod(scope: FileScope, call: CallExpr, method: FunctionEntity): Routine | undefined {
  switch (libraryNameOf(method)) {
    case "testing.T.Run":
      return mayGoParallel(scope, call.args[1]) ? libraryMethod("testing", "T", "runInGoroutine") : undefined;
    case "time.Timer.Stop":
    case "time.Timer.Reset":
      return hasBufferedTimers(scope) && followsSleep(scope, call)
        ? libraryMethod("time", "Timer", `buffered${method.name}`)
        : undefined;
    default:
      return undefined;
  }
}

function isPipeReader(scope: FileScope, expr: Expr | undefined): boolean {
  const type = expr && indirect(typeOf(scope, expr));
  return type?.kind === "named" && type.entity === libraryMember("io", "PipeReader");
}

function mayGoParallel(scope: FileScope, subtest: Expr | undefined): boolean {
  const code = subtest && bodyOf(scope, subtest);
  return !code || callsAny(code.scope, code.body, ["testing.T.Parallel"]);
}

function hasBufferedTimers({ pkg }: FileScope): boolean {
  const directives = pkg.source.files.flatMap(({ tree }) => tree.comments.filter(({ start }) => start < tree.package));
  const setting = directives.map(({ value }) => /^go:debug\s+asynctimerchan=(\d)/.exec(value)?.[1]).find(Boolean);
  return setting === undefined ? pkg.source.hasBufferedTimers === true : setting !== "0";
}

/** Only a deliberate wait makes sure that a timer has fired. Without one, a run in which it has not is ordinary. */
function followsSleep(scope: FileScope, call: CallExpr): boolean {
  const around = scope.declAround(call.start);
  return around !== undefined && callsAny(scope, around, ["time.Sleep", "time.After"], call.start);
}

function callsAny(scope: FileScope, code: Node, libraryNames: readonly string[], before = Infinity): boolean {
  let found = false;
  walk(code, (node) => {
    if (found || node.start >= before) return false;
    if (node.type !== "CallExpr" || node.fun.type !== "SelectorExpr") return true;
    const { x, sel } = node.fun;
    if (!libraryNames.some((name) => name.endsWith(`.${sel.name}`))) return true;
    const callee = scope.referentOf(node.fun) ?? memberOf(typeOf(scope, x), sel.name);
    const entity = callee.kind === "method" ? callee.entity : callee;
    found = entity.kind === "function" && libraryNames.includes(libraryNameOf(entity) ?? "");
    return true;
  });
  return found;
}
