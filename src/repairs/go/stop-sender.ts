import { Draft } from "./editing/draft.js";
import { distinct, type Spot } from "./editing/spot.js";
import { closeAtEndOf } from "./move-close.js";
import { Companion, type CompanionKind } from "./parts/companion.js";
import { giveUpOn } from "./parts/sending.js";
import { loopsAround } from "./reading/loops.js";
import { callOf, operandOf, statementOfCall } from "./reading/operations.js";
import { declarationOf, isParameter, isSame, type Reference, referenceOf } from "./reading/reference.js";
import type { Actor, Scene } from "./reading/scene.js";
import type { Repairs } from "./suggestions.js";

const DONE: CompanionKind = {
  shortName: "done",
  suffix: "Done",
  type: () => "chan struct{}",
  parameterType: () => "<-chan struct{}",
  value: "make(chan struct{})",
};

/** Makes each send of the senders' functions give up once the channel's done channel is closed. */
function watch(draft: Draft, done: Companion, senders: readonly Actor[]): void {
  const watched = new Set<Spot["node"]>();
  for (const sender of senders) {
    const sends = sender.spot.function?.findOwn("SendStmt") ?? [];
    const alike = sends.filter((send) => isSame(referenceOf(send, send.node.chan), sender.channel));
    for (const spot of distinct<Spot>([sender.spot, ...alike]).filter(({ node }) => !watched.has(node))) {
      watched.add(spot.node);
      giveUpOn(draft, { ...sender, spot }, done.at(spot, sender.channel));
    }
  }
}

/** For a receiver that closes the channel to say that it wants no more. */
export function* closeDoneInstead({ at, senders, made }: Scene): Repairs {
  const [statement, call, sender] = [statementOfCall(at.spot), callOf(at.spot), senders[0]];
  if (!statement || !call || !sender) return;
  // A receiver that goes on reading needs the sender to close the channel.
  for (const senderCloses of [false, true]) {
    const draft = new Draft(statement);
    const done = new Companion(draft, {
      ...DONE,
      parameterType: (spot) => (spot.function?.contains(call) ? "chan<- struct{}" : "<-chan struct{}"),
    });
    draft.edit(call, call.node, `close(${done.at(call, at.channel)})`);
    if (senderCloses) closeAtEndOf(draft, sender, made);
    watch(draft, done, senders);
    yield* draft.finish("stopWithDone");
  }
}

/** A close inside the receiving loop is surely meant to stop the sender, and a repair should keep that meaning. */
export function stopMidway(scene: Scene): Repairs {
  return loopsAround(scene.at.spot).some((loop) => scene.receivers.some(({ spot }) => loop.contains(spot)))
    ? closeDoneInstead(scene)
    : [];
}

/** For a function that starts its senders and may return before it has heard them out. */
export function* stopOnReturn({ at, senders }: Scene): Repairs {
  const draft = new Draft(at.spot);
  const done = new Companion(draft, { ...DONE, closedOnReturnFor: isReadOnlyByOwner });
  watch(draft, done, [at, ...senders]);
  yield* draft.finish("stopWithDone");
}

/** Whether nobody can want the channel's values once the function that declares it has returned. */
function isReadOnlyByOwner({ variable }: Reference): boolean {
  const declaration = declarationOf(variable);
  const owner = declaration.function;
  if (!owner || isParameter(variable)) return false;
  const uses = variable.usage.mentions.map((mention) => owner.locate(mention));
  const isReceive = ({ parent, node }: Spot): boolean =>
    !!parent?.as("RangeStmt", "UnaryExpr") && operandOf(parent) === node;
  const isOwn = (use: Spot): boolean => use.function?.node === owner.node;
  return (
    uses.some((use) => isOwn(use) && isReceive(use)) &&
    uses.every((use) => (isOwn(use) ? isReceive(use) || use.around("GoStmt") : !isReceive(use)))
  );
}
