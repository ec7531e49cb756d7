import {
  type Call,
  calls,
  is,
  isFunction,
  type Node,
  receiverOf,
  stringOf,
} from "../../../typescript/source/syntax.js";
import { endInHandler } from "../failures.js";
import { type Candidates, type Fault, Proposal } from "../proposal.js";

const FAILURE_EVENT = /^(?:error|failed)$/;
const FINAL_EVENT = /^(?:abort|aborted|close|closed|disconnect|end)$/;

function isListening(node: Node | undefined): node is Call {
  return calls(node, "on", "once", "addListener", "addEventListener");
}

/**
 * For a source that feeds the channel through one listener, and whose other listeners hear of its end and leave the
 * channel open. Some sources go on after an error, which the code does not show, so this is a choice.
 */
export function* endInListeners(fault: Fault): Candidates {
  const { channel } = fault;
  const { source } = channel;
  const emitterOf = (node: Node | undefined): unknown =>
    isListening(node) ? emitterOf(receiverOf(node)) : node && source.identityOf(node);
  const [feeding, ending] = [channel.reach(channel.sends), channel.reach(channel.endings)];
  const listenings = source.calls.filter((call) => isListening(call) && emitterOf(call) !== undefined);
  const feeders = listenings.filter(({ arguments: [, listener] }) => listener && feeding.has(listener)).map(emitterOf);

  const proposal = new Proposal(fault);
  const events: string[] = [];
  for (const call of listenings.filter((each) => feeders.includes(emitterOf(each)))) {
    const [event = "", listener] = [stringOf(call.arguments[0]), call.arguments[1]];
    if (!isFunction(listener) || !is(listener.body, "BlockStatement") || ending.has(listener)) continue;
    if (FAILURE_EVENT.test(event)) endInHandler(channel, proposal, listener);
    else if (FINAL_EVENT.test(event)) proposal.append(listener.body, proposal.ending(listener.body));
    else continue;
    events.push(event);
  }
  yield proposal.finish("endInListenersChoice", { events: events.toSorted().join("` or `") });
}
