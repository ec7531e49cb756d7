import {
  type Call,
  followersOf,
  is,
  isAwaited,
  isCall,
  isOneOf,
  type Node,
  ownerOf,
  precedes,
  soleStepOf,
  stepOf,
  topStepOf,
  unwrapped,
} from "../../../typescript/source/syntax.js";
import type { Channel } from "../channel.js";
import { areIndependent, mayJumpOut, reliesOnNarrowing } from "../effects.js";
import { catchesEverything, failingHandler, passOnRejection } from "../failures.js";
import { type Candidates, type Fault, Proposal } from "../proposal.js";
import { givesPromise, pathOf } from "../tasks.js";

/** The steps at which the blocked task waits, in each function on its way, outermost first. */
function waitingSteps({ channel, reading }: Fault): Node[] {
  return pathOf(channel.source, reading.at).map(topStepOf).reverse();
}

/** The call that a statement makes, keeps the result of, or returns. */
function callIn(statement: Node): Call | undefined {
  let value: Node | null = statement;
  if (is(statement, "VariableDeclaration")) value = statement.declarations[0].init;
  if (is(statement, "ReturnStatement")) value = statement.argument;
  const call = value && unwrapped(value);
  return isCall(call) ? call : undefined;
}

/** Starts a later call of the same function before the step that waits for what it does. */
export function* startPartnerFirst(fault: Fault): Candidates {
  const { channel } = fault;
  const { source } = channel;
  const touching = channel.reach(source.nodes.filter((node) => channel.isHandle(node)));
  for (const waiting of waitingSteps(fault)) {
    for (const step of followersOf(waiting).filter((follower) => touching.has(follower))) {
      const call = callIn(step);
      if (!call || !source.functionOf(call.callee) || !source.isVisible(call, waiting)) continue;
      // The call must be made on the same paths as before, and must need nothing from the steps that it passes.
      const passed = [waiting, ...followersOf(waiting).filter((follower) => precedes(follower, step))];
      if (passed.some((each) => mayJumpOut(source, each)) || !areIndependent(channel, [call], passed)) continue;
      const proposal = new Proposal(fault);
      startBefore(channel, proposal, call, waiting);
      yield proposal.finish("startPartnerFirst", { partner: source.text(call.callee) });
    }
  }
}

function startBefore(channel: Channel, proposal: Proposal, call: Call, waiting: Node): void {
  const step = stepOf(call);
  const awaited = unwrapped(waiting);
  if (!isAwaited(call) && !is(step, "ReturnStatement")) proposal.before(waiting, proposal.cut(step));
  else if (!givesPromise(channel, call)) proposal.decline();
  else if (soleStepOf(call) && followersOf(waiting)[0] === step && isCall(awaited)) {
    proposal.replace(awaited, `Promise.all([${proposal.copy(awaited)}, ${proposal.copy(call)}])`);
    proposal.remove(step);
  } else {
    const name = proposal.freshName(step.parent ?? step, "running", "started");
    proposal.before(waiting, `const ${name} = ${proposal.copy(call)};`);
    proposal.replace(call, name);
  }
}

/**
 * Detaches the sends that come before anything can read, and passes their failure on. The rest of the function then
 * runs first, so it may not use what they compute or change what they use.
 */
export function* sendInBackground(fault: Fault): Candidates {
  const { channel, finding, at } = fault;
  const { source, made } = channel;
  // A send whose receiver has left would wait in the background just as long.
  if (!made || !isOneOf(at, channel.feeds) || finding.readings[0].kind !== "deadlock") return;
  // Detach it where the channel is made: deeper down, a caller would take the work for finished.
  const waiting = waitingSteps(fault).find((step) => !ownerOf(made) || ownerOf(step) === ownerOf(made));
  if (!waiting || ownerOf(waiting)?.generator) return;
  const steps = producingFrom(channel, waiting);
  const rest = followersOf(steps.at(-1) ?? waiting);
  if (steps.some((step) => mayJumpOut(source, step)) || !source.canEnclose(steps)) return;
  if (!areIndependent(channel, steps, rest)) return;

  const proposal = new Proposal(fault);
  const call = unwrapped(waiting);
  const keyword = source.code.getFirstToken(waiting);
  if (steps.length === 1 && isCall(call) && keyword?.value === "await") {
    proposal.replace(keyword, "void");
    passOnRejection(channel, call)?.mend(proposal);
  } else {
    if (reliesOnNarrowing(source, steps)) return;
    const mayReject = channel.library.fail.length > 0 && !catchesEverything(channel, steps);
    proposal.wrap(steps, "void (async () =>", `)()${mayReject ? `.catch(${failingHandler(proposal, waiting)})` : ""};`);
  }
  yield proposal.finish("sendInBackground");
}

/** The steps from this one to the last that waits on the channel, and on to the close. */
function producingFrom(channel: Channel, first: Node): Node[] {
  const producing = channel.reach([...channel.feeds, ...channel.endings]);
  const lastWait = followersOf(first).findLast((step) => producing.has(step) && channel.source.pauses(step)) ?? first;
  const last = followersOf(lastWait).find((step) => isOneOf(unwrapped(step), channel.closes)) ?? lastWait;
  return [first, ...followersOf(first).filter((step) => !precedes(last, step))];
}
