import type { Variable } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import type { FuncDecl, FuncLit } from "../syntax/ast.js";
import type { FileScope } from "../types/index.js";
import { typeDenotedBy } from "../types/index.js";
import { callOf, evaluate, read } from "./build.js";
import { placeOf } from "./context.js";
import { libraryMethod } from "./methods.js";
import { packageOf } from "./unseen.js";

/** The names that `go test` runs. */
const TEST_NAME = /^(?:Test|Benchmark|Fuzz)(?!\p{Ll})/u;

/** Makes a test or a subtest end as `testing` ends it: with its parallel subtests, and then its cleanups. */
export function prologueOfTest(
  scope: FileScope,
  node: FuncDecl | FuncLit,
  parameters: readonly Variable[],
): Statement[] {
  const [test, another] = parameters;
  if (!test || another || !isTest(scope, node)) return [];
  const [enter, leave] = ["enter", "leave"].map((name) => libraryMethod("testing", "T", name));
  if (!enter || !leave) throw new Error("runtime/go/testing.go lacks T.enter or T.leave.");
  const site = placeOf(scope, node.typeExpr);
  return [
    ...evaluate(callOf(site, enter, [], read(test))),
    { kind: "defer", site, call: callOf(site, leave, [], read(test)) },
  ];
}

function isTest(scope: FileScope, node: FuncDecl | FuncLit): boolean {
  if (!scope.file.isTest || node.typeExpr.results) return false;
  if (node.type === "FuncDecl" && (node.recv || !TEST_NAME.test(node.name.name))) return false;
  const type = node.typeExpr.params.list.map(({ typeExpr }) => typeDenotedBy(scope, typeExpr))[0];
  // `testing.M` is not modelled, so its type is foreign.
  return type?.kind === "pointer" && type.element.kind === "named" && packageOf(type) === "testing";
}
