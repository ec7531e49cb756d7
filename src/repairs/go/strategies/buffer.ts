import { languageVersionOf } from "../../../go/packages/package.js";
import type { CallExpr } from "../../../go/syntax/ast.js";
import { constantOf, typeOf, underlying } from "../../../go/types/index.js";
import { type Cursor, distinct } from "../editing/cursor.js";
import { Draft } from "../editing/draft.js";
import { appendToList } from "../parts/paired-variable.js";
import { mayJumpOut } from "../reading/effects.js";
import { assigneeOf, type Fault, type Frame, isSemaphore, type Participant, stackOf } from "../reading/fault.js";
import { type Bound, boundOf, loopsAround } from "../reading/loops.js";
import { mentionsAs } from "../reading/mentions.js";
import {
  callOf,
  channelOf,
  clauseHeadedBy,
  clausesOf,
  isCalledFromOutside,
  isRecursive,
  operationOf,
  receivesIn,
} from "../reading/operations.js";
import {
  declarationOf,
  isParameter,
  isSame,
  lastNameOf,
  outward,
  type Reference,
  spellAt,
  typeOfReference,
} from "../reading/reference.js";
import { keepsItsSize } from "../reading/stability.js";
import { fieldOf, literalsOf } from "../reading/structs.js";
import type { Repairs } from "../suggestions.js";

/** From this version of Go, `max` is built in. */
const BUILT_IN_MAX = 21;

/**
 * Makes room for every send. The size is read off the loops, since a run tries only short inputs, and there is none for
 * a producer with no bound. Computing it must not overflow, panic or go below zero.
 */
export function* sizeBuffer(fault: Fault): Repairs {
  const { at, senders, made, names } = fault;
  if (!made || !at.cursor.as("SendStmt") || isSemaphore(fault)) return;
  // With a buffer, a send that gives up when nobody is listening would succeed.
  if (senders.some(({ cursor }) => givesUp(cursor))) return;
  if (isFedByAnyCaller(fault)) return;
  const size = sizeFor([at, ...senders], made) ?? (isReply(fault, made) ? "1" : undefined);
  if (size === undefined) return;
  const competitors = competitorsOf(made);
  for (const makes of competitors.length > 0 ? [[made], [made, ...competitors]] : [[made]]) {
    const draft = new Draft(made);
    for (const make of makes) setCapacity(draft, make, size);
    const channel = makes.length > 1 ? makes.map(nameOf).join("` and `") : (nameOf(made) ?? names.channel);
    yield* draft.finish("sizeBuffer", { channel, size });
  }
}

/**
 * Whether the channel is made for one answer: its maker waits for one value, nobody else receives, and no send is in a
 * loop of its own. It does not matter then through which callback or queue the sender came by it.
 */
function isReply({ at, senders, receivers, capacity }: Fault, made: Cursor<CallExpr>): boolean {
  const channel = assigneeOf(made);
  if (!channel?.variable.local || channel.fields.length > 0 || capacity !== 0) return false;
  const [wait, another] = mentionsAs(channel, "receive", "range");
  if (!wait || another || wait.function?.node !== made.function?.node || !wait.parent?.as("UnaryExpr")) return false;
  return (
    loopsAround(wait).every((loop) => loop.contains(made)) &&
    receivers.every(({ cursor }) => cursor.contains(wait)) &&
    [at, ...senders].every(({ cursor }) => cursor.node === at.cursor.node && loopsAround(cursor).length === 0)
  );
}

/** One slot keeps a wake-up until it is wanted. At worst the loop wakes once more, and finds nothing to do. */
export function* keepWakeUp({ made, names }: Fault): Repairs {
  if (!made) return;
  const draft = new Draft(made);
  setCapacity(draft, made, "1");
  yield* draft.finish("sizeBuffer", { channel: nameOf(made) ?? names.channel, size: "1" });
}

/** An exported method can be called any number of times, unless its object is a request that its maker waits on. */
function isFedByAnyCaller({ at, senders, made }: Fault): boolean {
  const isRequest = made?.function !== undefined && receivesIn(made.function).length > 0;
  const isOpen = ({ cursor, channel }: Frame): boolean =>
    !!cursor.function && isCalledFromOutside(cursor.function) && !!channel && channel.fields.length > 0;
  return !isRequest && [at, ...senders].some(isOpen);
}

function givesUp(send: Cursor): boolean {
  const select = send.as("SelectStmt") ?? clauseHeadedBy(send)?.around("SelectStmt");
  return select !== undefined && clausesOf(select).some(({ node }) => !node.comm);
}

function nameOf(make: Cursor<CallExpr>): string | undefined {
  const assignee = assigneeOf(make);
  return assignee && lastNameOf(assignee);
}

function setCapacity(draft: Draft, make: Cursor<CallExpr>, size: string): void {
  const [type, capacity] = make.node.args;
  if (capacity) draft.edit(make, capacity, size);
  else if (type) appendToList(draft, make.locate(type), size);
}

