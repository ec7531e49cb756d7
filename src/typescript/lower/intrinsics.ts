import type { Expression, Operator } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Close, Ending, Receive, Send, Statement } from "../../model/statement.js";
import {
  assign,
  call,
  closure,
  constant,
  declare,
  evaluate,
  UNTRACKED,
  PRESENT,
  primitive,
  read,
  sequence,
  temporary,
  UNDEFINED,
  UNKNOWN,
} from "./build.js";

/** The runtime imports these from this module, which `runtime/js/intrinsics.d.ts` describes. */
export const INTRINSICS_MODULE = "./intrinsics.js";

type Intrinsic = (site: Site, ...given: Expression[]) => Expression;

const OPERATORS: Readonly<Record<string, Operator>> = {
  append: "push",
  clear: "clear",
  concat: "concat",
  escape: "escape",
  faultOf: "fault",
  has: "has",
  isClosed: "closed",
  kindOf: "kind",
  lengthOf: "length",
  mayClose: "closes",
  remove: "remove",
  slice: "slice",
};

const INTRINSICS: Readonly<Record<string, Intrinsic>> = {
  unknown: () => UNKNOWN,
  present: () => PRESENT,
  untracked: () => UNTRACKED,
  choice: () => ({ kind: "choice" }),
  pure: (_site, name, ...operands) => ({ kind: "opaque", pure: String(literal(name)), operands }),
  emptyMap: () => ({ kind: "map", entries: [] }),
  apply: (site, callee, self, given) => ({ ...call(site, callee, [given], self), spread: true }),
  channel: (site, capacity) => ({ kind: "channel", site, capacity }),
  internalChannel: (site, capacity = constant(0)) => ({ kind: "channel", site, capacity, internal: true }),
  spawn: (site, callee, ...given) => effect({ kind: "spawn", site, call: call(site, callee, given) }),
  spawnInBackground(site, work) {
    const body = [evaluate(call(site, work, []))];
    const routine = { place: site, nested: true, isBackground: true, parameters: [], body };
    return effect({ kind: "spawn", site, call: call(site, closure(routine), []) });
  },
  pause: () => effect({ kind: "yield" }),
  halt: () => effect({ kind: "halt" }),
  sleep: (site, duration = UNKNOWN) => effect({ kind: "sleep", site, duration }),
  send: (site, channel, value, options = UNDEFINED) => effect(sendOf(site, channel, value, options)),
  receive(site, channel, options = UNDEFINED) {
    const { operation, fields } = receiveOf(site, channel, options);
    return sequence([operation], { kind: "object", fields });
  },
  close(site, channel, options = UNDEFINED) {
    const endings: Ending[] = ["error", "cancel"];
    const close: Close = {
      kind: "close",
      site,
      channel,
      ending: endings.find((ending) => ending === option(options, "ending")) ?? "close",
      repeatable: option(options, "repeatable") === true,
      flushes: option(options, "flushes") === true,
    };
    return effect(close);
  },
  select(site, cases, options = UNDEFINED) {
    const result = temporary();
    const outcome = (index: number, fields: readonly [string, Expression][] = []): Statement[] => [
      assign(read(result), { kind: "object", fields: [["index", constant(index)], ...fields] }),
    ];
    const select: Statement = {
      kind: "select",
      site,
      cases: itemsOf(cases).map((item, index) => {
        const [channel, value] = item.kind === "list" ? item.items : [];
        if (channel && value) return { operation: sendOf(site, channel, value, options), body: outcome(index) };
        const { operation, fields } = receiveOf(site, item, options);
        return { operation, body: outcome(index, fields) };
      }),
      ...(option(options, "poll") === true && { default: { site, body: outcome(-1) } }),
    };
    return sequence([declare(result), select], read(result));
  },
};

export function lowerIntrinsic(name: string, site: Site, given: readonly Expression[]): Expression {
  const operator = OPERATORS[name];
  const lowered = operator ? primitive(operator, ...given) : INTRINSICS[name]?.(site, ...given);
  if (!lowered) throw new Error(`${site.file.path} imports an unknown intrinsic, ${name}`);
  return lowered;
}

function effect(statement: Statement): Expression {
  return sequence([statement], UNDEFINED);
}

function sendOf(site: Site, channel: Expression, value: Expression, options: Expression): Send {
  const late = option(options, "late");
  return { kind: "send", site, channel, value, ...((late === "lost" || late === "harmless") && { late }) };
}

function receiveOf(
  site: Site,
  channel: Expression,
  options: Expression,
): { operation: Receive; fields: [string, Expression][] } {
  const [value, ok] = [temporary(), temporary()];
  return {
    operation: {
      kind: "receive",
      site,
      channel,
      value,
      ok,
      ...(option(options, "draining") === true && { draining: true }),
    },
    fields: [
      ["value", read(value)],
      ["ok", read(ok)],
    ],
  };
}

function itemsOf(cases: Expression): readonly Expression[] {
  return cases.kind === "list" ? cases.items : [];
}

function option(options: Expression, name: string): unknown {
  return options.kind === "object" ? literal(options.fields.find(([key]) => key === name)?.[1]) : undefined;
}

function literal(expression: Expression | undefined): unknown {
  return expression?.kind === "constant" ? expression.value : undefined;
}
