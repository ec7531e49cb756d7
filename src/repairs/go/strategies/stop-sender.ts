import { Draft } from "../editing/draft.js";
import { distinct, type Cursor } from "../editing/cursor.js";
import { closeAtEndOf } from "./move-close.js";
import { PairedVariable, type PairedVariableKind } from "../parts/paired-variable.js";
import { giveUpOn } from "../parts/sending.js";
import { loopsAround } from "../reading/loops.js";
import { callOf, operandOf, statementOfCall } from "../reading/operations.js";
import { declarationOf, isParameter, isSame, type Reference, referenceOf } from "../reading/reference.js";
import type { Participant, Fault } from "../reading/fault.js";
import type { Repairs } from "../suggestions.js";

const DONE: PairedVariableKind = {
  shortName: "done",
  suffix: "Done",
  type: () => "chan struct{}",
  parameterType: () => "<-chan struct{}",
  value: "make(chan struct{})",
};

/** Makes each send of the senders' functions give up once the channel's done channel is closed. */
function watch(draft: Draft, done: PairedVariable, senders: readonly Participant[]): void {
  const watched = new Set<Cursor["node"]>();
  for (const sender of senders) {
    const sends = sender.cursor.function?.findOwn("SendStmt") ?? [];
    const alike = sends.filter((send) => isSame(referenceOf(send, send.node.chan), sender.channel));
    for (const cursor of distinct<Cursor>([sender.cursor, ...alike]).filter(({ node }) => !watched.has(node))) {
      watched.add(cursor.node);
      giveUpOn(draft, { ...sender, cursor }, done.at(cursor, sender.channel));
    }
  }
}

/** For a receiver that closes the channel to say that it wants no more. */
export function* closeDoneInstead({ at, senders, made }: Fault): Repairs {
  const [statement, call, sender] = [statementOfCall(at.cursor), callOf(at.cursor), senders[0]];
  if (!statement || !call || !sender) return;
  // A receiver that goes on reading needs the sender to close the channel.
  for (const senderCloses of [false, true]) {
    const draft = new Draft(statement);
    const done = new PairedVariable(draft, {
      ...DONE,
      parameterType: (cursor) => (cursor.function?.contains(call) ? "chan<- struct{}" : "<-chan struct{}"),
    });
    draft.edit(call, call.node, `close(${done.at(call, at.channel)})`);
    if (senderCloses) closeAtEndOf(draft, sender, made);
    watch(draft, done, senders);
    yield* draft.finish("stopWithDone");
  }
}

/** A close inside the receiving loop is surely meant to stop the sender, and a repair should keep that meaning. */
export function stopMidway(fault: Fault): Repairs {
  return loopsAround(fault.at.cursor).some((loop) => fault.receivers.some(({ cursor }) => loop.contains(cursor)))
    ? closeDoneInstead(fault)
    : [];
}

/** For a function that starts its senders and may return before it has heard them out. */
export function* stopOnReturn({ at, senders }: Fault): Repairs {
  const draft = new Draft(at.cursor);
  const done = new PairedVariable(draft, { ...DONE, closedOnReturnFor: isReadOnlyByOwner });
  watch(draft, done, [at, ...senders]);
  yield* draft.finish("stopWithDone");
}

/** Whether nobody can want the channel's values once the function that declares it has returned. */
function isReadOnlyByOwner({ variable }: Reference): boolean {
  const declaration = declarationOf(variable);
  const owner = declaration.function;
  if (!owner || isParameter(variable)) return false;
  const uses = variable.usage.mentions.map((mention) => owner.locate(mention));
  const isReceive = ({ parent, node }: Cursor): boolean =>
    !!parent?.as("RangeStmt", "UnaryExpr") && operandOf(parent) === node;
  const isOwn = (use: Cursor): boolean => use.function?.node === owner.node;
  return (
    uses.some((use) => isOwn(use) && isReceive(use)) &&
    uses.every((use) => (isOwn(use) ? isReceive(use) || use.around("GoStmt") : !isReceive(use)))
  );
}
