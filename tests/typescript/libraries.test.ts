import { describe } from "vitest";
import { check, twins } from "../support/snippets.js";

describe("node:stream", () => {
  twins(
    "pipe leaves its destination open when the source fails",
    `import { PassThrough, pipeline } from "node:stream";
    export function download(path) {
      const out = new PassThrough(); // want no-unclosed-range
      const file = createReadStream(path);
      file.on("error", (error) => console.error(error));
      file.pipe(out);
      return new Response(out);
    }`,
    {
      "when the error destroys it": ["console.error(error)", "out.destroy(error)"],
      "when the error is passed on": ["console.error(error)", `out.emit("error", error)`],
      "with pipeline": ["file.pipe(out)", "pipeline(file, out, () => {})"],
    },
  );
  twins(
    "the same from a generator",
    `import { PassThrough, Readable } from "node:stream";
    async function* rows() { yield "a"; throw new Error("lost"); }
    const out = new PassThrough();
    Readable.from(rows()).on("error", (error) => console.error(error)).pipe(out);
    for await (const row of out) console.log(row); // want no-unclosed-range`,
    {
      "when the error destroys it": ["console.error(error)", "out.destroy(error)"],
      "when nothing fails": [`throw new Error("lost");`, ""],
    },
  );
  twins(
    "a task of a class fails before its end",
    `import { PassThrough } from "node:stream";
    class Exporter {
      private out = new PassThrough(); // want no-unclosed-range
      start() { this.run().catch((error) => console.error(error)); return this.out; }
      private async run() { this.out.end(await render()); }
    }
    export const GET = () => new Exporter().start();`,
    { "when the error destroys it": ["console.error(error)", "this.out.destroy(error)"] },
  );
  twins(
    "read never pushes the end",
    `import { Readable } from "stream";
    const left = [1, 2];
    const numbers = new Readable({ objectMode: true, read() { if (left.length > 0) this.push(left.shift()); } });
    for await (const number of numbers) console.log(number); // want no-unclosed-range`,
    { "when it does": ["if (left.length > 0) this.push(left.shift());", "this.push(left.shift() ?? null);"] },
  );
  check(
    "spares a stream that unseen code may end",
    `import { PassThrough } from "node:stream";
    export function page() { const out = new PassThrough(); out.write("<html>"); render(out); return out; }
    export function sink() { return new PassThrough(); }`,
  );
});

describe("effect", () => {
  twins(
    "a joined consumer waits for an end",
    `import { Effect, Fiber, Queue, Stream } from "effect";
    export const program = Effect.gen(function* () {
      const jobs = yield* Queue.bounded<number>(4);
      const worker = yield* Stream.fromQueue(jobs).pipe(Stream.runForEach((job) => Effect.log(job)), Effect.forkChild); // want no-unclosed-range
      yield* Queue.offer(jobs, 1);
      yield* Fiber.join(worker);
    });`,
    {
      "when it is ended": ["yield* Fiber.join", "yield* Queue.end(jobs); yield* Fiber.join"],
      "when it is shut down": ["yield* Fiber.join", "yield* Queue.shutdown(jobs); yield* Fiber.join"],
      "when the parent ends and interrupts it": ["yield* Fiber.join(worker);", ""],
    },
  );
  twins(
    "a bounded queue fills",
    `import * as Effect from "effect/Effect";
    import * as Queue from "effect/Queue";
    await Effect.runPromise(Effect.gen(function* () {
      const queue = yield* Queue.bounded(1);
      yield* Queue.offer(queue, 1);
      yield* Queue.offer(queue, 2); // want no-deadlock
      yield* Queue.take(queue);
    }));`,
    {
      "when it slides": ["Queue.bounded", "Queue.sliding"],
      "when the offer races a sleep": ["Queue.offer(queue, 2)", "Effect.race(Queue.offer(queue, 2), Effect.sleep(5))"],
    },
  );
  twins(
    "an offer follows the end",
    `import { Effect, Queue } from "effect";
    export const program = Effect.gen(function* () {
      const queue = yield* Queue.unbounded();
      yield* Queue.shutdown(queue);
      yield* Queue.offer(queue, 1); // want no-send-after-close
    });`,
    { "when its result is tested": ["yield* Queue.offer(queue, 1);", "if (!(yield* Queue.offer(queue, 1))) return;"] },
  );
});

