import type { Channel } from "./channel.js";
import {
  type Call,
  calls,
  holderOf,
  is,
  isCall,
  isFunction,
  isWithin,
  lastNameOf,
  lineage,
  nextLinkOf,
  type Node,
  receiverOf,
  repeats,
  soleStepOf,
  statementsIn,
  stringOf,
} from "../../typescript/source/syntax.js";
import type { Proposal } from "./proposal.js";
import { belongsTo, declareState, hoist, type State } from "./state.js";

/** Something that goes on using the channel until it is told to stop: a timer, a listener, a list of clients. */
export interface Subscription {
  readonly call: Call;
  /** What it runs. Absent when it only holds on to the channel. */
  readonly callback: Node | undefined;
  /** The calls in the file that stop it. */
  readonly stops: readonly Call[];
  /** Gives the statement that stops it, and arranges for that to work at each of the places if it can. */
  stopAt(proposal: Proposal, places: readonly Node[]): Stop;
}

export interface Stop {
  readonly statement: string;
  /** It works only next to the call, where its variables are. */
  readonly isLocal?: boolean;
}

const STOPPER_NAME = /unsub|unlisten|unwatch|dispose|^off|^stop|clean|teardown/i;
export const STOPPER_TYPE = "(() => void)";

export function subscriptionsOf(channel: Channel): Subscription[] {
  const using = channel.reach([...channel.sends, ...channel.closes]);
  return channel.source.calls.flatMap((call) => {
    const callback = call.arguments.find((argument) => using.has(argument));
    if (!callback) return membership(channel, call) ?? [];
    if (calls(call, "setInterval", "setTimeout")) return timer(channel, call, callback) ?? [];
    if (calls(call, "on", "once", "addListener", "addEventListener")) return listener(channel, call, callback) ?? [];
    return unsubscriber(channel, call, callback) ?? [];
  });
}

/** Gives the name that holds the call's result at each of the places. */
function keepResult(channel: Channel, proposal: Proposal, call: Call, places: readonly Node[], type: string): string {
  const holder = holderOf(call);
  if (!holder) {
    const { parent: statement } = call;
    if (!is(statement, "ExpressionStatement")) return proposal.decline();
    const isLocal = statementsIn(statement.parent) && places.every((place) => isWithin(place, call));
    const name = isLocal
      ? proposal.freshName(statement.parent, "timer", "timerId")
      : declareState(channel, proposal, { names: ["timer", "timerId"], type, users: [call, ...places] });
    proposal.prefix(call, `${isLocal ? "const " : ""}${name} = `);
    return name;
  }
  if (!is(holder, "Identifier", "MemberExpression")) return proposal.decline();
  if (places.some((place) => !channel.source.isVisible(holder, place))) {
    const identity = channel.source.identityOf(holder);
    const declarator = typeof identity === "object" ? identity.defs[0]?.node : undefined;
    if (is(declarator, "VariableDeclarator")) hoist(channel, proposal, declarator, { type });
    else proposal.decline();
  }
  return is(holder, "Identifier") ? holder.name : channel.source.text(holder);
}

function areSame({ source }: Channel, a: Node | undefined, b: Node | undefined): boolean {
  const identity = a && source.identityOf(a);
  return identity !== undefined && b !== undefined && identity === source.identityOf(b);
}

function timer(channel: Channel, call: Call, callback: Node): Subscription | undefined {
  // One variable cannot hold the timers of a loop.
  const isOneOfMany = lineage(call).some((outer) => repeats(outer) && belongsTo(channel, outer));
  if (isOneOfMany || (!holderOf(call) && !is(call.parent, "ExpressionStatement"))) return undefined;
  const set = channel.source.text(call.callee);
  const holder = holderOf(call);
  return {
    call,
    callback,
    stops: channel.source.calls.filter(
      (other) => calls(other, "clearInterval", "clearTimeout") && areSame(channel, other.arguments[0], holder),
    ),
    stopAt(proposal, places) {
      // Browsers' and Node's types disagree on what `window.setTimeout` and its kin give.
      const type = receiverOf(call) && set.startsWith("window.") ? "number" : `ReturnType<typeof ${set}>`;
      const clear = set.replace(/set(?=\w+$)/, "clear");
      return { statement: `${clear}(${keepResult(channel, proposal, call, places, type)});` };
    },
  };
}

