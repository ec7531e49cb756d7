import type { Party } from "../../../model/finding.js";
import {
  breakTargetOf,
  calls,
  followersOf,
  is,
  isAwaited,
  isExit,
  isLoop,
  isOneOf,
  isStep,
  isWithin,
  localLineage,
  type Node,
  type NodeOf,
  ownerOf,
  siblingsOf,
  soleStepOf,
} from "../../../typescript/source/syntax.js";
import type { FunctionNode } from "../../../typescript/source/tree.js";
import { isPure } from "../effects.js";
import { type Candidates, type Fault, Proposal } from "../proposal.js";
import { pathOf } from "../tasks.js";

/** The party whose close comes too early. */
export function earlyCloser({ reading }: Fault): Party | undefined {
  return reading.kind === "receiver-close" ? reading.at : reading.other;
}

/** Removes a step, and the `if` or `finally` that would be left empty. */
export function removeStep(proposal: Proposal, step: Node): void {
  const { code } = proposal.source;
  const body = is(step.parent, "BlockStatement") && step.parent.body.length === 1 ? step.parent : step;
  const { parent } = body;
  const hasComments = code.getCommentsInside(body).length > 0;
  if (is(parent, "IfStatement") && !parent.alternate && !hasComments && isPure(proposal.source, parent.test)) {
    removeStep(proposal, parent);
  } else if (is(parent, "TryStatement") && parent.finalizer === body && parent.handler && !hasComments) {
    proposal.replace([parent.handler.range[1], parent.range[1]], "");
  } else proposal.remove(step);
}

/** Removes a receiver's close, or one of two in a task. One in another task, such as a deadline's, has its reason. */
export function* removeClose(fault: Fault): Candidates {
  const { channel, reading, at, other } = fault;
  let removable = [at];
  if (reading.kind === "double-close") {
    const isOneTask = reading.other?.task === reading.at.task || isOneOf(other, channel.pipes);
    // A consumer that cancels is no second close, and the next one may read to the end.
    if (!other || other === at || !isOneTask || reading.cause === "cancel") return;
    removable = [at, other].filter((close) => covers(close === at ? other : at, close));
  }
  for (const close of removable) {
    const step = soleStepOf(close);
    if (!step || !isOneOf(close, channel.closes)) continue;
    // What follows the first close may count on it, and other callers of a function count on the close that it has.
    const isAwaitedFirst =
      close !== at && isAwaited(close) && followersOf(step).some((next) => !isWithin(at, next) && !isExit(next));
    const kept = close === at ? other : at;
    const owner = ownerOf(close);
    const isShared =
      reading.kind === "double-close" && owner && kept && !isWithin(kept, owner) && isCalledFromOutside(owner);
    if (isAwaitedFirst || isShared || (close !== at && markerTestOf(step)?.alternate)) continue;
    const proposal = new Proposal(fault);
    removeStep(proposal, step);
    yield proposal.finish(close === at ? "removeClose" : "removeOtherClose", { line: String(close.loc.start.line) });
  }
}

/**
 * For a close at an end marker in the data, when the producer also closes once its input ends. Without the first, the
 * reader waits for that end, and gets whatever follows the marker.
 */
export function* closeOnlyAtEnd(fault: Fault): Candidates {
  const { channel, reading, other } = fault;
  const step = other && soleStepOf(other);
  if (!step || reading.cause !== "close" || reading.other?.task !== reading.at.task || channel.closes.length < 2)
    return;
  const test = markerTestOf(step);
  if (!test || !isOneOf(other, channel.closes) || channel.source.code.getCommentsInside(test.consequent)[0]) return;
  const proposal = new Proposal(fault);
  if (!test.alternate) removeStep(proposal, step);
  else {
    negate(proposal, test.test);
    proposal.replace([test.consequent.range[0], test.alternate.range[0]], "");
  }
  yield proposal.finish("removeOtherCloseChoice", { line: String(other.loc.start.line) });
}

/** The `if` in a loop that does nothing but this step. */
function markerTestOf(step: Node): NodeOf<"IfStatement"> | undefined {
  const branch = is(step.parent, "BlockStatement") && step.parent.body.length === 1 ? step.parent : step;
  const test = branch.parent;
  return is(test, "IfStatement") && test.consequent === branch && localLineage(test).some(isLoop) ? test : undefined;
}

