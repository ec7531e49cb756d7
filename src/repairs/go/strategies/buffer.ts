import type { CallExpr } from "../../../go/syntax/ast.js";
import { constantOf } from "../../../go/types/index.js";
import { Draft } from "../editing/draft.js";
import { distinct, type Cursor } from "../editing/cursor.js";
import { appendToList, fieldOf, literalsOf } from "../parts/paired-variable.js";
import { type Bound, boundOf, loopsAround } from "../reading/loops.js";
import { callOf, channelOf, clausesOf, isRecursive, operationOf } from "../reading/operations.js";
import { declarationOf, isSame, lastNameOf, outward, spellAt } from "../reading/reference.js";
import { type Participant, assigneeOf, isSemaphore, type Fault, stackOf } from "../reading/fault.js";
import type { Repairs } from "../suggestions.js";

/** Makes room for every send. The size is read off the loops, since a run tries only short inputs. */
export function* sizeBuffer(fault: Fault): Repairs {
  const { at, senders, made, names } = fault;
  if (!made || !at.cursor.as("SendStmt") || isSemaphore(fault)) return;
  const size = sizeFor([at, ...senders], made);
  if (size === undefined) return;
  const competitors = competitorsOf(made);
  for (const makes of competitors.length > 0 ? [[made], [made, ...competitors]] : [[made]]) {
    const draft = new Draft(made);
    for (const make of makes) setCapacity(draft, make, size);
    const channel = makes.length > 1 ? makes.map(nameOf).join("` and `") : (nameOf(made) ?? names.channel);
    yield* draft.finish("sizeBuffer", { channel, size });
  }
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
  const counts = new Map<string, number>();
  for (const sender of new Map(senders.map((participant) => [wayOf(participant), participant])).values()) {
    const bounds = boundsOf(sender, made);
    const factors = bounds?.flatMap((bound) => (typeof bound === "number" ? [] : [spellBound(bound, made)]));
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
  for (const { cursor } of stackOf(sender)) {
    if (cursor.function && isRecursive(cursor.function)) return undefined;
    const inherited = bounds.map((bound) => {
      if (typeof bound !== "object") return bound;
      const of = outward(bound.of, callee, callOf(cursor));
      return of && { ...bound, of };
    });
    bounds = [
      ...loopsAround(cursor)
        .filter((loop) => !loop.contains(made))
        .map(boundOf),
      ...inherited,
    ];
    callee = cursor.function;
    if (callee?.node === made.function?.node) break;
  }
  return bounds.every((bound) => bound !== undefined) ? bounds : undefined;
}

function spellBound({ of, isLength }: Exclude<Bound, number>, made: Cursor<CallExpr>): string | undefined {
  const name = spellAt(of, made);
  const changesLater = of.variable.usage.writes.some(({ target }) => target.start > made.node.start);
  if (name === undefined || changesLater) return undefined;
  return isLength ? `len(${name})` : name;
}

/** For a goroutine that sends and then receives on one buffered channel, and so can take its own value back. */
export function* removeBuffer({ senders, receivers, made, names }: Fault): Repairs {
  const [type, capacity] = made?.node.args ?? [];
  const talksToItself = senders.some(({ task }) => receivers.some((receiver) => receiver.task === task));
  if (!made || !type || !capacity || constantOf(made.scope, capacity) !== 1 || !talksToItself) return;
  const draft = new Draft(made);
  draft.edit(made, { start: type.end, end: capacity.end }, "");
  yield* draft.finish("removeBuffer", names);
}

export function* makeChannel({ at, cause, names }: Fault): Repairs {
  if (cause !== "nil-channel") return;
  const channel = stackOf(at).findLast((frame) => frame.channel)?.channel;
  if (!channel) return;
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
