import { describe } from "vitest";
import { check, twins } from "../support/snippets.js";

describe("the consumer cancels", () => {
  twins(
    "an interval goes on",
    `export function GET(request: Request) {
      let timer: ReturnType<typeof setInterval> | undefined;
      const stream = new ReadableStream({
        start(controller) {
          timer = setInterval(() => {
            controller.enqueue(\`data: \${Date.now()}\`); // want no-send-after-close
          }, 1000);
        },
        cancel() { console.log("gone"); },
      });
      return new Response(stream, { headers: { "content-type": "text/event-stream" } });
    }`,
    {
      "when cancel clears it": [`console.log("gone");`, "if (timer) clearInterval(timer);"],
      "when cancel hands it to a helper": [`console.log("gone");`, "registry.drop(timer);"],
      "behind desiredSize": ["controller.enqueue(", "if (controller.desiredSize) controller.enqueue("],
    },
  );
  twins(
    "an async interval is cleared, but a tick is under way",
    `export function GET() {
      let timer, open = true;
      return new Response(new ReadableStream({
        start(controller) {
          timer = setInterval(async () => {
            const rows = await db.poll().catch(() => []);
            controller.enqueue(rows); // want no-send-after-close
          }, 1000);
        },
        cancel() { open = false; clearInterval(timer); },
      }));
    }`,
    { "behind a flag": ["controller.enqueue(", "if (open) controller.enqueue("] },
  );
  twins(
    "a listener stays",
    `import { bus } from "./bus";
    export const loader = () => {
      let forward;
      const body = new ReadableStream({
        start(controller) {
          forward = (event) => controller.enqueue(JSON.stringify(event)); // want no-send-after-close
          bus.on("update", forward);
        },
        cancel() { bus.off("update", () => forward()); },
      });
      return new Response(body);
    };`,
    {
      "when it is removed": ["() => forward()", "forward"],
      "when all are removed": [`bus.off("update", () => forward())`, `bus.removeAllListeners("update")`],
      "when something unseen cleans up": [`bus.off("update", () => forward())`, "sessions.release(id)"],
    },
  );
  twins(
    "a subscription stays",
    `export function feed(topic) {
      let subscription;
      return new ReadableStream({
        start(controller) {
          subscription = prices(topic).subscribe({
            next: (price) => controller.enqueue(price), // want no-send-after-close
            error: (error) => controller.error(error),
          });
        },
        cancel() {},
      });
    }`,
    { "when it is ended": ["cancel() {}", "cancel() { subscription?.unsubscribe(); }"] },
  );
  twins(
    "a socket that is closed still says so",
    `export function relay(url: string) {
      const socket = new WebSocket(url);
      let cancelled = false;
      return new ReadableStream({
        start(controller) {
          socket.onmessage = (event) => controller.enqueue(event.data);
          socket.onclose = () => { controller.close(); }; // want no-double-close
        },
        cancel() { cancelled = true; socket.close(); },
      });
    }`,
    {
      "behind a flag": ["{ controller.close(); }", "{ if (!cancelled) controller.close(); }"],
      "when the handler is taken off": ["cancelled = true;", "socket.onclose = null;"],
    },
  );
  twins(
    "a detached pump closes when its reader is cancelled",
    `export async function proxy(url: string) {
      const reader = (await fetch(url)).body!.getReader();
      return new ReadableStream({
        start(controller) {
          void (async () => {
            try {
              for (;;) {
                const { done, value } = await reader.read();
                if (done) break;
                controller.enqueue(value);
              }
            } catch (error) {
              return controller.error(error);
            }
            controller.close(); // want no-double-close
          })();
        },
        cancel: () => reader.cancel(),
      });
    }`,
    { "when start returns the pump": ["void (async", "return (async"] },
  );
  twins(
    "a set of clients keeps it",
    `const clients = new Set<ReadableStreamDefaultController>();
    export function publish(message: string) {
      clients.forEach((client) => client.enqueue(message)); // want no-send-after-close
    }
    export function GET() {
      let own;
      return new Response(new ReadableStream({
        start(controller) { own = controller; clients.add(controller); },
        cancel() {},
      }));
    }`,
    {
      "when cancel removes it": ["cancel() {}", "cancel() { clients.delete(own); }"],
      "when a failed send removes it": [
        "client.enqueue(message)",
        "{ try { client.enqueue(message); } catch { clients.delete(client); } }",
      ],
    },
  );
  twins(
    "a hub's map keeps it",
    `export class Hub {
      #clients = new Map<string, ReadableStreamDefaultController>();
      subscribe(id: string) {
        return new ReadableStream({ start: (controller) => void this.#clients.set(id, controller), cancel: () => {} });
      }
      broadcast(text: string) {
        for (const [, client] of this.#clients) client.enqueue(text); // want no-send-after-close
      }
    }`,
    { "when cancel removes it": ["cancel: () => {}", "cancel: () => void this.#clients.delete(id)"] },
  );
  twins(
    "a factory's list of writers keeps it",
    `export function createHub() {
      const writers = [];
      const drop = (writer) => writers.splice(writers.indexOf(writer), 1);
      return {
        open() { const { readable, writable } = new TransformStream(); writers.push(writable.getWriter()); return readable; },
        publish(text: string) { for (const writer of writers) void writer.write(text); }, // want no-send-after-close
      };
    }`,
    { "when a failed write removes it": ["write(text)", "write(text).catch(() => drop(writer))"] },
  );
  twins(
    "the module's one hub keeps it",
    `class Hub {
      private readonly clients = new Set<ReadableStreamDefaultController>();
      constructor() { bus.on("message", (text) => this.clients.forEach((each) => each.enqueue(text))); } // want no-send-after-close
      connect() { return new ReadableStream({ start: (c) => void this.clients.add(c), cancel: () => {} }); }
    }
    const hub = new Hub();
    export const GET = () => new Response(hub.connect());`,
    { "when cancel removes it": ["cancel: () => {}", "cancel: () => this.clients.clear()"] },
  );
  twins(
    "a source class keeps its timer",
    `class Clock {
      private timer?: number;
      start(controller) { this.timer = setInterval(this.tick.bind(this, controller), 10); }
      tick(controller) { controller.enqueue(1); } // want no-send-after-close
      cancel() {}
    }
    export default () => new ReadableStream(new Clock());`,
    { "when cancel clears it": ["cancel() {}", "cancel() { clearInterval(this.timer); }"] },
  );
  check(
    "cancel itself closes",
    `export function ticks() {
      let own;
      return new ReadableStream({
        start(controller) { own = controller; },
        pull(controller) { controller.enqueue(1); },
        cancel() { own.close(); }, // want no-double-close
      });
    }`,
  );
  check(
    "spares an async start or pull, whose throw is swallowed",
    `export const started = (source) => new ReadableStream({
      async start(controller) {
        try { for await (const chunk of source) controller.enqueue(chunk); } finally { controller.close(); }
      },
    });
    export function pulled(source: AsyncIterable<string>) {
      const iterator = source[Symbol.asyncIterator]();
      return new ReadableStream({
        async pull(controller) {
          const { done, value } = await iterator.next();
          if (done) controller.close();
          else controller.enqueue(value);
        },
        async cancel() { await iterator.return?.(); },
      });
    }`,
  );
  check(
    "spares a stream that callers get only a branch of",
    `export class Result {
      private controller!: ReadableStreamDefaultController;
      private base = new ReadableStream({ start: (c) => { this.controller = c; } });
      get stream() { const [given, kept] = this.base.tee(); this.base = kept; return given; }
      async finish() { this.controller.enqueue(await usage()); this.controller.close(); }
    }`,
  );
  twins(
    "the request's signal cleans up, but only if it fires first",
    `function GET(request: Request) {
      return new Response(new ReadableStream({
        start(controller) {
          const timer = setInterval(() => controller.enqueue("tick"), 5); // want no-send-after-close
          request.signal.addEventListener("abort", () => clearInterval(timer));
        },
      }));
    }
    const client = new AbortController();
    const response = GET(new Request("/events", { signal: client.signal }));
    await response.body.cancel();`,
    { "when it does": ["await response", "client.abort(); await response"] },
  );
  check(
    "spares work that cancel aborts",
    `export function answer(prompt: string) {
      const aborter = new AbortController();
      return new ReadableStream({
        start(controller) {
          (async () => {
            try {
              for await (const token of await complete(prompt, { signal: aborter.signal })) controller.enqueue(token);
              controller.close();
            } catch (error) {
              if (error instanceof Error && error.name === "AbortError") return;
              controller.enqueue("failed");
              controller.close();
            }
          })();
        },
        cancel() { aborter.abort(); },
      });
    }`,
  );
  check(
    "spares a private function whose callers read to the end",
    `function delayed() {
      return new ReadableStream({ start(c) { setTimeout(() => { c.enqueue("a"); c.close(); }, 5); } });
    }
    for await (const text of delayed().pipeThrough(new TextEncoderStream())) console.log(text);`,
  );
});