/** `const unsubscribe = subscribe(callback)` */
function unsubscriber(channel: Channel, call: Call, callback: Node): Subscription | undefined {
  const holder = holderOf(call);
  if (!holder || !STOPPER_NAME.test(lastNameOf(holder) ?? "")) return undefined;
  return {
    call,
    callback,
    stops: channel.source.calls.filter(({ callee }) => areSame(channel, callee, holder)),
    stopAt: (proposal, places) => ({ statement: `${keepResult(channel, proposal, call, places, STOPPER_TYPE)}?.();` }),
  };
}

function listener(channel: Channel, call: Call, callback: Node): Subscription | undefined {
  const { source } = channel;
  const emitter = receiverOf(call);
  const [event] = call.arguments;
  if (!is(emitter, "Identifier", "MemberExpression") || !event || event === callback) return undefined;
  // In a chain of `.on(…).on(…)` there is no place to name the callback.
  if (isFunction(callback) && nextLinkOf(call)) return undefined;
  // An emitter throws an error that nobody listens for, and a signal ends with its request.
  if (["error", "abort"].includes(stringOf(event) ?? "")) return undefined;
  const isTarget = calls(call, "addEventListener");
  const removes = (other: Call): boolean =>
    areSame(channel, receiverOf(other), emitter) &&
    (calls(other, "removeAllListeners") ||
      (calls(other, "off", "removeListener", "removeEventListener") && areSame(channel, other.arguments[1], callback)));
  return {
    call,
    callback,
    stops: source.calls.filter(removes),
    stopAt(proposal, places) {
      if (isTarget && isFunction(callback) && call.arguments.length === 2) {
        const state: State = {
          names: ["listening"],
          initial: "new AbortController()",
          isConstant: true,
          users: [call, ...places],
        };
        const controller = declareState(channel, proposal, state);
        proposal.appendItem(callback, `{ signal: ${controller}.signal }`);
        return { statement: `${controller}.abort();` };
      }
      const name = isFunction(callback) ? nameCallback(proposal, call, callback) : source.text(callback);
      const remove = isTarget ? "removeEventListener" : calls(call, "addListener") ? "removeListener" : "off";
      const stop = `${source.text(emitter)}.${remove}(${source.text(event)}, ${name})`;
      const isAtHand =
        !isFunction(callback) &&
        places.every((place) => [emitter, event, callback].every((part) => source.isVisible(part, place)));
      return { statement: `${stop};`, isLocal: !isAtHand };
    },
  };
}

/** Turns `emitter.on("data", () => {})` into a constant and a call that names it. */
function nameCallback(proposal: Proposal, call: Call, callback: Node): string {
  const { source } = proposal;
  const step = soleStepOf(call);
  const [event, , ...options] = call.arguments;
  if (!is(step, "ExpressionStatement") || !event || !isFunction(callback) || options.length > 0)
    return proposal.decline();
  const words = stringOf(event)?.match(/[a-z0-9]+/gi) ?? ["event"];
  const name = proposal.freshName(
    step.parent,
    `on${words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("")}`,
  );
  // Written in place, the parameters took their types from the call.
  const needsType =
    source.isTypeScript && callback.params.some((item) => !("typeAnnotation" in item && item.typeAnnotation));

  const type = needsType ? `: Parameters<typeof ${source.text(call.callee)}>[1]` : "";
  proposal.replace([call.range[0], callback.range[0]], `const ${name}${type} = `);
  proposal.replace([callback.range[1], call.range[1]], "");
  proposal.justAfter(step, `${source.text(call.callee)}(${source.text(event)}, ${name});`);
  return name;
}

/** `clients.add(controller)` or `clients.set(id, controller)` */
function membership(channel: Channel, call: Call): Subscription | undefined {
  const { source } = channel;
  const clients = receiverOf(call);
  const [key] = call.arguments;
  if (!clients || !key || !calls(call, "add", "set") || !channel.isHandle(call.arguments.at(-1))) return undefined;
  // Under a fixed key it is no client among many, and what reads that key expects to find it.
  if (is(key, "Literal")) return undefined;
  const stop = `${source.text(clients)}.delete(${source.text(key)})`;
  return {
    call,
    callback: undefined,
    stops: source.calls.filter((other) => calls(other, "delete") && areSame(channel, receiverOf(other), clients)),
    stopAt(proposal, places) {
      if (isCall(key) || isCall(clients)) proposal.decline();
      const isAtHand = places.every((place) => source.isVisible(clients, place) && source.isVisible(key, place));
      return { statement: `${stop};`, isLocal: !isAtHand };
    },
  };
}
