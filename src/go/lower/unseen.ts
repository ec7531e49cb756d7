import type { Expression, Opaque } from "../../model/expression.js";
import type { Routine } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import { GUESSES } from "../guesses.js";
import type { CallExpr, Expr } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import type { Member, Type } from "../types/index.js";
import { indirect, typeOf, underlying } from "../types/index.js";
import { closure, escape, evaluate, HALT, primitive, sequence, UNKNOWN_VALUE } from "./build.js";
import { callWith } from "./calls.js";
import { siteOf } from "./context.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";
import { mayOperateWhenPrinted } from "./formatting.js";
import { libraryMethod } from "./methods.js";
import type { Dispatch } from "./methods.js";
import { isInert } from "./values.js";

/** Their functions give the same result for the same arguments. */
const PURE_PACKAGES = new Set(
  "bytes math math/bits path path/filepath strconv strings unicode unicode/utf8".split(" "),
);

/** Their functions and methods keep no argument, and use no channel among them. */
const FORGETFUL_PACKAGES = new Set([
  ...PURE_PACKAGES,
  ..."errors fmt log log/slog math/rand math/rand/v2 testing time".split(" "),
  "github.com/stretchr/testify/assert",
  "github.com/stretchr/testify/require",
]);

/** The members of those packages that call, fill in or keep what they are given after all. */
const RETENTIVE = /^(?:[FS]?[sS]can|Fprint|New(?:\w*Handler)?$|Set|Run|Fuzz$|WriteTo$|ReadFrom$|Walk)/;

const FAILS_TEST = /^(?:(?:Error|Fail|Skip)f?|SkipNow)$/;

const OUTPUT = /^(?:fmt\.F?[pP]rint|log\.Print|log\/slog\.(?:Debug|Info|Warn|Error|Log))/;

/** A call of a function of a package that is neither being linted nor described in `runtime/go`. */
export function callUnseenFunction(context: Context, call: CallExpr, path: string, name: string): Expression {
  const qualified = `${path}.${name}`;
  switch (qualified) {
    case "runtime.Gosched":
      return sequence([{ kind: "yield" }]);
    case "runtime.Goexit":
      return sequence([{ kind: "exit" }]);
    case "runtime.NumCPU":
    case "runtime.GOMAXPROCS":
      return { kind: "opaque", pure: "processors" };
    default:
  }
  const exits = qualified === "os.Exit" || qualified === "syscall.Exit";
  if (exits || GUESSES.fatal.test(name) || GUESSES.fatalInPackage.test(qualified)) return halting(context, call);
  if (GUESSES.makesError.test(qualified)) return forgetful(context, call, { present: true });
  if (FORGETFUL_PACKAGES.has(path) && !GUESSES.waits.test(name)) return callForgetful(context, call, path, name);
  if (isLogging(name, call)) return forgetful(context, call, {});
  const given = call.args.flatMap((argument) => {
    const value = lowerExpression(context, argument);
    return isInert(typeOf(context.scope, argument)) ? effectsOf(value) : [value];
  });
  const waits = GUESSES.waits.test(name) ? standIn("Wait") : undefined;
  return {
    kind: "call",
    site: siteOf(context, call),
    callee: waits ? closure(waits) : UNKNOWN_VALUE,
    arguments: given,
  };
}

/** A call of a method of an interface, or of a type that cannot be seen. */
export function callUnseenMethod(context: Context, call: CallExpr, member: Member, dispatch: Dispatch): Expression {
  const { callee, self } = dispatch;
  if (callee.kind !== "method" || callee.otherwise) return callWith(context, call, dispatch);
  const { name } = callee;
  const path = member.kind === "unseen" ? packageOf(member.owner) : undefined;
  if (GUESSES.fatal.test(name) || (path === "testing" && FAILS_TEST.test(name))) return halting(context, call);
  if (path !== undefined && FORGETFUL_PACKAGES.has(path)) {
    return sequence(evaluate(self), callForgetful(context, call, path, name, true));
  }
  const isContext = GUESSES.givesContext.test(name) && member.kind === "unseen" && call.args.length === 0;
  if (isContext) return { kind: "opaque", pure: name, operands: [self] };
  if (member.kind === "unseen" && isLogging(name, call)) return sequence(evaluate(self), forgetful(context, call, {}));
  return callWith(context, call, { callee: { ...callee, otherwise: standInByName(name, call) }, self });
}

function isLogging(name: string, { args: [first] }: CallExpr): boolean {
  return first?.type === "BasicLit" && first.kind === "STRING" && GUESSES.logs.test(name);
}

function standInByName(name: string, { args }: CallExpr): Routine | undefined {
  if (GUESSES.locks.test(name) && args.length === 0) return standIn(name);
  if (GUESSES.waits.test(name)) return standIn("Wait");
  return GUESSES.arbitrates.test(name) ? standIn("Arbitrate") : undefined;
}

function standIn(name: string): Routine | undefined {
  return libraryMethod("chanlint/unseen", "Callee", name);
}

/** The import path of a type from another package. */
export function packageOf(owner: Type): string | undefined {
  const type = indirect(owner);
  if (type.kind === "foreign") return type.path;
  return type.kind === "named" ? type.entity.scope.pkg.libraryPath : undefined;
}

function callForgetful(context: Context, call: CallExpr, path: string, name: string, isMethod = false): Expression {
  const qualified = `${path}.${name}`;
  const output = OUTPUT.test(qualified) ? siteOf(context, call) : undefined;
  const pure = PURE_PACKAGES.has(path) && !isMethod && !name.startsWith("New") ? qualified : undefined;
  const retained = !RETENTIVE.test(name) ? 0 : name.startsWith("Fprint") ? 1 : Infinity;
  return forgetful(context, call, { output, pure }, retained);
}

/** Functions among the arguments escape, as do `&x`, what may be asked to print itself, and the first `retained`. */
function forgetful(context: Context, call: CallExpr, traits: Partial<Opaque>, retained = 0): Expression {
  const operands = call.args.map((argument, index) => {
    const value = lowerExpression(context, argument);
    return index < retained || mayBeUsed(context, argument) ? primitive("escape", value) : value;
  });
  return { kind: "opaque", operands, ...traits };
}

function mayBeUsed({ scope }: Context, argument: Expr): boolean {
  const expr = unparen(argument);
  if (expr.type === "UnaryExpr" && expr.op === "&") return true;
  const type = typeOf(scope, expr);
  return underlying(type).kind === "function" || mayOperateWhenPrinted(scope.pkg, type);
}

function halting(context: Context, call: CallExpr): Expression {
  const operands = call.args.flatMap((argument) => effectsOf(lowerExpression(context, argument)));
  return sequence([...operands.flatMap(evaluate), HALT]);
}

/** Stands for a value that is not needed, when computing it may still do something. */
function effectsOf(value: Expression): Expression[] {
  const isPlain = value.kind === "constant" || value.kind === "variable";
  return isPlain ? [] : [{ kind: "opaque", operands: [value] }];
}

export function escaping(values: readonly Expression[]): Statement[] {
  return values.filter(({ kind }) => kind !== "constant").map(escape);
}
