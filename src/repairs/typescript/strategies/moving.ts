import {
  type Call,
  calls,
  canAwait,
  followersOf,
  is,
  isCall,
  isExit,
  isLoop,
  isOneOf,
  leadersOf,
  lineage,
  localLineage,
  type Node,
  ownerOf,
  precedes,
  receiverOf,
  siblingsOf,
  soleStepOf,
  stepOf,
  stepsOf,
  topStepOf,
  unwrapped,
} from "../../../typescript/source/syntax.js";
import { descendantsOf } from "../../../typescript/source/tree.js";
import type { Channel } from "../channel.js";
import { areIndependent, mayJumpOut } from "../effects.js";
import { failingHandler } from "../failures.js";
import { type Candidates, type Fault, Proposal } from "../proposal.js";
import { pathOf, replaceVoid, taskGroupOf } from "../tasks.js";
import { closePlacements } from "./closing.js";
import { earlyCloser, removeStep } from "./removing.js";

function earlyClose(fault: Fault): Call | undefined {
  const node = fault.channel.source.at(earlyCloser(fault)?.site);
  return fault.channel.closes.find((close) => close === node);
}

/** Moves a close that follows a `catch` into the `try`, where that `catch` ends the channel in its own way. */
export function* closeInTry(fault: Fault): Candidates {
  const { channel, at } = fault;
  const step = soleStepOf(at);
  if (!step || !isOneOf(at, channel.closes)) return;
  const outer = step.parent?.parent;
  const isFinal = is(outer, "TryStatement") && outer.finalizer === step.parent;
  const attempt = isFinal ? outer : leadersOf(step).at(-1);
  if (!is(attempt, "TryStatement") || !attempt.handler) return;
  const ending = channel.reach(channel.endings);
  const last = attempt.block.body.at(-1);
  // A `return` in the `try` would pass the close by.
  const leavesEarly = isFinal && channel.source.ownedBy(attempt.block).some((node) => is(node, "ReturnStatement"));
  if (!last || isExit(last) || leavesEarly || ending.has(attempt.block) || !ending.has(attempt.handler)) return;

  const proposal = new Proposal(fault);
  if (isFinal && siblingsOf(step).length === 1) {
    proposal.after(last, proposal.copyWithComments(step));
    proposal.replace([attempt.handler.range[1], attempt.range[1]], "");
  } else proposal.after(last, proposal.cut(step));
  yield proposal.finish("closeOnSuccess");
}

/** The same for a chain: `.catch(fail).finally(close)` becomes `.then(close).catch(fail)`. */
export function* closeInThen(fault: Fault): Candidates {
  const { channel, at } = fault;
  const callback = ownerOf(at);
  const link = callback?.parent;
  if (!callback || !calls(link, "finally") || stepsOf(callback.body).length > 1) return;
  const handling = receiverOf(link);
  const work = calls(handling, "catch") ? receiverOf(handling) : undefined;
  if (!handling || !work || !isCall(handling) || !channel.reach(channel.endings).has(handling)) return;

  const proposal = new Proposal(fault);
  const isStacked = work.loc.end.line < handling.callee.loc.end.line;
  proposal.suffix(work, `${isStacked ? "\n" : ""}.then(${proposal.copy(callback)})`);
  proposal.replace([handling.range[1], link.range[1]], "");
  yield proposal.finish("closeOnSuccess");
}

/** Moves the close, or the call of the helper that closes, past the later sends and the waits for senders. */
export function* moveCloseLater(fault: Fault): Candidates {
  const { channel } = fault;
  const closer = earlyCloser(fault);
  const close = earlyClose(fault);
  const closeStep = close && soleStepOf(close);
  if (!closer || !closeStep) return;
  const feeding = channel.reach(channel.feeds);
  for (const node of pathOf(channel.source, closer)) {
    const step = soleStepOf(node);
    const last =
      step && followersOf(step).findLast((next) => feeding.has(next) || joinsSenders(channel, next, feeding));
    if (!step || !last) continue;
    // A path that leaves in between would lose the close.
    const passed = followersOf(step).filter((next) => !precedes(last, next));
    if (passed.some((next) => mayJumpOut(channel.source, next))) continue;
    const proposal = new Proposal(fault);
    // A helper that is given data must stay where it is, or the data would arrive out of order.
    const carriesData =
      node !== close && isCall(node) && node.arguments.some((argument) => !channel.isHandle(argument));
    const helper = ownerOf(close);
    const isShared = helper && channel.source.mentionsOf(channel.source.nameOf(helper)).length > 1;
    if (carriesData ? isShared : !areIndependent(channel, [step], passed)) continue;
    if (carriesData) removeStep(proposal, closeStep);
    proposal.after(last, carriesData ? proposal.ending(last) : proposal.cut(step));
    yield proposal.finish("moveCloseLater");
  }
}

