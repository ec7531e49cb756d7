import { describe } from "vitest";
import { check, twins } from "../support/snippets.js";

describe("an outside source", () => {
  twins(
    "fails before the event that closes the stream",
    `export function relay(job) {
      return new ReadableStream({ // want no-unclosed-range
        start(controller) {
          job.on("progress", (step) => controller.enqueue(step));
          job.on("result", () => controller.close());
          job.on("error", (error) => console.error(error));
        },
        cancel() { job.removeAllListeners(); },
      });
    }`,
    {
      "when the failure is passed on": ["console.error(error)", "controller.error(error)"],
      "when the stream is endless": [`job.on("result", () => controller.close());`, ""],
    },
  );
  twins(
    "is a socket that closes with nothing listening",
    `export function ask(peer, question) {
      const answers = new ReadableStream({ // want no-unclosed-range
        start(controller) {
          peer.onmessage = ({ data }) => (data.last ? controller.close() : controller.enqueue(data));
          peer.onclose = null;
        },
        cancel() { peer.onmessage = null; },
      });
      peer.send(question);
      return answers;
    }`,
    {
      "when its close is heard": ["peer.onclose = null", "peer.onclose = () => controller.error(gone)"],
      "when it is a worker": ["peer.send(", "peer.postMessage("],
    },
  );
  twins(
    "ends, and other methods only add to the set of controllers",
    `export class Feed {
      private readers = new Set();
      constructor(source) { void this.pump(source); }
      private async pump(source) {
        try {
          for await (const item of source) for (const each of this.readers) each.enqueue(item);
        } catch {}
        console.log("over");
      }
      items() {
        let own;
        return new ReadableStream({ // want no-unclosed-range
          start: (controller) => { this.readers.add((own = controller)); },
          cancel: () => { this.readers.delete(own); },
        });
      }
      count() { return this.readers.size; }
    }`,
    {
      "when they are closed at the end": [`console.log("over");`, "for (const each of this.readers) each.close();"],
      "when a method gives them out": ["this.readers.size", "[...this.readers]"],
    },
  );
  check(
    "is asked whether it is an emitter",
    `import { PassThrough } from "node:stream";
    export function guard(source) {
      const out = new PassThrough();
      if (typeof source.on === "function") source.once("close", () => out.end());
      source.pipe(out);
      return out;
    }`,
  );
  twins(
    "fails, with a pipe behind it",
    `import { PassThrough } from "node:stream";
    export function load(source, parser) {
      const tap = new PassThrough(); // want no-unclosed-range
      source.on("error", (error) => console.error(error));
      source.pipe(tap).pipe(parser);
    }`,
    { "when the far end is destroyed": ["console.error(error)", "parser.destroy(error)"] },
  );
});

describe("a cancel", () => {
  twins(
    "is taken for a failure by a logger of the file's own",
    `const logger = createLogger("events");
    export function GET() {
      return new Response(new ReadableStream({
        async start(controller) {
          try {
            controller.enqueue(await load());
          } catch (error) {
            logger.error("cannot load", error);
            controller.enqueue("failed"); // want no-send-after-close
          }
          controller.error(over);
        },
      }));
    }`,
    { "when nothing is told": [`logger.error("cannot load", error);`, ""] },
  );
  twins(
    "comes in a function that reads `arguments`",
    `export function ticks() {
      checkCount(arguments);
      return new ReadableStream({
        start(controller) { setInterval(() => controller.enqueue(1), 100); }, // want no-send-after-close
      });
    }`,
    {},
  );
  check(
    "removes a listener that unseen code also came by",
    `export class Frames {
      private onFrame = (frame) => { this.controller.enqueue(frame); };
      private controller;
      open(track) {
        bus.on("frame", this.onFrame);
        track.register(this);
        return new ReadableStream({
          start: (controller) => { this.controller = controller; },
          cancel: () => { bus.off("frame", this.onFrame); },
        });
      }
    }`,
  );
});

