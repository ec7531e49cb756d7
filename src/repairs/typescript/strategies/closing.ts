import {
  calls,
  followersOf,
  is,
  isAwaited,
  isCall,
  isExit,
  isLoop,
  isPause,
  isWithin,
  localLineage,
  type Node,
  ownerOf,
  precedes,
  receiverOf,
  siblingsOf,
  soleStepOf,
  statementsIn,
  stepOf,
  stepsOf,
  stringOf,
  topStepOf,
  unwrapped,
} from "../../../typescript/source/syntax.js";
import type { Channel } from "../channel.js";
import { block } from "../editing/layout.js";
import { failingCatch, failingHandler, gapsBefore, stepsWithHandle } from "../failures.js";
import type { SuggestionId } from "../messages.js";
import { type Candidates, type Fault, Proposal } from "../proposal.js";
import { subscriptionsOf } from "../subscriptions.js";
import { chainEndOf, extendChain, pathOf, taskGroupOf } from "../tasks.js";

const EXHAUSTION_TEST = /\b(?:done|length|size)\b/;
/** More than this many changes at once is a rewrite, which is for the author to make. */
const MOST_GAPS = 4;

/** A place for a close that the producer lacks, with the change that puts it there. */
export interface Placement {
  readonly id: SuggestionId;
  place(proposal: Proposal): void;
}

/** Ends the channel on the paths that miss its close: all at once, then one by one. */
export function* endOnEveryPath(fault: Fault): Candidates {
  const { closes, pipes, sends } = fault.channel;
  const finishes = [...closes, ...pipes];
  const gaps = gapsBefore(fault, finishes.length > 0 ? finishes : sends);
  const together = gaps.length > 1 && gaps.length <= MOST_GAPS ? [gaps] : [];
  for (const chosen of [...together, ...gaps.map((gap) => [gap])]) {
    const proposal = new Proposal(fault);
    for (const gap of chosen) gap.mend(proposal);
    if (!chosen.some(({ isFailure }) => isFailure)) yield proposal.finish("closeBeforeReturn");
    else yield proposal.finish(fault.channel.library.fail.length > 0 ? "failOnError" : "closeOnError");
  }
}

/** Moves the producer's close into a `finally`. Where a failure can be passed on, closing would hide it instead. */
export function* closeInFinally(fault: Fault): Candidates {
  const { channel } = fault;
  if (channel.library.fail.length > 0 || !canUseFinally(channel)) return;
  for (const close of channel.closes) {
    const step = soleStepOf(close);
    const body = ownerOf(close)?.body;
    if (!step || !body || step.parent !== body) continue;
    const steps = stepsWithHandle(channel, body).filter((other) => precedes(other, step));
    // A function that runs again may return early just because it has nothing to do yet.
    const returns = steps.some((each) => channel.source.ownedBy(each).some((node) => is(node, "ReturnStatement")));
    if (!channel.source.canEnclose(steps) || (returns && isRepeated(channel, step))) continue;
    const proposal = new Proposal(fault);
    proposal.wrap(steps, "try", ` finally ${block(proposal.cut(step))}`);
    yield proposal.finish("closeInFinally");
  }
}

/** Each placement as a repair of its own. */
export function* addClose(fault: Fault): Candidates {
  const { closes, pipes } = fault.channel;
  const finishes = [...closes, ...pipes.filter((pipe) => pipe.arguments.length === 1)];
  // A second close on the path that has one is no repair for the path that has none.
  if (finishes.length > 0 && gapsBefore(fault, finishes).length > 0) return;
  for (const placement of closePlacements(fault)) {
    const proposal = new Proposal(fault);
    placement.place(proposal);
    yield proposal.finish(placement.id);
  }
}

/** For a stream that nothing closes, and that only `start` feeds, through whichever helpers and tasks it waits for. */
export function* closeAfterStart(fault: Fault): Candidates {
  const { channel } = fault;
  const start = channel.hook("start");
  if (!start || channel.hookProperty("pull") || channel.closes.length + channel.pipes.length > 0) return;
  const isOutlived = subscriptionsOf(channel).length > 0 || !channel.sends.every((send) => isWithin(send, start));
  const last = stepsOf(start.body).at(-1);
  if (isOutlived || !last || (is(last, "ReturnStatement") && last.argument) || is(last, "ThrowStatement")) return;
  const proposal = new Proposal(fault);
  proposal.append(start.body, proposal.ending(last));
  yield proposal.finish("closeAtEnd");
}

