import {
  type Call,
  calls,
  followersOf,
  type FunctionNode,
  is,
  isCall,
  isFunction,
  isLoop,
  isWithin,
  lastNameOf,
  leadersOf,
  localLineage,
  nextLinkOf,
  type Node,
  type NodeOf,
  ownerOf,
  precedes,
  receiverOf,
  siblingsOf,
  stepOf,
  stepsOf,
  stringOf,
} from "../../typescript/source/syntax.js";
import { descendantsOf } from "../../typescript/source/tree.js";
import type { Channel } from "./channel.js";
import { block } from "./editing/layout.js";
import type { Failure, Fault, Proposal } from "./proposal.js";
import { extendChain, isLaunch, linksOf } from "./tasks.js";

/** A path on which the producer gives up and the channel stays open, with the change that ends it there. */
export interface Gap {
  readonly isFailure: boolean;
  mend(proposal: Proposal): void;
}

const ERROR_NAME = /^(?:e|err|error|ex)$|[a-z]Err(?:or)?$/;
const LAST_EVENT = /^(?:end|done|finish|finished|close|complete|completed)$/;
/** A return under such a test leaves a channel that has ended already. */
const ENDED_TEST = /closed|cancel|ended|finished|destroyed/i;

/** The ways around the `finishes`, which are what the producer does last when all goes well. */
export function gapsBefore(fault: Fault, finishes: readonly Node[]): Gap[] {
  const { channel } = fault;
  const finishing = channel.reach(finishes);
  const ending = channel.reach(channel.endings);
  const gaps = [...finishing].flatMap((node): (Gap | undefined)[] => {
    if (is(node, "TryStatement")) return [finishing.has(node.block) ? catchGap(channel, node, ending) : undefined];
    if (isFunction(node)) return returnGaps(fault, node, finishing, ending);
    if (!isCall(node)) return [];
    if (channel.endings.includes(node)) return [];
    if (isLaunch(channel, node)) return [taskGap(channel, node, finishing, ending)];
    return [emitterGap(channel, node, finishing, ending)];
  });
  return gaps.filter((gap) => gap !== undefined);
}

function failureGap(mend: Gap["mend"]): Gap {
  return { isFailure: true, mend };
}

function catchGap(channel: Channel, attempt: NodeOf<"TryStatement">, ending: Set<Node>): Gap | undefined {
  const { handler, finalizer } = attempt;
  if (!handler || ending.has(handler) || (finalizer && ending.has(finalizer))) return undefined;
  if (is(handler.body.body.at(-1), "ThrowStatement")) return undefined;
  // A `catch` after which the producer tries again, or goes on sending, has not given up.
  const feeding = channel.reach(channel.feeds);
  const isInLoop = localLineage(attempt).some(
    (outer) => isLoop(outer) && !(channel.made && isWithin(channel.made, outer)),
  );
  const leaves = is(handler.body.body.at(-1), "ReturnStatement", "BreakStatement");
  if (!leaves && (isInLoop || followersOf(attempt).some((step) => feeding.has(step)))) return undefined;
  return failureGap((proposal) => {
    endInHandler(channel, proposal, handler);
  });
}

/** Ends the channel at the end of a `catch` clause or an error callback. */
export function endInHandler(
  channel: Channel,
  proposal: Proposal,
  handler: NodeOf<"CatchClause"> | FunctionNode,
): void {
  const { body } = handler;
  // A handler that sends has told the consumer in its own way, and a failure would discard that message.
  const isTold = channel.reach(channel.sends).has(body) || channel.library.fail.length === 0;
  proposal.append(body, proposal.ending(body, isTold ? undefined : caughtBy(proposal, handler)));
}

/** The error that a handler is given. It gets a parameter if it has none. */
function caughtBy(proposal: Proposal, handler: NodeOf<"CatchClause"> | FunctionNode): Failure {
  const isClause = is(handler, "CatchClause");
  const parameter = isClause ? handler.param : handler.params[0];
  if (is(parameter, "Identifier")) {
    const type = parameter.typeAnnotation?.typeAnnotation;
    return { text: parameter.name, isUnknown: type ? is(type, "TSUnknownKeyword") : isClause };
  }
  const opening = proposal.source.code.getFirstToken(handler, ({ value }) => value === (isClause ? "catch" : "("));
  if (parameter || !opening) return { text: proposal.decline() };
  const text = proposal.source.isFree("error", handler) ? "error" : proposal.freshName(handler, "failure");
  proposal.insertAt(opening.range[1], isClause ? ` (${text})` : text);
  return { text, isUnknown: isClause };
}