describe("@repeaterjs/repeater", () => {
  twins(
    "the executor returns without stopping",
    `import { Repeater } from "@repeaterjs/repeater";
    export const rows = (query) => new Repeater(async (push, stop) => { // want no-unclosed-range
      for (const row of await query()) await push(row);
    });`,
    {
      "when it stops": ["await push(row);", "await push(row);\nstop();"],
      "when it feeds until stopped": [
        "for (const row of await query()) await push(row);",
        "const timer = setInterval(() => push(1), 5); await stop; clearInterval(timer);",
      ],
    },
  );
  twins(
    "a push follows stop",
    `import { Repeater } from "@repeaterjs/repeater";
    const letters = new Repeater(async (push, stop) => {
      await push("a");
      stop();
      await push("b"); // want no-send-after-close
    });
    for await (const letter of letters) console.log(letter);`,
    { "when the consumer left first": ["console.log(letter)", "break"] },
  );
});

describe.each([
  ["redux-saga/effects", "yield"],
  ["typed-redux-saga", "yield*"],
])("%s", (module, keyword) => {
  twins(
    "an event channel never ends",
    `import { END, eventChannel } from "redux-saga";
    import { call, put, take } from "${module}";
    function progress() {
      return eventChannel((emit) => {
        const timer = setTimeout(() => { emit(100); }, 10);
        return () => clearTimeout(timer);
      });
    }
    export function* upload() {
      const events = ${keyword} call(progress);
      while (true) {
        const percent = ${keyword} take(events); // want no-unclosed-range
        ${keyword} put({ type: "PROGRESS", percent });
      }
    }`,
    { "when it emits END": ["emit(100);", "emit(100); emit(END);"] },
  );
  twins(
    "a worker is joined",
    `import { channel } from "redux-saga";
    import { call, cancel, fork, join, put, take } from "${module}";
    export function* batch() {
      const jobs = ${keyword} call(channel);
      const worker = ${keyword} fork(function* () {
        for (;;) console.log(${keyword} take(jobs)); // want no-unclosed-range
      });
      ${keyword} put(jobs, 1);
      ${keyword} join(worker);
    }`,
    { "when it is cancelled": ["join(worker)", "cancel(worker)"] },
  );
});

describe("it-pushable", () => {
  twins(
    "a returned source is not ended when its task fails",
    `import { pushable } from "it-pushable";
    export function query(peer) {
      const out = pushable({ objectMode: true }); // want no-unclosed-range
      peer.ask().then((answer) => { out.push(answer); out.end(); }, (error) => log(error));
      return out;
    }`,
    { "when it ends with the error": ["log(error)", "out.end(error)"] },
  );
  twins(
    "a push follows the end",
    `import { pushable } from "it-pushable";
    const out = pushable({ objectMode: true, onEnd: () => {} });
    const timer = setInterval(() => out.push(1), 5); // want no-send-after-close
    setTimeout(() => out.end(), 20);
    for await (const tick of out) console.log(tick);`,
    { "when onEnd clears the timer": ["() => {}", "() => clearInterval(timer)"] },
  );
  check(
    "spares an end that is handed out",
    `import { pushable } from "it-pushable";
    const out = pushable();
    onShutdown({ handler: out.end });
    for await (const item of out) console.log(item);`,
  );
});

describe("effection", () => {
  twins(
    "a loop waits for a close",
    `import { createChannel, each, main, sleep, spawn } from "effection";
    await main(function* () {
      const events = createChannel();
      yield* spawn(function* () { yield* sleep(1); yield* events.send(1); });
      for (const event of yield* each(events)) { // want no-unclosed-range
        console.log(event);
        yield* each.next();
      }
    });`,
    { "when it is closed": ["events.send(1);", "events.send(1); yield* events.close();"] },
  );
  check(
    "a close before the subscription is dropped",
    `import { createSignal, each, run } from "effection";
    await run(function* () {
      const clicks = createSignal();
      clicks.close();
      for (const click of yield* each(clicks)) yield* each.next(); // want no-unclosed-range
    });`,
  );
  twins(
    "a queue is read after it is closed",
    `import { createQueue, run } from "effection";
    await run(function* () {
      const queue = createQueue();
      queue.close();
      queue.add(1); // want no-send-after-close
      const { done } = yield* queue.next();
    });`,
    { "when it is not": ["queue.close();", ""] },
  );
});

describe.each([
  { name: "ts-chan", from: "{ Chan }", make: "new Chan()", send: "ch.send(1)", take: "ch.recv()", throws: true },
  { name: "async-channel", from: "{ Channel }", make: "new Channel()", send: "ch.push(1)", take: "ch", throws: true },
  { name: "@prelude/channel", from: "* as Ch", make: "Ch.of()", send: "ch.write(1)", take: "ch.read()", throws: true },
  {
    name: "@nodeguy/channel",
    from: "Channel",
    make: "Channel()",
    send: "ch.push(1)",
    take: "ch.shift()",
    throws: true,
  },
  { name: "queueable", from: "{ Channel }", make: "new Channel()", send: "ch.push(1)", take: "ch.next()" },
  {
    name: "medium",
    from: "{ chan, put, take, close }",
    make: "chan()",
    send: "put(ch, 1)",
    take: "take(ch)",
    close: "close(ch)",
  },
])("$name", ({ name, from, make, send, take, close = "ch.close()", throws }) => {
  const start = `import ${from} from "${name}";\nconst ch = ${make};\n`;
  twins("a send has no receiver", `${start}await ${send}; // want no-deadlock`, {
    "when one is waiting": [`await ${send}`, `void (async () => { await ${take}; })(); await ${send}`],
  });
  check("a send follows the close", `${start}await ${close};\nawait ${send}; // want no-send-after-close`);
  check("a second close", `${start}await ${close};\nawait ${close}; ${throws ? "// want no-double-close" : ""}`);
});

