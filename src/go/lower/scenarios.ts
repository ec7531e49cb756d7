import type { Call, Expression } from "../../model/expression.js";
import type { Root, Variable } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import { ERROR } from "../types/type.js";
import { escape, field, HALT, hold, item, primitive, read, UNKNOWN_VALUE, when } from "./build.js";
import { placeOf } from "./context.js";
import { findLifecycles } from "./lifecycle.js";
import type { Lifecycle } from "./lifecycle.js";
import { functionValue } from "./routines.js";
import { isChannel, signatureOf } from "./survey.js";
import type { Surveyed } from "./survey.js";

const MAX_OPERATIONS = 6;

/** Made-up callers that put the objects of a package through an ordinary life. */
export function findScenarios(functions: readonly Surveyed[], makers: ReadonlySet<Surveyed>): Root[] {
  return findLifecycles(functions, makers).flatMap((lifecycle) => [
    new Caller(lifecycle).stop(),
    ...lifecycle.operations.slice(0, MAX_OPERATIONS).map((each) => new Caller(lifecycle).useWhileStopping(each)),
  ]);
}

/** Builds one scenario, which begins by constructing the object and starting it. */
class Caller {
  /** Every argument is unknown, as the parameters of a root are. */
  private readonly parameters: Variable[] = [];
  private readonly body: Statement[] = [];
  private readonly object: Expression;

  constructor(private readonly lifecycle: Lifecycle) {
    const { constructor, start, startBlocks, sharedFields, getters } = lifecycle;
    this.object = this.succeed(constructor, undefined);
    if (start && startBlocks) {
      const { site } = this.spawn(start);
      this.body.push({ kind: "sleep", site, duration: UNKNOWN_VALUE });
    } else if (start) {
      this.succeed(start, this.object);
    }
    // Whoever has these channels is trusted to feed and drain them.
    for (const name of sharedFields) this.body.push(escape(field(this.object, name)));
    for (const getter of getters) {
      const isPlain = signatureOf(getter).results.some(isChannel) && getter.sends.length + getter.receives.length === 0;
      if (isPlain) this.body.push(escape(this.call(getter, this.object)));
    }
  }

  stop(): Root {
    this.body.push(escape(this.call(this.lifecycle.stop, this.object)));
    return this.finish(this.lifecycle.isSelfContained ? "function" : "scenario");
  }

  useWhileStopping(operation: Surveyed): Root {
    this.spawn(this.lifecycle.stop);
    this.body.push(escape(this.call(operation, this.object)));
    return this.finish("scenario");
  }

  private finish(kind: Root["kind"]): Root {
    const { scope, ident } = this.lifecycle.constructor.entity;
    const body = [...this.body, escape(this.object)];
    return { kind, routine: { name: "caller", place: placeOf(scope, ident), parameters: this.parameters, body } };
  }

  private call(callee: Surveyed, self: Expression | undefined): Call {
    const { entity } = callee;
    const isVariadic = entity.decl.typeExpr.params.list.at(-1)?.typeExpr.type === "Ellipsis";
    const count = signatureOf(callee).parameters.length - (isVariadic ? 1 : 0);
    const given = Array.from({ length: count }, (): Variable => ({ name: "argument" }));
    this.parameters.push(...given);
    const site = placeOf(entity.scope, entity.ident);
    return { kind: "call", site, callee: functionValue(entity), self, arguments: given.map(read) };
  }

  private spawn(method: Surveyed): Call {
    const call = this.call(method, this.object);
    this.body.push({ kind: "spawn", site: call.site, call });
    return call;
  }

  /** Calls a function, goes on only if it gives no error, and gives its first result. The others escape. */
  private succeed(callee: Surveyed, self: Expression | undefined): Expression {
    const call = this.call(callee, self);
    const held = hold(call, this.body);
    const { results } = signatureOf(callee);
    const resultAt = (index: number): Expression => (results.length > 1 ? item(held, index) : held);
    for (const [index, type] of results.entries()) {
      if (type === ERROR) this.body.push(when(call.site, primitive("failed", resultAt(index)), [HALT]));
      else if (self || index > 0) this.body.push(escape(resultAt(index)));
    }
    return resultAt(0);
  }
}
