import { setImmediate as nextTurn } from "node:timers/promises";
import { FOR_AWAIT, type Library, parseSpelling } from "../../src/typescript/libraries/index.js";

/** What a spelling cannot say about a library. It says nothing of how the library behaves. */
interface Wiring {
  /** The modules to load, where the row's first one is not enough. */
  modules?: string[];
  /** The names that the producer and the consumer use, where they do not both call the result of `make` `ch`. */
  open?(make, exports): Promise<{ producer: object; consumer: object }>;
  /** Runs a generator function, and settles when it ends. */
  run?(body, exports): Promise<unknown>;
  /** What has `next`, given the consumer's `ch`. */
  reader?(ch): object;
}

const nodeStream: Wiring = {
  async open(make) {
    const ch = await make({ options: { read() {} } });
    return { producer: { ch }, consumer: { ch: ch.setEncoding("utf8") } };
  },
};
const effect: Wiring = {
  async run(body, { Effect, Cause }) {
    const exit = await Effect.runPromiseExit(Effect.gen(body));
    const interrupted = Cause.hasInterrupts ?? Cause.isInterrupted;
    if (exit._tag === "Failure" && !interrupted(exit.cause)) throw Cause.squash(exit.cause);
  },
};

const WIRING: Record<string, Wiring> = {
  ReadableStream: {
    async open(make) {
      const producer = { ch: undefined };
      const ch = await make({ source: { start: (controller) => void (producer.ch = controller) } });
      return { producer, consumer: { ch } };
    },
    reader: (ch) => ch.getReader(),
  },
  TransformStream: {
    async open(make) {
      const { readable, writable } = await make();
      return { producer: { ch: writable.getWriter() }, consumer: { ch: readable } };
    },
    reader: (ch) => ch.getReader(),
  },
  PassThrough: nodeStream,
  Readable: nodeStream,
  "effect 4": effect,
  "effect 3": { ...effect, modules: ["effect3"] },
  "@repeaterjs/repeater": {
    async open(make) {
      const producer = {};
      const ch = await make({
        executor(push, stop) {
          Object.assign(producer, { push, stop });
          void push("first");
        },
      });
      // The executor does not run before the first read.
      await ch.next();
      return { producer, consumer: { ch } };
    },
  },
  "redux-saga": {
    modules: ["redux-saga", "redux-saga/effects"],
    run: (body, { runSaga }) => runSaga({ onError() {} }, body).toPromise(),
  },
  "it-pushable": {
    async open(make) {
      const ch = await make({ options: { objectMode: true } });
      return { producer: { ch }, consumer: { ch } };
    },
  },
  effection: {
    async open(make, { createScope, suspend }) {
      const ch = await make();
      const [scope] = createScope();
      const subscription = await new Promise((resolve) =>
        scope.run(function* () {
          resolve(yield* ch);
          yield* suspend();
        }),
      );
      return { producer: { ch }, consumer: { ch: subscription } };
    },
    run: async (body, { run }) => run(body),
  },
  "js-csp": {
    run: (body, { go, takeAsync }) => new Promise((resolve) => takeAsync(go(body), resolve)),
  },
};

/** How far an operation has got. `stops` means that its task was ended without an error. */
export interface Attempt {
  state: "waits" | "returns" | "throws" | "stops";
  value?: unknown;
}

/** Lets everything happen that can. No library here needs a timer to make progress. */
async function settle() {
  for (let turn = 0; turn < 20; turn++) await nextTurn();
}

const AsyncFunction = (async () => {}).constructor;
const GeneratorFunction = function* () {}.constructor;

/** Makes a real channel and operates it by running the spellings of its row as code. */
export async function openChannel(library: Library, capacity?: number) {
  const wiring = WIRING[library.name] ?? {};
  const exports = {};
  for (const name of wiring.modules ?? library.from.slice(0, 1)) {
    const module = await import(name);
    // A module that is one function goes by the name that the row gives it.
    const [maker] = parseSpelling(library.make[0]).path;
    Object.assign(exports, typeof module.default === "function" ? { [maker]: module.default } : module.default, module);
  }

  async function attempt(code: string, names: object): Promise<Attempt> {
    const outcome: Attempt = { state: "waits" };
    const scope = { ...exports, signal: undefined, outcome, ...names };
    const body = `with (scope) { outcome.value = ${code}; outcome.state = "returns"; }`;
    const task = code.startsWith("yield")
      ? wiring.run(() => GeneratorFunction("scope", body)(scope), exports)
      : AsyncFunction("scope", body)(scope);
    task.then(
      () => outcome.state === "waits" && (outcome.state = "stops"),
      (error) => Object.assign(outcome, { state: "throws", value: error }),
    );
    await settle();
    return outcome;
  }

  const make = async (names = {}) => (await attempt(library.make[0], { capacity, ...names })).value;
  let ends;
  if (wiring.open) ends = await wiring.open(make, exports);
  else {
    // Not through `make`: awaiting some channels receives from them.
    const { value: ch } = await attempt(library.make[0], { capacity });
    ends = { producer: { ch }, consumer: { ch } };
  }
  const { producer, consumer } = ends;

  const emittedErrors: unknown[] = [];
  producer.ch?.on?.("error", (error) => emittedErrors.push(error));
  let reader;

  return {
    /** Runs a spelling on the producer's side. An `error` event counts as a throw. */
    async produce(spelling: string, names = {}): Promise<Attempt> {
      const before = emittedErrors.length;
      const outcome = await attempt(spelling, { ...producer, ...names });
      return emittedErrors.length > before ? { state: "throws" } : outcome;
    },
    consume(spelling: string, names = {}): Promise<Attempt> {
      reader ??= wiring.reader?.(consumer.ch) ?? consumer.ch;
      return attempt(spelling, { ch: reader, ...names });
    },
    /** Takes one value with the best operation that the row has. Its `value` is bare. */
    async take(): Promise<Attempt> {
      if (library.receive.length > 0) return this.consume(library.receive[0]);
      reader ??= library.next.length > 0 ? undefined : consumer.ch[Symbol.asyncIterator]();
      const [next = "await ch.next()"] = library.next;
      const outcome = await this.consume(next);
      return {
        get state() {
          return outcome.state;
        },
        get value() {
          return outcome.value?.value;
        },
      };
    },
    /** Runs a `for await` loop with this body. */
    loop(body: string, names = {}): Promise<Attempt> {
      return attempt(`await (async () => { ${FOR_AWAIT} { ${body} } })()`, { ...consumer, ...names });
    },
  };
}
