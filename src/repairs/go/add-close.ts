import type { GoStmt } from "../../go/syntax/ast.js";
import { receiverOf } from "../../go/types/index.js";
import { Draft } from "./editing/draft.js";
import type { Spot } from "./editing/spot.js";
import { closeCall, closeWhenAllDone, deferCloseIn, isShared, removeStatement } from "./parts/close.js";
import { goroutinesOf, runFirst, stretchesOver } from "./parts/goroutines.js";
import { closesIn, filesAround, isWait } from "./reading/operations.js";
import { isSame, type Reference, referenceOf } from "./reading/reference.js";
import type { Actor, Frame, Scene } from "./reading/scene.js";
import type { Repairs } from "./suggestions.js";

/** Starts a draft by removing the reader's own closes, which cannot run until its loop has ended. */
function draftFor({ at }: Scene, near: Spot, except?: Spot): Draft {
  const draft = new Draft(near);
  for (const { spot, channel } of at.frames) {
    if (!spot.function || !channel || spot.function.node === except?.node) continue;
    const late = closesIn(spot.function, channel).filter(
      (close) => close.as("DeferStmt") ?? close.node.start > spot.node.start,
    );
    for (const close of late) removeStatement(draft, close);
  }
  return draft;
}

/** For a single producer: a deferred close in it, or around it. */
export function* closeInProducer(scene: Scene): Repairs {
  const { made, names } = scene;
  const producer = soleProducerOf(scene);
  if (!producer) return;
  for (const frame of framesThatMayClose(producer, made)) {
    const draft = draftFor(scene, frame.spot, frame.spot.function);
    deferCloseIn(draft, frame, made);
    yield* draft.finish("deferClose", names);
  }
  const go = producer.spawn?.spot.as("GoStmt");
  if (!go || !producer.spawn || go.node.call.fun.type === "FuncLit") return;
  const twins = twinsOf(go, producer.spawn.channel);
  for (const starts of twins.length > 1 ? [twins, twins.filter(({ spot }) => spot.node === go.node)] : [twins]) {
    const draft = draftFor(scene, go);
    for (const { spot, channel } of starts) runFirst(draft, spot, `defer ${closeCall(draft, spot, channel)}`);
    yield* draft.finish("closeInWrapper", names);
  }
}

/** The statements of a block that start the same producer, each with a channel of its own. They share the defect. */
function twinsOf(
  go: Spot<GoStmt>,
  channel: Reference | undefined,
): { spot: Spot<GoStmt>; channel: Reference | undefined }[] {
  const { fun, args } = go.node.call;
  const index = args.findIndex((argument) => isSame(referenceOf(go, argument), channel));
  const twins = (go.parent?.body ?? [])
    .flatMap((statement) => statement.as("GoStmt") ?? [])
    .filter(({ node }) => go.textOf(node.call.fun) === go.textOf(fun))
    .map((spot) => ({ spot, channel: referenceOf(spot, spot.node.call.args[index]) }));
  const areApart = twins.every((twin) => twins.filter((other) => isSame(other.channel, twin.channel)).length === 1);
  return index >= 0 && twins.length > 0 && areApart ? twins : [{ spot: go, channel }];
}

function soleProducerOf({ senders, other, cause, at, made }: Scene): Actor | undefined {
  if (senders.length === 0) return cause === "nil-channel" ? undefined : other;
  const goroutines = goroutinesOf(senders, made);
  return goroutines.several ? undefined : (senders.find(({ task }) => task !== at.task) ?? senders.at(-1));
}

/** Those whose function has a close already, then the one whose return ends the sending. */
function framesThatMayClose({ frames, outermost, spawn }: Actor, made: Scene["made"]): Frame[] {
  const closing = frames.filter(({ spot, channel }) => spot.function && channel && closesIn(spot.function, channel)[0]);
  const making = frames.filter(({ spot }) => made && spot.function?.node === made.function?.node);
  return [...new Set([...closing, ...(spawn && !isShared(outermost) ? [outermost] : making)])];
}

export function* closeAfterSenders(scene: Scene): Repairs {
  const { senders, made, names } = scene;
  const { spawns, several } = goroutinesOf(senders, made);
  if (!several) return;
  for (const stretch of stretchesOver(spawns, made)) {
    const draft = draftFor(scene, stretch.first);
    closeWhenAllDone(draft, senders, stretch);
    yield* draft.finish("closeAfterSenders", names);
  }
}

/** For a sender that is no goroutine of its own, and so does not end when its sending does. */
export function* closeBeforeWait(scene: Scene): Repairs {
  const { senders, at, made, names } = scene;
  const sender = senders.at(-1);
  if (!sender || (sender.spawn && sender.task !== at.task)) return;
  for (const { spot, channel } of waitsOfOwner(sender)) {
    const draft = new Draft(spot);
    draft.insertBefore(spot, closeCall(draft, spot, channel));
    yield* draft.finish("closeBeforeWait", names);
  }
  for (const { spot, channel } of sender.frames.toReversed()) {
    if (spot !== sender.outermost.spot && spot.function?.node !== made?.function?.node) continue;
    for (const { last } of stretchesOver([spot], made)) {
      const draft = draftFor(scene, last);
      draft.insertAfter(last, closeCall(draft, last, channel));
      yield* draft.finish("closeAfterSends", names);
    }
  }
}

/** For a channel in a field of the sender's receiver: the calls of `Wait` in the methods of that type. */
function waitsOfOwner({ spot, channel }: Actor): { spot: Spot; channel: Reference }[] {
  const method = spot.function?.as("FuncDecl")?.node;
  const selfOf = (near: Spot): Reference | undefined =>
    referenceOf(near, near.function?.as("FuncDecl")?.node.recv?.list[0]?.names[0]);
  if (!method || !channel || !isSame({ ...channel, fields: [] }, selfOf(spot))) return [];
  const owner = receiverOf(method)?.name?.name;
  const methods = filesAround(spot).flatMap((file) =>
    file.scope.file.tree.decls
      .filter((decl) => decl.type === "FuncDecl" && receiverOf(decl)?.name?.name === owner)
      .map((decl) => file.locate(decl)),
  );
  return methods
    .flatMap(({ body }) => body.filter(isWait))
    .flatMap((wait) => {
      const self = selfOf(wait);
      return self ? [{ spot: wait, channel: { ...self, fields: channel.fields } }] : [];
    });
}