function handlerGap(channel: Channel, handler: Node): Gap {
  return failureGap((proposal) => {
    if (isFunction(handler)) endInHandler(channel, proposal, handler);
    else {
      const text = proposal.errorName(handler);
      const lines = [`${proposal.copy(handler)}(${text});`, `${proposal.endingCall(handler, { text })};`];
      proposal.replace(handler, `(${text}) => ${block(...lines)}`);
    }
  });
}

/** An arrow function that passes its error on. */
export function failingHandler(proposal: Proposal, at: Node): string {
  const text = proposal.errorName(at);
  return `(${text}) => ${proposal.endingCall(at, { text })}`;
}

/** What follows `try { ... }` to pass a failure on. */
export function failingCatch(proposal: Proposal, at: Node): string {
  const text = proposal.errorName(at);
  return ` catch (${text}) ${block(proposal.ending(at, { text, isUnknown: true }))}`;
}

/** Whether all that the steps wait for is inside a `try` whose `catch` and `finally` cannot throw. */
export function catchesEverything(channel: Channel, steps: readonly Node[]): boolean {
  const throwing = channel.reach([...channel.sends, ...channel.closes]);
  const risky = steps.filter((step) => channel.source.pauses(step));
  const isCaught = (step: Node): boolean =>
    is(step, "TryStatement") &&
    step.handler !== null &&
    !is(step.handler.body.body.at(-1), "ThrowStatement") &&
    ![step.handler, step.finalizer].some((part) => part && throwing.has(part));
  return risky.length > 0 && risky.every(isCaught);
}

/** A detached task whose rejection goes nowhere, or to a handler that leaves the channel open. */
function taskGap(channel: Channel, launch: Call, finishing: Set<Node>, ending: Set<Node>): Gap | undefined {
  const links = linksOf(launch);
  const handlerOf = (link: Call): Node | undefined =>
    calls(link, "catch", "then") ? link.arguments[calls(link, "catch") ? 0 : 1] : undefined;
  const isCovering = (link: Call): boolean =>
    [calls(link, "finally") ? link.arguments[0] : handlerOf(link)].some((node) => node && ending.has(node));
  if (links.some(isCovering)) return undefined;
  const lastFinish = links.findIndex((link) => link.arguments.some((argument) => finishing.has(argument)));
  const handler = (lastFinish < 0 ? links : links.slice(0, lastFinish + 1))
    .flatMap((link) => handlerOf(link) ?? [])
    .at(-1);
  return handler ? handlerGap(channel, handler) : passOnRejection(channel, launch);
}

/** The gap of a detached task that has no handler, unless it cannot reject or the library cannot fail. */
export function passOnRejection(channel: Channel, launch: Call): Gap | undefined {
  const task = channel.source.functionOf(launch.callee);
  if (channel.library.fail.length === 0 || (task && catchesEverything(channel, stepsOf(task.body)))) return undefined;
  return failureGap((proposal) => {
    if (task && channel.handlesAt(launch).length === 0) catchInside(channel, proposal, task);
    else extendChain(proposal, launch, `.catch(${failingHandler(proposal, launch)})`);
  });
}

/** The steps of a function from the first at which it has the channel. */
export function stepsWithHandle(channel: Channel, body: Node): Node[] {
  return stepsOf(body).filter((step) => channel.executor ?? channel.handlesAt(step).length > 0);
}

function catchInside(channel: Channel, proposal: Proposal, { body }: FunctionNode): void {
  const steps = stepsWithHandle(channel, body);
  if (!channel.source.canEnclose(steps)) proposal.decline();
  proposal.wrap(steps, "try", failingCatch(proposal, steps[0] ?? body));
}

/** A source whose end closes the channel, and whose `error` event does not. */
function emitterGap(channel: Channel, call: Call, finishing: Set<Node>, ending: Set<Node>): Gap | undefined {
  const { source } = channel;
  const eventOf = (node: Call): string | undefined =>
    calls(node, "on", "once") ? stringOf(node.arguments[0]) : undefined;
  const isPipe = calls(call, "pipe") && channel.pipes.includes(call);
  const isLastEvent =
    LAST_EVENT.test(eventOf(call) ?? "") && call.arguments.some((argument) => finishing.has(argument));
  const emitter = receiverOf(call);
  if (!emitter || !(isPipe || isLastEvent)) return undefined;

  const rootOf = (node: Node): Node => (calls(node, "on", "once") ? rootOf(receiverOf(node) ?? node.callee) : node);
  const identityOf = (node: Node): unknown => source.identityOf(rootOf(node)) ?? rootOf(node);
  const listener = source.calls.find((other) => eventOf(other) === "error" && identityOf(other) === identityOf(emitter))
    ?.arguments[1];
  const isDestroyed = source.calls.some(
    (other) =>
      calls(other, "destroy") &&
      other.arguments.length === 0 &&
      identityOf(receiverOf(other) ?? other) === identityOf(emitter),
  );
  if (isDestroyed) return destroyedGap(channel, call, emitter);
  if (listener) return ending.has(listener) ? undefined : handlerGap(channel, listener);
  return failureGap((proposal) => {
    const link = `.on(${proposal.quote("error")}, ${failingHandler(proposal, call)})`;
    if (channel.library.fail.length === 0) proposal.decline();
    else if (!isCall(emitter) && !nextLinkOf(call)) proposal.after(stepOf(call), `${proposal.copy(emitter)}${link};`);
    else if (isPipe) proposal.suffix(emitter, link);
    else extendChain(proposal, call, link);
  });
}