/** Where sending is over, the likeliest first: in the producer, after its task, after all the tasks. */
export function* closePlacements(fault: Fault): Iterable<Placement> {
  const { channel, finding } = fault;
  const feeding = channel.reach(channel.feeds);
  const paths = finding.channel.senders.map((sender) => pathOf(channel.source, sender));
  const sites = paths.length > 0 ? paths.flatMap((path) => path.toReversed()) : channel.feeds;
  const lastSteps = new Set(
    sites.flatMap((site) => lastFeedingStep(channel, siblingsOf(topStepOf(site)), feeding) ?? []),
  );
  yield* whenExhausted(fault, feeding);
  for (const last of lastSteps) {
    const starts = taskGroupOf(channel, siblingsOf(last))?.starts ?? [];
    const leavesTasks = starts.some((start) => !channel.sends.includes(start));
    if (!leavesTasks && !isRepeated(channel, last) && !isOvertaken(channel, last, feeding))
      yield* inProducer(fault, last);
  }
  for (const node of feeding) {
    const steps = statementsIn(node);
    const isOneTurn = localLineage(node).some(
      (outer) => isLoop(outer) && !(channel.made && isWithin(channel.made, outer)),
    );
    if (steps && !isOneTurn) yield* afterTasks(fault, steps);
    else if (calls(node, "on") && stringOf(node.arguments[0]) === "data") yield onEnd(fault, node);
  }
}

/** Whether the step is in a task whose starter goes on sending, so that the task may well finish first. */
function isOvertaken(channel: Channel, step: Node, feeding: ReadonlySet<Node>): boolean {
  const owner = ownerOf(step);
  return channel.source.calls.some(
    (call) =>
      owner?.async &&
      channel.source.functionOf(call.callee) === owner &&
      !isAwaited(call) &&
      followersOf(stepOf(call)).some((next) => feeding.has(next) && channel.source.pauses(next)),
  );
}

/** A close after a `try` would also follow its `catch`, and make a failure look like the end. */
function lastFeedingStep(channel: Channel, steps: readonly Node[], feeding: ReadonlySet<Node>): Node | undefined {
  const last = steps.findLast((step) => feeding.has(step));
  if (!is(last, "TryStatement") || !last.handler || channel.library.fail.length === 0) return last;
  const isTold = feeding.has(last.handler) || (last.finalizer !== null && feeding.has(last.finalizer));
  return isTold ? last : lastFeedingStep(channel, last.block.body, feeding);
}

/** Whether the function that holds the step is plainly run for each of several things. */
function isRepeated(channel: Channel, step: Node): boolean {
  const { source } = channel;
  const owner = ownerOf(step);
  if (!owner) return false;
  if (owner === channel.hook("pull")) return true;
  const mentions = source.mentionsOf(source.nameOf(owner));
  const isInner = channel.made !== undefined && !isWithin(channel.made, owner);
  const isCalledAgain = (mention: Node): boolean =>
    isWithin(mention, owner) || (isInner && (mentions.length > 1 || localLineage(mention).some(isLoop)));
  return mentions.some(isCalledAgain) || calls(owner.parent, "map", "forEach", "on", "addEventListener", "setInterval");
}

/** `pull` is called until it closes, so the close belongs on the branch that finds nothing left. */
function* whenExhausted({ channel }: Fault, feeding: ReadonlySet<Node>): Iterable<Placement> {
  const pull = channel.hook("pull");
  const choice = pull && stepsOf(pull.body).findLast((step) => feeding.has(step));
  if (!is(choice, "IfStatement") || !EXHAUSTION_TEST.test(channel.source.text(choice.test))) return;
  const idle = [choice.consequent, choice.alternate].find((branch) => !branch || !feeding.has(branch));
  if (idle === undefined) return;
  yield {
    id: "closeAtEnd",
    place(proposal) {
      const close = proposal.ending(choice);
      if (idle) proposal.append(idle, close);
      else if (is(choice.consequent, "BlockStatement")) proposal.suffix(choice, ` else ${block(close)}`);
      else proposal.justAfter(choice, `else ${close}`);
    },
  };
}

