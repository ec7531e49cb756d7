import type { Channel } from "./channel.js";
import { block } from "./editing/layout.js";
import {
  type Call,
  followersOf,
  is,
  isFunction,
  localLineage,
  type Node,
  ownerOf,
  precedes,
  receiverOf,
  siblingsOf,
  stepOf,
  stepsOf,
} from "../../typescript/source/syntax.js";
import type { Proposal } from "./proposal.js";
import { belongsTo, cancelPlace, declareState } from "./state.js";
import { STOPPER_TYPE, type Subscription } from "./subscriptions.js";

/** Where a subscription must be stopped. */
interface Need {
  readonly subscription: Subscription;
  readonly places: readonly Node[];
}

/** Stops each subscription wherever the channel ends, and gives the lines that `cancel()` needs. */
export function cleanUp(channel: Channel, proposal: Proposal, subscriptions: readonly Subscription[]): string[] {
  const returned = returnedCleanUp(channel, proposal);
  const cancel = cancelPlace(channel);
  const isReturned = ({ stops }: Subscription): boolean =>
    returned !== undefined && channel.reach(stops).has(returned.fn);
  const needs = subscriptions.map((subscription) => ({ subscription, places: placesToStop(channel, subscription) }));
  const statements = arrangeStops(
    channel,
    proposal,
    needs.filter(({ subscription }) => !isReturned(subscription)),
  );
  const stopsAt = (...places: Node[]): string[] => [
    ...new Set(
      needs
        .filter((need) => places.some((place) => need.places.includes(place)))
        .flatMap(({ subscription }) => statements.get(subscription) ?? returned?.call ?? []),
    ),
  ];

  const endings = [...new Set(needs.flatMap(({ places }) => places))].filter((place) => place !== cancel);
  const rest = stepsThatMayFail(channel, subscriptions, endings);
  const covered = endings.filter(
    (ending) => rest[0] && ownerOf(ending) === ownerOf(rest[0]) && precedes(rest[0], ending),
  );
  if (covered.length > 0) proposal.wrap(rest, "try", ` finally ${block(...stopsAt(...covered))}`);
  for (const ending of endings)
    if (!covered.includes(ending)) proposal.beforeEnding(ending, stopsAt(ending).join("\n"));
  return [...new Set([...(returned ? [returned.call] : []), ...(cancel ? stopsAt(cancel) : [])])];
}

/** The statement that stops each subscription at its places. Those that work only where they began share a closure. */
export function arrangeStops(channel: Channel, proposal: Proposal, needs: readonly Need[]): Map<Subscription, string> {
  const statements = new Map<Subscription, string>();
  const localByBlock = new Map<Node | undefined, Need[]>();
  for (const need of needs.filter(({ places }) => places.length > 0)) {
    const { statement, isLocal } = need.subscription.stopAt(proposal, need.places);
    const { parent } = stepOf(need.subscription.call);
    statements.set(need.subscription, statement);
    if (isLocal) localByBlock.set(parent, [...(localByBlock.get(parent) ?? []), need]);
  }
  for (const group of localByBlock.values()) {
    const users = group.flatMap(({ subscription, places }) => [subscription.call, ...places]);
    const name = declareState(channel, proposal, {
      names: ["unsubscribe", "stopListening"],
      type: STOPPER_TYPE,
      users,
    });
    const lines = group.flatMap(({ subscription }) => statements.get(subscription) ?? []);
    const body = lines.length === 1 ? lines.join("").slice(0, -1) : block(...lines);
    for (const { subscription } of group) statements.set(subscription, `${name}?.();`);
    for (const { subscription } of group.slice(-1))
      proposal.after(stepOf(subscription.call), `${name} = () => ${body};`);
  }
  return statements;
}

/** The endings, and `cancel()`, that leave the subscription running. */
function placesToStop(channel: Channel, subscription: Subscription): Node[] {
  const stopping = channel.reach(subscription.stops);
  const cancel = cancelPlace(channel);
  const endings = channel.endings
    .filter((ending) => outlives(channel, subscription, ending))
    .map(stepOf)
    .filter((step) => !isStoppedAround(step, stopping));
  return cancel && (cancel === channel.hooks || !stopping.has(cancel)) ? [cancel, ...endings] : endings;
}

/** Whether the subscription can be running when this ending runs, and fire again afterwards. */
function outlives(channel: Channel, { call, callback }: Subscription, ending: Call): boolean {
  const { source } = channel;
  if (!belongsTo(channel, ending) || (ownerOf(ending) === ownerOf(call) && precedes(ending, call))) return false;
  const leading = channel.reach([ending]);
  const emitter = receiverOf(call);
  if (!emitter) return !(callback && leading.has(callback) && source.text(call.callee) === "setTimeout");
  // An emitter that reports its own end has no more to say.
  return !source.calls.some(
    (other) => leading.has(other) && source.identityOf(receiverOf(other) ?? other) === source.identityOf(emitter),
  );
}

function isStoppedAround(step: Node, stopping: ReadonlySet<Node>): boolean {
  const isStop = (sibling: Node): boolean => is(sibling, "ExpressionStatement") && stopping.has(sibling);
  return localLineage(step).some(
    (outer) =>
      siblingsOf(outer).some((sibling) => sibling !== outer && isStop(sibling)) ||
      (is(outer, "TryStatement") && outer.finalizer !== null && stopping.has(outer.finalizer)),
  );
}

/** What a hook does between subscribing and closing, if it waits there: its failure ends the channel too. */
function stepsThatMayFail(
  channel: Channel,
  subscriptions: readonly Subscription[],
  endings: readonly Node[],
): readonly Node[] {
  const last = subscriptions.findLast(({ call }) => channel.isHook(ownerOf(call)));
  const rest = last ? followersOf(stepOf(last.call)) : [];
  const waitsAndEnds = rest.some((step) => channel.source.pauses(step)) && rest.some((step) => endings.includes(step));
  return waitsAndEnds && channel.source.canEnclose(rest) ? rest : [];
}

/** `start` ignores a function that it returns. That function is what `cancel()` should run. */
function returnedCleanUp(channel: Channel, proposal: Proposal): { fn: Node; call: string } | undefined {
  const start = channel.hook("start");
  const last = start && stepsOf(start.body).at(-1);
  if (!is(last, "ReturnStatement") || !isFunction(last.argument)) return undefined;
  const name = declareState(channel, proposal, { names: ["cleanUp", "tearDown"], type: STOPPER_TYPE, users: [last] });
  proposal.replace([last.range[0], last.argument.range[0]], `${name} = `);
  return { fn: last.argument, call: `${name}?.();` };
}