describe("nothing closes on a failure path", () => {
  twins(
    "a promise chain",
    `export function report(id: string) {
      return new ReadableStream({ // want no-unclosed-range
        start(controller) {
          load(id).then((text) => { controller.enqueue(text); controller.close(); }).catch(console.error);
        },
      });
    }`,
    { "when catch errors it": ["catch(console.error)", "catch((error) => controller.error(error))"] },
  );
  twins(
    "an error-first callback",
    `export function file(path: string) {
      let cancelled = false;
      return new ReadableStream({ // want no-unclosed-range
        start(controller) {
          fs.readFile(path, (err, data) => {
            if (cancelled) return;
            if (err) return console.error(err);
            controller.enqueue(data);
            controller.close();
          });
        },
        cancel() { cancelled = true; },
      });
    }`,
    { "when it errors the stream": ["console.error(err)", "controller.error(err)"] },
  );
  twins(
    "an emitter",
    `export function adapt(source) {
      return new ReadableStream({ // want no-unclosed-range
        start(controller) {
          source
            .on("data", (chunk) => controller.enqueue(chunk))
            .on("end", () => controller.close())
            .on("error", (error) => logger.warn(error));
        },
        cancel() { source.destroy(); },
      });
    }`,
    { "when it errors the stream": ["logger.warn(error)", "controller.error(error)"] },
  );
  twins(
    "handlers in an options object",
    `export function chat(prompt) {
      let open = true;
      return new ReadableStream({ // want no-unclosed-range
        start(controller) {
          generate({
            prompt,
            onToken(token) { if (open) controller.enqueue(token); },
            onComplete() { if (open) controller.close(); },
            onError(error) { console.error(error); },
          });
        },
        cancel() { open = false; },
      });
    }`,
    { "when it errors the stream": ["console.error(error)", "controller.error(error)"] },
  );
  twins(
    "a writer's task, whatever the request's signal would do",
    `export function POST(request: Request) {
      const { readable, writable } = new TransformStream(); // want no-unclosed-range
      const writer = writable.getWriter();
      request.signal.addEventListener("abort", () => writer.abort());
      async function run() {
        for await (const part of model.stream()) await writer.write(part);
        await writer.close();
      }
      run().catch((error) => console.error(error));
      return new Response(readable);
    }`,
    { "when it aborts the writer": ["console.error(error)", "writer.abort(error)"] },
  );
  twins(
    "a method of a class",
    `export class Export {
      private controller!: ReadableStreamDefaultController;
      readonly stream = new ReadableStream({ start: (c) => { this.controller = c; } }); // want no-unclosed-range
      constructor(private readonly db: Database) {
        this.run().catch(() => {});
      }
      private async run() {
        this.controller.enqueue(await this.db.rows());
        this.controller.close();
      }
    }`,
    {
      "when it errors the stream": ["() => {})", "(error) => this.controller.error(error))"],
      "when callers can close it": [
        "private async run",
        "stop() { try { this.controller.close(); } catch {} }\nprivate async run",
      ],
    },
  );
  twins(
    "a pull that gives nothing",
    `const lines = ["a", "", "", "", "b"];
    let next = 0;
    const stream = new ReadableStream({
      pull(controller) {
        if (next === lines.length) return controller.close();
        const line = lines[next++];
        if (line) controller.enqueue(line);
      },
    });
    for await (const line of stream) console.log(line); // want no-unclosed-range`,
    { "when it always gives something": ["if (line) ", ""] },
  );
  twins(
    "a pull that returns at the end of its source",
    `export const adapt = (source) => new ReadableStream({ // want no-unclosed-range
      async pull(controller) {
        const { done, value } = await source.next();
        if (done) return;
        controller.enqueue(value);
      },
    });`,
    { "when it closes": ["if (done) return;", "if (done) return controller.close();"] },
  );
  twins(
    "a pump written as recursion",
    `export function copy(body) {
      const reader = body.getReader();
      const pump = (controller) => reader.read().then(({ done, value }) => {
        if (done) return;
        controller.enqueue(value);
        return pump(controller);
      });
      return new ReadableStream({ start: pump }); // want no-unclosed-range
    }`,
    { "when it closes": ["if (done) return;", "if (done) return controller.close();"] },
  );
  check(
    "an unrelated interval hides nothing, and a chain that may cover every kind is spared",
    `export function open() {
      setInterval(() => metrics.flush(), 1000);
      return new ReadableStream({ start(c) { c.enqueue(1); } }); // want no-unclosed-range
    }
    export const either = (kind: "a" | "b") =>
      new ReadableStream({ start(c) { if (kind === "a") c.close(); else if (kind === "b") c.error(); } });`,
  );
  twins(
    "a reader loop",
    `const stream = new ReadableStream({ start(controller) { controller.enqueue(1); } });
    const reader = stream.getReader();
    while (true) {
      const { done, value } = await reader.read(); // want no-unclosed-range
      if (done) break;
      console.log(value);
    }`,
    { "when the controller escapes": ["controller.enqueue(1);", "register(controller);"] },
  );
  check(
    "spares feeds that are endless on purpose",
    `export function GET(request: Request) {
      return new Response(new ReadableStream({
        start(controller) {
          const send = (text) => { try { controller.enqueue(text); } catch {} };
          const timer = setInterval(() => send(": ping"), 15_000);
          bus.on("message", send);
          bus.on("error", console.error);
          request.signal.addEventListener("abort", () => { clearInterval(timer); bus.off("message", send); });
        },
      }));
    }
    export function handle(req) {
      return new ReadableStream({
        start(controller) {
          const timer = setInterval(() => { try { controller.enqueue(1); } catch {} }, 10);
          req.on("close", () => clearInterval(timer));
        },
      });
    }`,
  );
  check(
    "spares what a test leaves open or feeds late",
    `it("times out", async () => {
      const audio = new ReadableStream({ start(c) { setTimeout(() => c.enqueue(1), 10); } });
      await expect(transcribe({ audio })).rejects.toThrow();
    });`,
  );
});