describe("waiting that harms nobody", () => {
  check(
    "a stream that hangs on purpose",
    `export const silent = () => new Response(new ReadableStream({ start() {} }));
    export const stalled = () => new Response(new ReadableStream({
      async start(controller) { controller.enqueue("first"); await new Promise(() => {}); },
    }));`,
  );
  twins(
    "a check for a global does not hide what follows it",
    `export function rows() {
      if (typeof fetchRows !== "function") throw new Error("no source");
      return new ReadableStream({ start(controller) { controller.enqueue(fetchRows()); } }); // want no-unclosed-range
    }`,
    {},
  );
  check(
    "a branch for another platform",
    `export const pageStream = () => new ReadableStream({
      start(controller) {
        if (typeof window === "undefined") return;
        controller.close();
      },
    });`,
  );
  twins(
    "a pull that reads ahead",
    `export async function relay() {
      const { readable, writable } = new TransformStream();
      const inner = readable.getReader();
      const outer = new ReadableStream({
        async pull(controller) { controller.enqueue((await inner.read()).done); }, // want no-deadlock
      }).getReader();
      void writable.getWriter().write(1);
      await outer.read();
      await outer.read(0);
    }`,
    { "when nobody waits for it": ["await outer.read(0);", ""] },
  );
  check(
    "a pipe that a test leaves open",
    `test("passes a chunk on", async () => {
      const [first, second] = [new TransformStream(), new TransformStream()];
      void (async () => { for await (const chunk of first.readable) await second.writable.getWriter().write(chunk); })();
      void first.writable.getWriter().write("chunk");
      await second.readable.getReader().read();
    });`,
  );
});

describe("Node's streams", () => {
  twins(
    "a pipeline reads its source to the end",
    `import { PassThrough, Writable } from "node:stream";
    import { pipeline } from "node:stream/promises";
    const source = new PassThrough();
    source.write("first");
    source.end();
    await pipeline(source, new Writable({ write(chunk, encoding, done) { done(null); } })).catch(() => {});
    source.write("late"); // want no-send-after-close`,
    { "when a write fails first": ["done(null)", `done(new Error("full"))`] },
    { path: "main.mts" },
  );
  twins(
    "a flowing stream passes a chunk on before it is destroyed",
    `import { PassThrough } from "node:stream";
    const [source, out] = [new PassThrough(), new PassThrough()];
    source.pipe(out);
    source.destroy();
    source.write("chunk");
    for await (const chunk of out) break; // want no-unclosed-range`,
    {
      "when it is written first": [
        `source.destroy();\n    source.write("chunk");`,
        `source.write("chunk"); source.destroy();`,
      ],
    },
    { path: "main.mts" },
  );
  twins(
    "a listener of the module's own emitter",
    `import { EventEmitter } from "node:events";
    import { PassThrough } from "node:stream";
    const log = new PassThrough();
    const events = new EventEmitter();
    function finish() { log.end(); log.write("late"); } // want no-send-after-close
    events.on("stop", finish);
    events.emit("stop");`,
    { "when it is never called": [`events.emit("stop");`, ""] },
  );
});

describe("code that never touches the stream", () => {
  const steps = Array.from(
    { length: 60 },
    (_, n) => `if (job.error${n} || job.error) notes = (await audit(job, ${n})).text || describe(notes);
      switch (job.kind${n}) { case 1: case 2: notes += "a"; case 3: notes += "b"; break; default: trace(notes); }`,
  );
  twins(
    "does not hide a fault",
    `export function run(job) {
      return new ReadableStream({ // want no-unclosed-range
        async start(controller) {
          let notes = "";
          ${steps.join("\n")}
          controller.enqueue(notes);
          console.log("done");
        },
      });
    }`,
    { "when it is closed": [`console.log("done");`, "controller.close();"] },
  );
  twins(
    "can still fail",
    `export function run(job) {
      let out;
      const stream = new ReadableStream({ start(controller) { out = controller; } }); // want no-unclosed-range
      (async () => {
        if (job.isAudited) { await audit(job); }
        try { out.close(); } catch {}
      })();
      return stream;
    }`,
    { "when the failure is caught": ["{ await audit(job); }", "{ try { await audit(job); } catch {} }"] },
  );
});

twins(
  "a write while a close waits for the one before it",
  `export async function copy() {
    const { readable, writable } = new TransformStream();
    const writer = writable.getWriter();
    void writer.write(1);
    setTimeout(() => void writer.write(2), 1); // want no-send-after-close
    setTimeout(() => void readable.pipeTo(new WritableStream()), 2);
    await writer.close();
  }`,
  { "when there is none": ["void writer.write(2)", "tick()"] },
);