/** `await Promise.all(tasks)` or `await task`, where the tasks send. */
function joinsSenders({ source }: Channel, step: Node, feeding: ReadonlySet<Node>): boolean {
  if (!is(step, "ExpressionStatement") || !source.pauses(step)) return false;
  return descendantsOf(step).some((node) => {
    const definition = is(node, "Identifier") ? source.variable(node.name, node)?.defs[0]?.node : undefined;
    return definition !== undefined && feeding.has(definition);
  });
}

/** Makes the close wait for the tasks that were started before it. */
export function* awaitBeforeClose(fault: Fault): Candidates {
  const { channel } = fault;
  const closer = earlyCloser(fault);
  for (const node of closer ? pathOf(channel.source, closer) : []) {
    const step = soleStepOf(node);
    const group = step && taskGroupOf(channel, leadersOf(step));
    if (!step || !group) continue;
    const proposal = new Proposal(fault);
    const owner = ownerOf(step);
    // The runtime waits for a hook's promise and passes its rejection on, so a hook can become async.
    const becomesAsync = owner !== undefined && !owner.async && channel.isHook(owner);
    if (becomesAsync && owner.returnType) continue;
    if (becomesAsync)
      proposal.prefix(is(owner.parent, "Property") && owner.parent.method ? owner.parent : owner, "async ");
    if (becomesAsync || canAwait(step)) {
      // Waiting where the task starts keeps the sends in the order written, but would hold up any other work.
      const between = leadersOf(step).filter((leader) => precedes(group.last, leader));
      if (group.lone && between.every((each) => isOneOf(unwrapped(each), channel.sends)))
        replaceVoid(proposal, group.lone, "await ");
      else proposal.before(step, `await Promise.all(${group.gather(proposal)});`);
    } else {
      const close = `() => ${proposal.copy(node)}`;
      const links =
        channel.library.fail.length > 0
          ? `.then(${close}).catch(${failingHandler(proposal, step)})`
          : `.finally(${close})`;
      proposal.replace(step, `void Promise.all(${group.gather(proposal)})${links};`);
    }
    yield proposal.finish("awaitBeforeClose");
  }
}

/** Takes the close from a receiver, or from each of several senders, and closes where sending is over. */
export function* moveCloseToSender(fault: Fault): Candidates {
  const close = earlyClose(fault);
  const step = close && soleStepOf(close);
  const isReceiver = fault.reading.kind === "receiver-close";
  if (!step || !(isReceiver || isOneOfMany(step))) return;
  const { channel } = fault;
  const join = lineage(step).find(
    (outer) => is(outer, "AwaitExpression") && /^await Promise\.all/.test(channel.source.text(outer)),
  );
  if (join && !isReceiver) {
    const proposal = new Proposal(fault);
    removeStep(proposal, step);
    proposal.after(stepOf(join), proposal.ending(stepOf(join)));
    yield proposal.finish("closeAfterAll");
  }
  if (channel.closes.length > 1) return;
  for (const placement of closePlacements(fault)) {
    const proposal = new Proposal(fault);
    removeStep(proposal, step);
    placement.place(proposal);
    yield proposal.finish(isReceiver ? "moveCloseToSender" : placement.id);
  }
}

/** Whether the step ends a task or a turn of a loop whatever happens, so that it runs once for each. */
function isOneOfMany(step: Node): boolean {
  const isConditional = localLineage(step).some((outer) => is(outer, "IfStatement", "CatchClause"));
  return !isConditional && (isLoop(topStepOf(step)) || ownerOf(step)?.async === true);
}
