import type { Call, Expression } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Routine } from "../../model/program.js";
import { cached, call, closure, field, lazyRoutine, read, temporary } from "./build.js";
import type { Nature } from "./natures.js";
import { callRuntime, fallbackFor } from "./runtime.js";

/**
 * The model has plain fields and plain calls. Accessors and awaited methods are methods under these names, which no
 * program can spell, and a stand-in does the ordinary thing for receivers that lack them.
 */
export const PROTOCOL = { get: "#get ", set: "#set ", await: "#await " } as const;

export const GLUE_SITE: Site = { file: { path: "runtime/js", text: "", builtin: true }, start: 0, end: 0 };

type Forward = (site: Site, self: Expression, given: Expression) => Expression;

/** A routine that passes its call on. It is part of the runtime, so its caller gets the blame for what follows. */
export function glue(
  { name, nested, onlyComputes, onlyAwaits }: Pick<Routine, "name" | "nested"> & Nature,
  forward: Forward,
): Routine {
  const [self, rest] = [temporary(), temporary()];
  const head = { name, place: GLUE_SITE, nested, onlyComputes, onlyAwaits, self, parameters: [], rest };
  return lazyRoutine(head, () => [
    { kind: "return", site: GLUE_SITE, value: forward(GLUE_SITE, read(self), read(rest)) },
  ]);
}

function apply(site: Site, callee: Call["callee"], self: Expression, given: Expression): Call {
  return { ...call(site, callee, [given], self), spread: true };
}

const awaitedRoutines = new WeakMap<Routine, Routine>();

/** Runs an async method in the task that awaits it. */
export function awaited(body: Routine): Routine {
  const routine =
    awaitedRoutines.get(body) ??
    glue(body, (site, self, given) => callRuntime(site, "promises", "resume", apply(site, closure(body), self, given)));
  awaitedRoutines.set(body, routine);
  return routine;
}

const standIns = new Map<string, Routine>();

export function awaitedMethod(name: string): Call["callee"] {
  return protocolMethod(PROTOCOL.await + name, (site, self, given) => {
    const fallback = fallbackFor(PROTOCOL.await + name);
    if (fallback) return apply(site, closure(fallback), self, given);
    const result = apply(site, { kind: "method", name, otherwise: fallbackFor(name) }, self, given);
    return callRuntime(site, "promises", "awaitValue", result);
  });
}

export function getter(name: string): Call["callee"] {
  return protocolMethod(PROTOCOL.get + name, (site, self) => {
    const fallback = fallbackFor(PROTOCOL.get + name);
    return fallback ? call(site, closure(fallback), [], self) : field(self, name);
  });
}

export function setter(name: string): Call["callee"] {
  return protocolMethod(PROTOCOL.set + name, (_site, self, given) => {
    const value: Expression = { kind: "index", object: given, key: { kind: "constant", value: 0 } };
    return { kind: "sequence", statements: [{ kind: "assign", target: field(self, name), value }], value };
  });
}

/** The names are the users', so the cache is emptied now and then. */
const MAX_STAND_INS = 2000;

function protocolMethod(name: string, forward: Forward): Call["callee"] {
  if (standIns.size > MAX_STAND_INS) standIns.clear();
  return {
    kind: "method",
    name,
    otherwise: cached(standIns, name, () => glue(natureOfStandIn(name), forward)),
  };
}

/** With no fallback behind it, a stand-in reads a field, writes one, or awaits a call. */
function natureOfStandIn(name: string): Nature {
  const isAwait = name.startsWith(PROTOCOL.await);
  const fallback = fallbackFor(name) ?? (isAwait ? fallbackFor(name.slice(PROTOCOL.await.length)) : undefined);
  if (fallback) return { onlyComputes: !isAwait && fallback.onlyComputes };
  return isAwait ? { onlyAwaits: { mayFail: true } } : { onlyComputes: true };
}
