import { descendantsOf } from "../../../typescript/source/tree.js";
import { block } from "../editing/layout.js";
import {
  is,
  isLoop,
  lastNameOf,
  localLineage,
  type Node,
  ownerOf,
  soleStepOf,
  topStepOf,
  unwrapped,
} from "../../../typescript/source/syntax.js";
import { type Candidates, Proposal, type Fault } from "../proposal.js";

/** Lets the signal that the sender tests also end its wait. */
export function* sendWithSignal(fault: Fault): Candidates {
  const { channel, at } = fault;
  const use = channel.useAt(at);
  const step = soleStepOf(at);
  const signal = testedSignal(fault);
  const last = use?.call.arguments.at(-1);
  if (use?.pattern.keyword !== "await" || !step || !signal || !last) return;
  const name = channel.source.text(signal);

  if (use.pattern.arguments.indexOf("signal") === use.call.arguments.length) {
    const proposal = new Proposal(fault);
    const error = proposal.errorName(step);
    proposal.appendItem(last, name);
    proposal.wrap([step], "try", ` catch (${error}) ${block(`if (!${name}.aborted) throw ${error};`)}`);
    yield proposal.finish("passSignal", { signal: name });
    return;
  }
  // One listener serves every turn of the loop.
  const outer = localLineage(at).findLast((node) => isLoop(node) && channel.source.isVisible(signal, node)) ?? step;
  const proposal = new Proposal(fault);
  const aborted = proposal.freshName(ownerOf(at) ?? channel.source.code.ast, "aborted", "whenAborted");
  const listening = `${name}.addEventListener(${proposal.quote("abort")}, resolve, { once: true });`;
  proposal.before(outer, `const ${aborted} = new Promise((resolve) => ${block(listening)});`);
  proposal.prefix(at, "Promise.race([");
  proposal.suffix(at, `, ${aborted}])`);
  yield proposal.finish("raceWithSignal", { signal: name });
}

function testedSignal({ channel: { source }, at, other }: Fault): Node | undefined {
  const near = [other ?? at, topStepOf(at), ownerOf(at) ?? at].flatMap((node) => descendantsOf(unwrapped(node)));
  const test = near.find(
    (node) => is(node, "MemberExpression") && ["aborted", "throwIfAborted"].includes(lastNameOf(node) ?? ""),
  );
  return is(test, "MemberExpression") && !test.optional && source.isVisible(test.object, at) ? test.object : undefined;
}
