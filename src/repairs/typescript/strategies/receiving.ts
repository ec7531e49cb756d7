import { parseSpelling } from "../../../typescript/libraries/index.js";
import { descendantsOf } from "../../../typescript/source/tree.js";
import type { Use } from "../channel.js";
import {
  breakTargetOf,
  canAwait,
  holderOf,
  is,
  isLoop,
  keyName,
  type Node,
  ownerOf,
  stepOf,
  stepsOf,
  wrapped,
} from "../../../typescript/source/syntax.js";
import { type Candidates, Proposal, type Fault } from "../proposal.js";

/** Tests for the end of the channel right after the receive. */
export function* testDone(fault: Fault): Candidates {
  const { channel, at } = fault;
  const use = channel.useAt(at);
  const step = stepOf(at);
  if (!use || isLoop(step)) return;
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
  yield proposal.finish("testDone");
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
  const proposal = new Proposal(fault);
  const receive = proposal.fill(spelling.replace(/(?:, )?signal/, ""), { ch: proposal.copy(use.handle) }, at);
  const loop = stepOf(at);
  const isBare = isLoop(loop) && stepsOf(loop.body).every((step) => is(step, "EmptyStatement"));
  if (isBare && descendantsOf(loop).every((node) => !is(node, "AssignmentExpression"))) {
    proposal.replace(loop, `${receive};`);
  } else proposal.replace(at, holderOf(at) ? receive : `(${receive})`);
  yield proposal.finish("awaitReceive");
}