/** The unbuffered channels of the same function that compete with this one in a select: only one of them is heard. */
function competitorsOf(made: Cursor<CallExpr>): Cursor<CallExpr>[] {
  const [channel, fn] = [assigneeOf(made), made.function];
  const heard = (fn?.findOwn("SelectStmt") ?? [])
    .map((select) =>
      clausesOf(select)
        .flatMap((clause) => operationOf(clause)?.as("UnaryExpr") ?? [])
        .map(channelOf),
    )
    .filter((channels) => channels.some((other) => isSame(other, channel)))
    .flat();
  return distinct(fn?.findOwn("CallExpr") ?? []).filter(
    (call) =>
      call.node !== made.node &&
      call.node.args.length === 1 &&
      call.scope.builtinOf(call.node.fun) === "make" &&
      heard.some((other) => isSame(other, assigneeOf(call))),
  );
}

/** The sum, over the ways to a send, of the product of the bounds of the loops on the way. */
function sizeFor(senders: readonly Participant[], made: Cursor<CallExpr>): string | undefined {
  const wayOf = (sender: Participant): string =>
    stackOf(sender)
      .map(({ cursor }) => cursor.node.start)
      .join();
  const ways = [...new Map(senders.map((sender) => [wayOf(sender), sender])).values()].map((sender) =>
    boundsOf(sender, made),
  );
  const isAlone = ways.length === 1 && ways[0]?.length === 1;
  const counts = new Map<string, number>();
  for (const bounds of ways) {
    const factors = bounds?.flatMap((bound) => (typeof bound === "number" ? [] : [spellBound(bound, made, isAlone)]));
    if (!bounds || !factors || factors.includes(undefined)) return undefined;
    const term = factors.join("*");
    const times = bounds.reduce<number>((product, bound) => product * (typeof bound === "number" ? bound : 1), 1);
    counts.set(term, (counts.get(term) ?? 0) + times);
  }
  const terms = [...counts].sort(([a], [b]) => b.length - a.length);
  return terms.map(([term, times]) => (term && times === 1 ? term : [times, term].filter(Boolean).join("*"))).join("+");
}

/** The bounds of the loops between a `make` and a send, as the function that makes the channel would name them. */
function boundsOf(sender: Participant, made: Cursor<CallExpr>): Bound[] | undefined {
  let bounds: (Bound | undefined)[] = [];
  let callee: Cursor["function"];
  for (const { cursor, channel } of stackOf(sender)) {
    if (cursor.function && isRecursive(cursor.function)) return undefined;
    const inherited = bounds.map((bound) => {
      if (typeof bound !== "object") return bound;
      const of = outward(bound.of, callee, callOf(cursor));
      return of && { ...bound, of };
    });
    // A server's loop gets a new reply channel with each request.
    const arrival =
      channel && !isParameter(channel.variable) && channel.variable.local ? declarationOf(channel.variable) : undefined;
    // A send that a `return` follows is made once, however long its loop.
    const isLast =
      cursor.statement?.later.at(-1)?.as("ReturnStmt") && !cursor.statement.later.slice(0, -1).some(mayJumpOut);
    const loops = isLast ? [] : loopsAround(cursor).filter((loop) => !loop.contains(made));
    const arrivesHere = arrival !== undefined && loops.some((loop) => loop.contains(arrival)) && isReceived(channel);
    bounds = [...loops.filter((loop) => !arrivesHere || !loop.contains(arrival)).map(boundOf), ...inherited];
    callee = cursor.function;
    if (arrivesHere || callee?.node === made.function?.node)
      return bounds.every((bound) => bound !== undefined) ? bounds : undefined;
  }
  // The way to the send begins outside the function that makes the channel. Only a goroutine's own sends can be counted.
  const isCounted = sender.spawn !== undefined || callee?.as("FuncDecl")?.node.name.name === "main";
  return isCounted && bounds.every((bound) => bound !== undefined) ? bounds : undefined;
}

/** Whether its variable holds what was taken from a channel. */
function isReceived(reference: Reference | undefined): boolean {
  const { origin, scope } = reference?.variable ?? {};
  if (!origin || !scope || origin.kind === "parameter") return false;
  const { expr } = origin;
  return origin.kind === "range"
    ? underlying(typeOf(scope, expr)).kind === "channel"
    : expr.type === "UnaryExpr" && expr.op === "<-";
}