function negate(proposal: Proposal, test: Node): void {
  const { code } = proposal.source;
  const equals = is(test, "BinaryExpression") && code.getTokenAfter(test.left, ({ value }) => value !== ")");
  if (equals && equals.value === "===") proposal.replace(equals.range, "!==");
  else if (is(test, "Identifier", "MemberExpression", "CallExpression")) proposal.prefix(test, "!");
  else proposal.replace(test, `!(${proposal.copy(test)})`);
}

function isCalledFromOutside({ parent }: FunctionNode): boolean {
  if (is(parent, "MethodDefinition")) return parent.accessibility !== "private" && !is(parent.key, "PrivateIdentifier");
  const declaration = is(parent, "VariableDeclarator") ? parent.parent.parent : parent;
  return is(declaration, "ExportNamedDeclaration", "ExportDefaultDeclaration");
}

/** Whether one close runs whenever another does, and not only under some condition or when nothing throws. */
function covers(kept: Node, removed: Node): boolean {
  const isBranch = (node: Node): boolean =>
    is(node, "IfStatement", "SwitchCase", "CatchClause") ||
    isLoop(node) ||
    (is(node.parent, "TryStatement") && node.parent.block === node);
  return localLineage(kept).every((outer) => !isBranch(outer) || isWithin(removed, outer));
}

export function* preventClose(fault: Fault): Candidates {
  const pipe = fault.channel.pipes.find((call) => call === fault.other || call === fault.at);
  const destination = pipe?.arguments.length === 1 ? pipe.arguments[0] : undefined;
  if (!destination) return;
  const proposal = new Proposal(fault);
  proposal.appendItem(destination, calls(pipe, "pipeTo") ? "{ preventClose: true }" : "{ end: false }");
  yield proposal.finish("preventClose");
}

/** Leaves the function or loop from the branch that closes. */
export function* stopAfterClose(fault: Fault): Candidates {
  const { channel, reading } = fault;
  const closer = earlyCloser(fault);
  if (!closer || closer.task !== reading.at.task) return;
  const using = channel.reach([...channel.feeds, ...channel.endings]);
  for (const node of pathOf(channel.source, closer)) {
    const step = soleStepOf(node);
    const owner = ownerOf(node);
    const around = localLineage(node);
    if (!step || !around.some((outer) => is(outer, "IfStatement", "CatchClause", "SwitchCase"))) continue;
    const last = siblingsOf(step).at(-1) ?? step;
    const loop = around.find(isLoop);
    const afterLoop = loop ? followersOf(loop) : [];
    const givesValue =
      owner && channel.source.ownedBy(owner.body).some((exit) => is(exit, "ReturnStatement") && exit.argument);
    // Returning from inside a loop may skip only what concerns the channel.
    const canReturn = owner && !givesValue && afterLoop.every((follower) => using.has(follower));
    const canBreak = loop && breakTargetOf(node) === loop;
    const needsReturn = !canBreak || afterLoop.some((follower) => using.has(follower));
    if (needsReturn && !canReturn) continue;
    const jump = needsReturn ? "return;" : "break;";
    const proposal = new Proposal(fault);
    if (is(last, "BreakStatement", "ContinueStatement")) proposal.replace(last, jump);
    else if (!isExit(last)) proposal.after(last, jump);
    // Work that has nothing to do with the channel, and that used to follow the close, would be skipped.
    const skipped = around
      .filter(
        (outer) =>
          outer !== step && isStep(outer) && (needsReturn || !loop || (outer !== loop && isWithin(outer, loop))),
      )
      .flatMap(followersOf);
    const skipsWork = skipped.some(
      (next) => !using.has(next) && !is(next, "VariableDeclaration", "FunctionDeclaration") && !isExit(next),
    );
    yield proposal.finish(skipsWork ? "stopAfterCloseChoice" : "stopAfterClose");
  }
}

/** Replaces a consumer's close by leaving its loop, in libraries that take that as the sign to stop. */
export function* cancelInstead(fault: Fault): Candidates {
  const step = soleStepOf(fault.at);
  const loop = step && breakTargetOf(step);
  const isLast =
    loop &&
    localLineage(step).every((outer) => outer === loop || !isWithin(outer, loop) || followersOf(outer).length === 0);
  if (!isLast || !is(loop, "ForOfStatement") || fault.channel.library.onBreak === "stays-open") return;
  const proposal = new Proposal(fault);
  proposal.replace(step, "break;");
  yield proposal.finish("cancelInstead");
}
