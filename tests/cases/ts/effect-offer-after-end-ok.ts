import assert from "node:assert/strict";
import { type Cause, Effect, Queue, Stream } from "effect";

const receipt = (items: string[]) =>
  Effect.gen(function* () {
    const lines = yield* Queue.unbounded<string, Cause.Done>();
    for (const item of items) {
      yield* Queue.offer(lines, item);
    }
    yield* Queue.offer(lines, "thank you");
    yield* Queue.end(lines);
    return yield* Stream.runCollect(Stream.fromQueue(lines));
  });

const printed = await Effect.runPromise(receipt(["espresso", "croissant"]));
assert.deepEqual(printed, ["espresso", "croissant", "thank you"]);
