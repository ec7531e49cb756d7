import type { Channel } from "../../facts/channels.js";
import { Facts } from "../../facts/index.js";
import { Slice, type SliceSpec } from "../../facts/slice.js";
import { callOf, escape, HALT, hold, item, not, primitive, read, UNKNOWN_VALUE, when } from "../../go/lower/build.js";
import { placeOf } from "../../go/lower/context.js";
import { ERROR } from "../../go/types/type.js";
import type { Call, Expression } from "../../model/expression.js";
import { cached } from "../../model/maps.js";
import type { Site } from "../../model/place.js";
import type { Root, Routine, Shape, Variable } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import { type Group, groupsOf } from "../groups.js";
import { GoConventions } from "./conventions.js";
import { type Entry, isLoop, type Lifecycle, lifecycleOf, resultPosition } from "./lifecycle.js";

/** Made-up callers that put the objects of a package through an ordinary life, one channel at a time. */
export function madeUpCallers(facts: Facts, conventions: GoConventions): Slice[] {
  const byOwner = new Map<object | undefined, { readonly owner: Shape; readonly channels: Channel[] }>();
  for (const channel of facts.channels.all.filter(({ kind, operations }) => kind === "make" && operations.length > 0)) {
    for (const { owner } of channel.fields)
      if (owner) cached(byOwner, owner.declaration, () => ({ owner, channels: [] })).channels.push(channel);
  }
  return [...byOwner.values()].flatMap(({ owner, channels }) =>
    groupsOf(facts, channels, (channel) => channels.includes(channel)).flatMap((group) => {
      const lifecycle = lifecycleOf(facts, conventions, owner, group);
      return lifecycle
        ? livesOf(conventions, lifecycle, group).map(
            (life) => new Slice(facts, { ...group, ...life, waypoints: lifecycle.providers }),
          )
        : [];
    }),
  );
}

type Life = Pick<SliceSpec, "root" | "spent">;

function livesOf(conventions: GoConventions, lifecycle: Lifecycle, { subjects }: Group): Life[] {
  const touchesSubject = ({ own, spawned }: Entry): boolean =>
    subjects.some(({ operations }) => operations.some((each) => own.has(each) || spawned.has(each)));
  const caller = (): Caller => new Caller(conventions, lifecycle);
  const { stops } = lifecycle;
  // The package may well call a private stop only once its own call of the loop has returned.
  const isOrdinary = ({ routine }: Entry): boolean =>
    routine.exported === true || !lifecycle.starts.some((start) => isLoop(conventions, start));
  const uses = lifecycle.uses.filter(touchesSubject);
  return [
    ...stops.map((stop) =>
      caller()
        .call(stop)
        .finish(isOrdinary(stop) ? "function" : "scenario", stop),
    ),
    ...stops.flatMap((stop) => uses.map((use) => caller().spawn(stop).call(use).finish("scenario", stop))),
  ];
}

/** Writes one caller, which begins by building the object and starting it. */
class Caller {
  /** Every argument is unknown, as the parameters of a root are. */
  private readonly parameters: Variable[] = [];
  private readonly body: Statement[] = [];
  private readonly object: Expression;

  constructor(
    private readonly conventions: GoConventions,
    private readonly lifecycle: Lifecycle,
  ) {
    const { constructor, owner, starts } = lifecycle;
    const position = resultPosition(conventions, constructor, owner);
    this.object = this.succeed(constructor, constructor.self && this.unknown(), position);
    this.body.push(when(constructor.place, not({ kind: "is", value: this.object, shape: owner }), [HALT]));
    for (const start of starts) {
      if (!isLoop(conventions, start)) this.succeed(start.routine, this.object);
      else this.spawn(start).body.push({ kind: "sleep", site: this.siteOf(start.routine), duration: UNKNOWN_VALUE });
    }
  }

  call({ routine }: Entry): this {
    this.body.push(escape(this.callOf(routine, this.object)));
    return this;
  }

  spawn({ routine }: Entry): this {
    const call = this.callOf(routine, this.object);
    this.body.push({ kind: "spawn", site: call.site, call });
    return this;
  }

  finish(kind: Root["kind"], ...spent: Entry[]): Life {
    const { parameters, body, lifecycle } = this;
    const routine = { name: "caller", isMadeUp: true, place: this.siteOf(lifecycle.constructor), parameters, body };
    return { root: { kind, routine }, spent: [...lifecycle.providers, ...spent.map((each) => each.routine)] };
  }

  private unknown(): Expression {
    const parameter = { name: "argument" };
    this.parameters.push(parameter);
    return read(parameter);
  }

  private siteOf(routine: Routine): Site {
    const entity = this.conventions.declarations.entityOf(routine);
    return entity ? placeOf(entity.scope, entity.ident) : routine.place;
  }

  private callOf(routine: Routine, self: Expression | undefined): Call {
    return callOf(
      this.siteOf(routine),
      routine,
      routine.parameters.map(() => this.unknown()),
      self,
    );
  }

  /** Calls a function, goes on only if it gives no error, and gives one of its results. The others escape. */
  private succeed(routine: Routine, self: Expression | undefined, wanted = -1): Expression {
    const call = this.callOf(routine, self);
    const held = hold(call, this.body);
    const { results } = this.conventions.signatureOf(routine);
    const resultAt = (index: number): Expression => (results.length > 1 ? item(held, index) : held);
    for (const [index, type] of results.entries()) {
      if (type === ERROR) this.body.push(when(call.site, primitive("failed", resultAt(index)), [HALT]));
      else if (index !== wanted) this.body.push(escape(resultAt(index)));
    }
    return resultAt(wanted);
  }
}