function* inProducer(fault: Fault, last: Node): Iterable<Placement> {
  const { channel } = fault;
  const owner = ownerOf(last);
  const close = (proposal: Proposal): void => {
    if (isExit(last)) proposal.decline();
    proposal.justAfter(last, proposal.ending(followersOf(last)[0] ?? last));
  };
  yield { id: "closeAtEnd", place: close };
  const gaps = gapsBefore(fault, [last]);
  if (gaps.length > 0 && gaps.length <= MOST_GAPS) {
    yield {
      id: "endOnEveryPath",
      place(proposal) {
        close(proposal);
        for (const gap of gaps) gap.mend(proposal);
      },
    };
  }
  if (!owner || last.parent !== owner.body || !canUseFinally(channel) || channel.isHook(owner)) return;
  const steps = stepsWithHandle(channel, owner.body).filter((step) => !precedes(last, step));
  const mayFail = (node: Node): boolean => isPause(node) && !channel.sends.some((send) => send === unwrapped(node));
  if (!channel.source.canEnclose(steps) || !steps.some((step) => channel.source.ownedBy(step).some(mayFail))) return;
  const canFail = channel.library.fail.length > 0;
  yield {
    id: canFail ? "endOnEveryPath" : "closeInFinally",
    place(proposal) {
      if (canFail) close(proposal);
      proposal.wrap(steps, "try", canFail ? failingCatch(proposal, last) : ` finally ${block(proposal.ending(last))}`);
    },
  };
}

/** Where even making a channel is yielded to a scheduler, a failure is a value there and runs no `finally`. */
function canUseFinally({ library }: Channel): boolean {
  return !library.make.some((spelling) => spelling.startsWith("yield"));
}

function* afterTasks(fault: Fault, steps: readonly Node[]): Iterable<Placement> {
  const { channel } = fault;
  const group = taskGroupOf(channel, steps);
  if (!group) return;
  const { lone, last } = group;
  if (lone) {
    yield {
      id: "closeAfterTask",
      place(proposal) {
        for (const link of closingLinks(channel, proposal, lone)) extendChain(proposal, chainEndOf(lone), link);
      },
    };
    return;
  }
  yield {
    id: "closeAfterAll",
    place(proposal) {
      const links = closingLinks(channel, proposal, last);
      const gap = links.length > 1 ? "\n\t" : "";
      proposal.after(last, `void Promise.all(${group.gather(proposal)})${gap}${links.join(gap)};`);
    },
  };
  if (channel.library.fail.length > 0) return;
  // `Promise.all` gives up at the first failure, when the other tasks may still send.
  yield {
    id: "closeAfterAll",
    place(proposal) {
      const tasks = group.gather(proposal);
      const body = block(`${proposal.endingCall(last)};`, `return Promise.all(${tasks});`);
      proposal.after(last, `void Promise.allSettled(${tasks}).then(() => ${body});`);
    },
  };
}

/** The links that end the channel once a promise settles. A rejection reaches the consumer, or stays a rejection. */
function closingLinks(channel: Channel, proposal: Proposal, at: Node): string[] {
  const close = `() => ${proposal.endingCall(at)}`;
  if (channel.library.fail.length === 0) return [`.finally(${close})`];
  return [`.then(${close})`, `.catch(${failingHandler(proposal, at)})`];
}

function onEnd(fault: Fault, listening: Node): Placement {
  return {
    id: "closeOnEnd",
    place(proposal) {
      const emitter = isCall(listening) ? receiverOf(listening) : undefined;
      const name = is(emitter, "Identifier", "MemberExpression") ? proposal.copy(emitter) : proposal.decline();
      const listens = (event: string, handler: string): string => `${name}.on(${proposal.quote(event)}, ${handler});`;
      const lines = [listens("end", `() => ${proposal.endingCall(listening)}`)];
      if (fault.channel.library.fail.length > 0) lines.push(listens("error", failingHandler(proposal, listening)));
      proposal.after(stepOf(listening), lines.join("\n"));
    },
  };
}