describe("two paths end the stream", () => {
  check(
    "spares an encoded chunk that is compared with the end marker",
    `export const greet = () => new ReadableStream({
      start(controller) {
        const feed = (chunk) => (chunk === null ? controller.close() : controller.enqueue(chunk));
        feed(new TextEncoder().encode("hello"));
        feed(null);
      },
    });`,
  );
  check(
    "in a test",
    `test("ends", () => {
      consume(new ReadableStream({ start(c) { c.error(new Error("lost")); c.close(); } })); // want no-double-close
    });`,
  );
  twins(
    "an error branch and finally",
    `export const GET = () => new Response(new ReadableStream({
      async start(controller) {
        let failed = false;
        try {
          controller.enqueue(await load());
        } catch (error) {
          failed = true;
          controller.error(error instanceof Error ? error : new Error(String(error)));
        } finally {
          controller.close(); // want no-double-close
        }
      },
    }));`,
    {
      "behind a flag": ["controller.close();", "if (!failed) controller.close();"],
      "inside try": ["controller.close();", "try { controller.close(); } catch {}"],
      "when the catch looks at the error": [
        "controller.close();",
        `try { controller.close(); } catch (e) { if (e.code !== "ERR_INVALID_STATE") throw e; }`,
      ],
    },
  );
  twins(
    "a timeout and the end of the work",
    `export async function collect() {
      const stream = new ReadableStream({
        async start(controller) {
          const timer = setTimeout(() => controller.close(), 5000); // want no-double-close
          controller.enqueue("ready");
          controller.close();
        },
      });
      return await new Response(stream).text();
    }`,
    { "when the timer is cleared": [`controller.enqueue("ready");`, "clearTimeout(timer);"] },
  );
  twins(
    "an error event and the close event after it",
    `export function run(command) {
      const child = spawn(command);
      let over = false;
      return new ReadableStream({
        start(controller) {
          child.stdout.on("data", (chunk) => over || controller.enqueue(chunk));
          child.on("error", (error) => controller.error(error));
          child.on("close", () => over || controller.close()); // want no-double-close
        },
        cancel() { over = true; },
      });
    }`,
    { "behind a flag": ["=> controller.error(error)", "=> { over = true; controller.error(error); }"] },
  );
  check(
    "a parameter's type makes it a channel",
    `export async function finish(writer: WritableStreamDefaultWriter<string>, controller: ReadableStreamDefaultController) {
      await writer.close();
      await writer.close(); // want no-double-close
    }
    export function footer(controller: ReadableStreamDefaultController<string>) {
      controller.close();
      controller.enqueue("bye"); // want no-send-after-close
    }
    export function stop({ out }: { out: TransformStreamDefaultController | undefined }) {
      out?.terminate();
      out?.enqueue("bye"); // want no-send-after-close
    }
    export class Sink {
      constructor(private readonly out: ReadableStreamDefaultController) {}
      end() { this.out.close(); this.out.close(); } // want no-double-close
    }`,
  );
  check(
    "spares a guarded close that unseen code can call too",
    `export function open(session) {
      return new ReadableStream({
        async start(controller) {
          let closed = false;
          const close = () => { if (!closed) { closed = true; controller.close(); } };
          session.register(close);
          close();
          close();
        },
      });
    }`,
  );
});