/** A stream that is destroyed with no error emits neither `end` nor `error`, but only `close`. */
function destroyedGap(channel: Channel, call: Call, emitter: Node): Gap {
  return failureGap((proposal) => {
    if (isCall(emitter) || channel.library.fail.length === 0) proposal.decline();
    const name = proposal.copy(emitter);
    const fail = proposal.endingCall(call, {
      text: `new Error(${proposal.quote("The source closed before its end")})`,
    });
    proposal.after(
      stepOf(call),
      `${name}.on(${proposal.quote("close")}, () => ${block(`if (!${name}.readableEnded) ${fail};`)});`,
    );
  });
}

function returnGaps({ channel, other }: Fault, fn: FunctionNode, finishing: Set<Node>, ending: Set<Node>): Gap[] {
  const { source } = channel;
  const feeding = channel.reach(channel.feeds);
  // A pipe goes on after the function has returned, and ends the channel itself.
  const piping = channel.reach(channel.pipes.filter((pipe) => pipe.arguments.length === 1));
  const finish = stepsOf(fn.body).findLast((step) => finishing.has(step));
  // A listener or `pull` is called again, so that returning from it need not be giving up.
  const isCalledOnce = fn === channel.hook("start") || fn === channel.executor || (other && ownerOf(other) === fn);
  const isEndedBy = (node: Node): boolean =>
    leadersOf(node).some((sibling) => (ending.has(sibling) || piping.has(sibling)) && !is(sibling, "IfStatement")) ||
    (is(node, "TryStatement") && node.finalizer !== null && ending.has(node.finalizer)) ||
    (is(node, "CatchClause") && finishing.has(node.parent.block)) ||
    (is(node, "IfStatement") && ENDED_TEST.test(source.text(node.test)));

  return source.ownedBy(fn.body).flatMap((exit): Gap[] => {
    if (!is(exit, "ReturnStatement") || !finish || precedes(finish, exit) || ending.has(exit) || feeding.has(exit))
      return [];
    if (localLineage(exit).some(isEndedBy)) return [];
    const cause = localLineage(exit).find((outer) => is(outer, "IfStatement", "CatchClause"));
    const failure = cause && failureAt(channel, exit, cause);
    const isExhausted = is(cause, "IfStatement") && lastNameOf(cause.test) === "done";
    if (!failure && !isCalledOnce && !isExhausted) return [];
    const mend = (proposal: Proposal): void => {
      proposal.before(exit, proposal.ending(exit, failure?.(proposal)));
    };
    return [{ isFailure: failure !== undefined, mend }];
  });
}

/** What went wrong, if the branch that returns is about a failure and does not tell the consumer. */
function failureAt(
  channel: Channel,
  exit: Node,
  branch: NodeOf<"IfStatement" | "CatchClause">,
): ((proposal: Proposal) => Failure) | undefined {
  const { source, library } = channel;
  const sending = channel.reach(channel.sends);
  if (library.fail.length === 0 || siblingsOf(exit).some((step) => sending.has(step))) return undefined;
  if (is(branch, "CatchClause")) return (proposal) => caughtBy(proposal, branch);
  if (!isWithin(exit, branch.consequent)) return undefined;

  const test =
    is(branch.test, "BinaryExpression") && branch.test.operator.startsWith("!=") ? branch.test.left : branch.test;
  if (ERROR_NAME.test(lastNameOf(test) ?? "")) return () => ({ text: source.text(test) });
  const complaint = descendantsOf(branch.consequent).find((node) => calls(node, "error", "warn"));
  if (!complaint && !/^!.*\.(?:ok|body)\b/.test(source.text(test))) return undefined;
  const message = isCall(complaint) ? complaint.arguments.find((argument) => stringOf(argument)) : undefined;
  return (proposal) => ({ text: `new Error(${message ? source.text(message) : proposal.quote("The source failed")})` });
}