/** `make` takes any integer, but a sum or a product needs one type, and a small one could overflow. */
function spellBound(
  { of, isLength }: Exclude<Bound, number>,
  made: Cursor<CallExpr>,
  isAlone: boolean,
): string | undefined {
  const name = spellAt(of, made);
  const builtin = (wanted: string): boolean => made.scope.lookupAt(wanted, made.node.start)?.kind === "builtin";
  if (name === undefined || !keepsItsSize(of, made) || isTestedForNilLater(of, made)) return undefined;
  if (isLength) return builtin("len") ? `len(${name})` : undefined;
  const type = typeOfReference(of);
  const base = underlying(type);
  if (base.kind !== "basic" || !/^(?:u?int|byte|rune)/.test(base.name)) return undefined;
  const value = isAlone || (type.kind === "basic" && type.name === "int") ? name : `int(${name})`;
  if (/^(?:uint|byte)/.test(base.name) || isNeverNegative(of)) return value;
  // A loop up to a negative number does nothing, where `make` would panic.
  return builtin("max") && (languageVersionOf(made.scope.pkg.source, made.scope.file) ?? BUILT_IN_MAX) >= BUILT_IN_MAX
    ? `max(${value}, 0)`
    : undefined;
}

function isNeverNegative({ variable: { origin, scope, usage, local }, fields }: Reference): boolean {
  if (fields.length > 0 || !local || usage.writes.length > 0 || origin?.kind !== "value") return false;
  const value = constantOf(scope, origin.expr);
  if (typeof value === "number") return value >= 0;
  return origin.expr.type === "CallExpr" && ["len", "cap"].includes(scope.builtinOf(origin.expr.fun) ?? "");
}

/** Reading `req.items` at the `make` would come before the test of `req`. */
function isTestedForNilLater({ variable, fields }: Reference, made: Cursor): boolean {
  return fields.some((_, length) =>
    mentionsAs({ variable, fields: fields.slice(0, length) }, "compare").some(
      (test) => made.function?.contains(test) && test.node.start > made.node.start,
    ),
  );
}

/** For a goroutine that sends and then receives on one buffered channel, and so can take its own value back. */
export function* removeBuffer({ senders, receivers, made, names }: Fault): Repairs {
  const [type, capacity] = made?.node.args ?? [];
  const talksToItself = senders.some(({ task }) => receivers.some((receiver) => receiver.task === task));
  if (!made || !type || !capacity || constantOf(made.scope, capacity) !== 1 || !talksToItself) return;
  // Only for a local channel does the analysis see every send that may count on the buffer.
  const channel = assigneeOf(made);
  if (!channel?.variable.local || channel.fields.length > 0) return;
  const draft = new Draft(made);
  draft.edit(made, { start: type.end, end: capacity.end }, "");
  yield* draft.finish("removeBuffer", names);
}

/** Not for a channel that the package tests for nil, since nil then has a meaning. */
export function* makeChannel({ at, cause, names }: Fault): Repairs {
  if (cause !== "nil-channel") return;
  const channel = stackOf(at).findLast((frame) => frame.channel)?.channel;
  if (!channel || mentionsAs(channel, "compare").length > 0) return;
  const { variable, fields } = channel;
  const field =
    fields.length > 0 ? fieldOf({ variable, fields: fields.slice(0, -1) }, lastNameOf(channel), at.cursor) : undefined;
  const declaration = field ?? declarationOf(variable).parent?.as("ValueSpec");
  const type = declaration?.node.typeExpr;
  if (!declaration || !type || (type.type === "ChanType" && type.dir !== "both")) return;
  const value = `make(${declaration.textOf(type)})`;

  const struct = field?.around("StructType");
  if (struct) {
    const key = lastNameOf(channel);
    const lacking = literalsOf(struct).filter((literal) =>
      literal.node.elts.every((entry) => entry.type === "KeyValueExpr" && literal.textOf(entry.key) !== key),
    );
    for (const scope of new Set(lacking.map((literal) => literal.scope))) {
      const literals = lacking.filter((literal) => literal.scope === scope);
      // The type may name a package that only the struct's own file imports.
      if (!literals[0] || (scope !== struct.scope && value.includes("."))) continue;
      const draft = new Draft(literals[0]);
      for (const literal of literals) {
        const last = literal.node.elts.at(-1);
        const inside = literal.node.lbrace + 1;
        if (last) appendToList(draft, literal.locate(last), `${key}: ${value}`);
        else draft.edit(literal, { start: inside, end: inside }, `${key}: ${value}`);
      }
      yield* draft.finish("makeChannel", names);
    }
    return;
  }
  const spec = declaration.as("ValueSpec");
  const decl = spec?.parent?.as("GenDecl");
  if (!spec || !decl || fields.length > 0 || spec.node.names.length > 1 || spec.node.values.length > 0) return;
  const draft = new Draft(spec);
  if (variable.local && !decl.node.grouped) draft.edit(decl, decl.node, `${variable.name} := ${value}`);
  else
    draft.edit(
      spec,
      decl.node.grouped ? { start: type.end, end: type.end } : type,
      `${decl.node.grouped ? " " : ""}= ${value}`,
    );
  yield* draft.finish("makeChannel", names);
}
