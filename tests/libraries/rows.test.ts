import { describe, expect, test } from "vitest";
import { FOR_AWAIT, LIBRARIES } from "../../src/typescript/libraries/index.js";
import { openChannel } from "./bench.js";

/** A row is asked only about the operations that it has. */
const testIf = (applies: boolean) => (applies ? test : () => {});

describe.each(LIBRARIES.map((library) => [library.name, library] as const))("the real %s", (_, library) => {
  const [send] = library.send;
  const [close] = library.close;
  const takesCapacity = library.make[0].includes("capacity");
  const mustHaveCapacity = takesCapacity && library.capacity === "unbounded";
  const open = () => openChannel(library, mustHaveCapacity ? 64 : undefined);

  /** How many sends finish while nobody receives, up to four. */
  async function room(channel) {
    let sent = 0;
    while (sent < 4 && (await channel.produce(send, { value: "v" })).state === "returns") sent++;
    return sent === 4 ? "unbounded" : sent;
  }

  test("passes a value", async () => {
    const channel = await open();
    const taken = await channel.take();
    expect(taken.state).toBe("waits");
    await channel.produce(send, { value: "v" });
    expect([taken.state, taken.value]).toEqual(["returns", "v"]);
  });

  test(`capacity: ${library.capacity}`, async () => {
    const unbounded = library.make.find((spelling) => spelling.endsWith("()"));
    const channel = mustHaveCapacity ? await openChannel({ ...library, make: [unbounded] }) : await open();
    expect(await room(channel)).toBe(library.capacity);
  });

  testIf(takesCapacity)("holds as many values as `make` is told", async () => {
    expect(await room(await openChannel(library, 2))).toBe(2);
  });

  test(`secondClose: ${library.secondClose}`, async () => {
    const channel = await open();
    expect((await channel.produce(close)).state).toBe("returns");
    const { state } = await channel.produce(close);
    expect({ returns: "harmless", throws: "throws" }[state]).toBe(library.secondClose);
  });

  test(`lateSend: ${library.lateSend}`, async () => {
    const channel = await open();
    await channel.produce(close);
    const { state } = await channel.produce(send, { value: "late" });
    const observed = state === "throws" ? "throws" : (await channel.take()).value === "late" ? "harmless" : "lost";
    expect(observed).toBe(library.lateSend);
  });

  testIf(library.receive.length > 0)(`lateReceive: ${library.lateReceive}`, async () => {
    const channel = await open();
    await channel.produce(close);
    const { state, value } = await channel.consume(library.receive[0]);
    expect(state !== "returns" ? state : value == null ? String(value) : "marker").toBe(library.lateReceive);
  });

  testIf(library.next.length > 0)("`next` says done after the close", async () => {
    const channel = await open();
    await channel.produce(close);
    expect(await channel.consume(library.next[0])).toMatchObject({ state: "returns", value: { done: true } });
  });

  testIf(library.capacity !== "unbounded" || takesCapacity)(`waitingSends: ${library.waitingSends}`, async () => {
    const channel = await openChannel(library, mustHaveCapacity ? 1 : undefined);
    if (mustHaveCapacity) await channel.produce(send, { value: "buffered" });
    const waiting = await channel.produce(send, { value: "waiting" });
    expect(waiting.state).toBe("waits");
    await channel.produce(close);
    const taken = [(await channel.take()).value, (await channel.take()).value];
    const refused = waiting.state === "throws" || waiting.state === "stops" || waiting.value === false;
    expect(taken.includes("waiting") ? "delivered" : refused ? "late" : "lost").toBe(library.waitingSends);
  });

  testIf(library.iterate.includes(FOR_AWAIT))("a loop ends at the close, and not before", async () => {
    const channel = await open();
    const seen = [];
    const loop = await channel.loop("seen.push(value)", { seen });
    await channel.produce(send, { value: "v" });
    expect(loop.state).toBe("waits");
    await channel.produce(close);
    expect([loop.state, seen]).toEqual(["returns", ["v"]]);
  });

  testIf(library.iterate.includes(FOR_AWAIT))(`onBreak: ${library.onBreak}`, async () => {
    const channel = await open();
    const loop = await channel.loop("break");
    await channel.produce(send, { value: "first" });
    expect(loop.state).toBe("returns");
    const { state } = await channel.produce(send, { value: "second" });
    const arrives = state !== "throws" && (await channel.take()).value === "second";
    expect(arrives ? "stays-open" : state === "throws" ? "closes" : "drops").toBe(library.onBreak);
  });

  testIf(library.fail.length > 0)("`fail` reaches the consumer", async () => {
    const channel = await open();
    const taken = await channel.take();
    await channel.produce(library.fail[0], { error: new Error("no more"), reason: "any value" });
    expect(taken.state).toBe("throws");
  });

  testIf(library.trySend.length > 0)("`trySend` says whether there was room", async () => {
    const channel = await openChannel(library, 1);
    const first = await channel.produce(library.trySend[0], { value: "v" });
    const second = await channel.produce(library.trySend[0], { value: "w" });
    expect([first.value, second.value, (await channel.take()).value]).toEqual([true, false, "v"]);
  });

  testIf(library.tryReceive.length > 0)("`tryReceive` does not wait", async () => {
    const channel = await open();
    expect((await channel.consume(library.tryReceive[0])).state).toBe("returns");
  });
});