describe("the producer sends after its own close", () => {
  twins(
    "a helper closed",
    `export const POST = (request: Request) => new ReadableStream({
      async start(controller) {
        const send = (event: object) => controller.enqueue(JSON.stringify(event)); // want no-send-after-close
        const fail = (message: string) => { send({ message }); controller.close(); };
        const user = await authenticate(request);
        if (!user) fail("unauthorised");
        send({ user });
        controller.close();
      },
    });`,
    { "when it returns": ["if (!user) fail", "if (!user) return fail"] },
  );
  twins(
    "the losers of a race",
    `export const first = () => new ReadableStream({
      async start(controller) {
        const ask = async (host: string) => { controller.enqueue(await ping(host)); }; // want no-send-after-close
        const tasks = [ask("a"), ask("b")];
        await Promise.race([tasks[0], sleep(10)]);
        controller.close();
      },
    });`,
    { "when all are awaited": ["Promise.race([tasks[0], sleep(10)])", "Promise.allSettled(tasks)"] },
  );
  check(
    "spares listeners whose source has been awaited",
    `export const chat = (run) => new ReadableStream({
      async start(controller) {
        run.on("text", (text) => controller.enqueue(text));
        run.on("end", () => controller.enqueue("[DONE]"));
        await run.finalMessage();
        controller.close();
      },
      cancel() { run.abort(); },
    });`,
  );
  twins(
    "a transformer's timer outlives its flush",
    `let timer;
    const { readable, writable } = new TransformStream({
      start(controller) { timer = setInterval(() => controller.enqueue("ping"), 10); }, // want no-send-after-close
      flush() {},
    });
    void writable.close();
    await new Response(readable).text();`,
    { "when flush clears it": ["flush() {}", "flush() { clearInterval(timer); }"] },
  );
});