describe("a consumer that breaks out", () => {
  const program = (start: string, send: string, mark: string) => `${start}
    export async function first() {
      const ch = make();
      void (async () => { for (const n of [1, 2, 3]) await ch.${send}(n); })(); ${mark}
      for await (const n of ch) return n;
    }`;
  const maker = (module: string, name: string, call: string) =>
    `import { ${name} } from "${module}"; const make = () => ${call};`;
  check(
    "strands a ts-chan sender",
    program(maker("ts-chan", "Chan", "new Chan()"), "send", "// want no-leaked-sender"),
  );
  check(
    "fails a prelude writer",
    program(maker("@prelude/channel", "of", "of()"), "write", "// want no-send-after-close"),
  );
  check(
    "strands a sender that is then awaited",
    `import { Chan } from "ts-chan";
    const ch = new Chan();
    const sender = (async () => { for (const n of [1, 2, 3]) await ch.send(n); })(); // want no-leaked-sender
    for await (const n of ch) break;
    await sender;`,
  );
  check("frees a queueable sender", program(maker("queueable", "Channel", "new Channel()"), "push", ""));
});

check(
  "an exported function closes the module's channel twice",
  `import { Chan } from "ts-chan";
  const events = new Chan<string>();
  export const publish = (event: string) => events.send(event);
  export function shutDown() { try { events.close(); } finally { events.close(); } } // want no-double-close`,
);

describe("the end marker used as data", () => {
  twins(
    "medium",
    `import { chan, close, CLOSED, take } from "medium";
    const ch = chan();
    close(ch);
    const order = await take(ch); // want no-unchecked-receive
    console.log(order.id);`,
    { "when it is compared": ["console.log", "if (order !== CLOSED) console.log"] },
  );
  twins(
    "a web stream's reader",
    `const reader = new ReadableStream({ start(c) { c.close(); } }).getReader();
    const result = await reader.read(); // want no-unchecked-receive
    console.log(result.value.length);`,
    {
      "when done is tested": ["console.log", "if (!result.done) console.log"],
      "with ?.": ["value.length", "value?.length"],
    },
  );
});

describe("selects", () => {
  twins(
    "a send that the signal cannot stop",
    `import { Chan } from "ts-chan";
    export async function produce(out: Chan<number>, signal: AbortSignal) {
      for (let n = 0; ; n++) {
        signal.throwIfAborted();
        await out.send(n); // want no-blocking-default
      }
    }`,
    { "when it can": ["out.send(n)", "out.send(n, signal)"], "on something else": ["Chan<number>", "Socket"] },
  );
  check(
    "spares a web stream's write, which the consumer's leaving releases",
    `export async function produce(out: WritableStreamDefaultWriter, signal: AbortSignal) {
      while (!signal.aborted) await out.write(1);
    }`,
  );
  twins(
    "a send in another case",
    `import { alts, put } from "js-csp";
    export function* relay(input, output, quit) {
      for (;;) {
        const result = yield alts([input, quit]);
        if (result.channel === quit) return;
        yield put(output, result.value); // want no-uncancellable-send
      }
    }`,
    { "when it is a case": ["put(output, result.value)", "alts([[output, result.value], quit])"] },
  );
  twins(
    "a poll that spins",
    `import * as csp from "js-csp";
    export function* first(ch) {
      let value;
      while ((value = csp.poll(ch)) === csp.NO_VALUE) {} // want no-busy-wait
      return value;
    }`,
    { "when it sleeps": ["{}", "{ yield csp.timeout(5); }"] },
  );
  twins(
    "a value that is taken to see whether there is one",
    `import { Chan } from "ts-chan";
    export async function next(jobs: Chan<string>) {
      if (jobs.tryRecv()) { // want no-dropped-receive
        return await jobs.recv();
      }
    }`,
    { "when it is another channel": ["await jobs.recv()", "await new Chan(1).tryRecv()"] },
  );
  twins(
    "medium's any with nothing to choose from",
    `import { any, chan, sleep } from "medium";
    await any(chan(), chan()); // want no-deadlock`,
    { "with a timeout": ["chan())", "sleep(5))"] },
  );
});
