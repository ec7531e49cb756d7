import { parseSpelling } from "../../../typescript/libraries/index.js";
import {
  breakTargetOf,
  canAwait,
  holderOf,
  is,
  isCall,
  isExit,
  isLoop,
  isWithin,
  keyName,
  localLineage,
  type Loop,
  type Node,
  ownerOf,
  stepOf,
  stepsOf,
  wrapped,
} from "../../../typescript/source/syntax.js";
import { descendantsOf } from "../../../typescript/source/tree.js";
import type { Use } from "../channel.js";
import type { Identity, Source } from "../editing/source.js";
import { assignedIn, intersects, readsIn, runsFirst } from "../effects.js";
import { type Candidates, type Fault, Proposal } from "../proposal.js";

/** Tests for the end of the channel right after the receive. */
export function* testDone(fault: Fault): Candidates {
  const { channel, at } = fault;
  const use = channel.useAt(at);
  const step = stepOf(at);
  if (!use || isLoop(step) || !runsFirst(channel.source, wrapped(at), step)) return;
  const proposal = new Proposal(fault);
  const holder = holderOf(at);
  const exit = exitFrom(fault, proposal, step);
  if (holder) {
    proposal.after(step, `if (${endTest(fault, proposal, use, holder)}) ${exit}`);
  } else {
    const name = proposal.freshName(step.parent ?? step, "received", "next");
    const [start, end] = wrapped(at).range;
    const { text } = channel.source.code;
    const isParenthesised =
      text[start - 1] === "(" && text.startsWith(").", end) && !/[\w$)\]]/.test(text[start - 2] ?? "");
    proposal.beforeResult(
      step,
      `const ${name} = ${proposal.copy(wrapped(at))};\nif (${endTest(fault, proposal, use, name)}) ${exit}`,
    );
    proposal.replace(isParenthesised ? [start - 1, end + 1] : [start, end], name);
  }
  const loop = breakTargetOf(step);
  if (!isLoop(loop)) yield proposal.finish("throwWhenClosedChoice");
  else yield proposal.finish(onlyHandlesValues(channel.source, loop, step) ? "testDone" : "testDoneChoice");
}

/**
 * Whether leaving the loop loses no work and picks no answer: it would never have ended, or all that it does is take in
 * the values, with no verdict on them.
 */
function onlyHandlesValues(source: Source, loop: Loop, receive: Node): boolean {
  const steps = stepsOf(loop.body);
  const jumps = source.ownedBy(loop.body).filter(isExit);
  const test = is(loop, "ForStatement", "WhileStatement") ? loop.test : undefined;
  if ((test === null || (is(test, "Literal") && test.value === true)) && jumps.length === 0) return true;
  const isVerdict = (node: Node): boolean =>
    is(node, "ReturnStatement")
      ? node.argument !== null
      : is(node, "AssignmentExpression") && is(node.right, "Literal") && typeof node.right.value === "boolean";
  if (source.ownedBy(loop.body).some(isVerdict)) return false;
  const derived = new Set<Identity>();
  return steps.every((step) => {
    if (!isWithin(receive, step) && !intersects(readsIn(source, [step]), derived)) return false;
    for (const identity of [...source.code.getDeclaredVariables(step), ...assignedIn(source, [step])])
      derived.add(identity);
    return true;
  });
}

function endTest({ channel, at }: Fault, proposal: Proposal, { operation }: Use, holder: Node | string): string {
  if (typeof holder !== "string" && is(holder, "ObjectPattern")) {
    const last = holder.properties.at(-1);
    if (operation !== "next" || !is(last, "Property")) return proposal.decline();
    const done = holder.properties.find((property) => is(property, "Property") && keyName(property.key) === "done");
    if (done?.value) return channel.source.text(done.value);
    const name = proposal.freshName(stepOf(at).parent ?? at, "done", "ended");
    proposal.appendItem(last, name === "done" ? name : `done: ${name}`);
    return name;
  }
  const name =
    typeof holder === "string" ? holder : is(holder, "Identifier") ? holder.name : channel.source.text(holder);
  if (operation === "next") return `${name}.done`;
  const { lateReceive, marker } = channel.library;
  if (lateReceive === "null" || lateReceive === "undefined") return `${name} === ${lateReceive}`;
  return marker ? `${name} === ${proposal.fill(marker, {}, at)}` : proposal.decline();
}

/** A loop ends with its channel. Anywhere else a value was owed, and its absence is an error. */
function exitFrom({ finding }: Fault, proposal: Proposal, step: Node): string {
  if (isLoop(breakTargetOf(step))) return "break;";
  return `throw new Error(${proposal.quote(`${finding.channel.name.replace(/[^\w$.#]/g, "")} closed before it gave a value`)});`;
}

/** Replaces a receive that does not wait by the one that does. */
export function* awaitReceive(fault: Fault): Candidates {
  const { channel, at } = fault;
  const use = channel.useAt(at);
  const [spelling] = [...channel.library.receive, ...channel.library.next];
  const keyword = spelling && parseSpelling(spelling)?.keyword;
  // A poll that is itself yielded gives a list or an option, not what the receive gives.
  if (use?.operation !== "tryReceive" || use.pattern.keyword || !spelling) return;
  if (keyword === "await" ? !canAwait(at) : !ownerOf(at)?.generator) return;
  // A loop that also watches something else, such as a deadline, would no longer do so while it waits.
  const polling = localLineage(at).find(isLoop);
  const test = is(polling, "WhileStatement", "DoWhileStatement", "ForStatement") ? polling.test : null;
  if (test && channel.source.ownedBy(test).some((node) => isCall(node) && node !== at)) return;
  const proposal = new Proposal(fault);
  const receive = proposal.fill(spelling.replace(/(?:, )?signal/, ""), { ch: proposal.copy(use.handle) }, at);
  const loop = stepOf(at);
  const isBare = isLoop(loop) && stepsOf(loop.body).every((step) => is(step, "EmptyStatement"));
  if (isBare && descendantsOf(loop).every((node) => !is(node, "AssignmentExpression"))) {
    proposal.replace(loop, `${receive};`);
  } else proposal.replace(at, holderOf(at) ? receive : `(${receive})`);
  yield proposal.finish("awaitReceive");
}