describe("a write is awaited before anything can read", () => {
  twins(
    "in the handler",
    `export async function GET() {
      const stream = new TransformStream();
      const writer = stream.writable.getWriter();
      await writer.write("hello"); // want no-deadlock
      void writer.close();
      return new Response(stream.readable);
    }`,
    {
      "when it is not awaited": ["await writer", "void writer"],
      "when there is room": [
        "new TransformStream()",
        "new TransformStream(undefined, undefined, { highWaterMark: 1 })",
      ],
      "when the readable side has left": ["await writer", "respond(stream.readable); await writer"],
    },
  );
  twins(
    "by way of the close that waits for it",
    `export async function GET() {
      const { readable, writable } = new TransformStream();
      const writer = writable.getWriter();
      void writer.write("hello"); // want no-deadlock
      await writer.close();
      return new Response(readable);
    }`,
    { "when that is not awaited either": ["await writer", "void writer"] },
  );
  check(
    "through a transformer",
    `export async function shout(text: string) {
      const { readable, writable } = new TransformStream({ transform: (chunk, c) => c.enqueue(chunk.toUpperCase()) });
      await writable.getWriter().write(text); // want no-deadlock
      return readable;
    }`,
  );
  check(
    "spares a plain WritableStream, and a read that loses a race",
    `const writer = new WritableStream({ write: console.log }).getWriter();
    await writer.write("a");
    const reader = new TransformStream().readable.getReader(), writable = 0;
    await Promise.race([reader.read(), new Promise((resolve) => setTimeout(resolve, 5))]);`,
  );
});

describe("unseen code that has a function", () => {
  twins(
    "may call a public method after a cancel",
    `export class Feed {
      #out; #isOpen = true;
      stream = new ReadableStream({ start: (out) => { this.#out = out; }, cancel: () => {} });
      post(line) {
        if (this.#isOpen) this.#out.enqueue(line); // want no-send-after-close
      }
    }`,
    { "when cancel is remembered": ["cancel: () => {}", "cancel: () => { this.#isOpen = false; }"] },
  );
  check(
    "calls a parser's callback only while it is fed",
    `export const events = (response) => new ReadableStream({
      async start(out) {
        const parser = createParser((event) => out.enqueue(event));
        for await (const chunk of response.body) parser.feed(chunk);
        out.close();
      },
    });`,
  );
  check(
    "may feed a stream for ever",
    `export const feed = (topic) => new ReadableStream({
      async start(out) { await topic.consume((message) => out.enqueue(message)); },
    });`,
  );
});

twins(
  "a cancel is logged as a failure, and the clean-up throws",
  `export const rows = (query) => new ReadableStream({
    async start(out) {
      try {
        for await (const row of query) out.enqueue(row);
      } catch (error) {
        console.error(error);
      } finally {
        out.close(); // want no-double-close
      }
    },
  });`,
  { "when nobody hears of it": ["console.error(error);", ""] },
);
