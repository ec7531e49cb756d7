import { AsyncIterator, cursorOf, ForeignCursor } from "./cursors.js";
import { Flow, RelayedFlow, TransformedFlow } from "./flows.js";
import { escape, halt, kindOf, pause, present, sleep, spawn } from "./intrinsics.js";
import { awaitOutside, consumerWillCancel, isTest, lose, unseen } from "./outside.js";
import { startAsync } from "./promises.js";
import { writableOver } from "./writable-streams.js";

export { WritableStream } from "./writable-streams.js";

function highWaterMarkOf(strategy, usual) {
  if (kindOf(strategy) === "constant") return usual;
  const isPlain = kindOf(strategy) === "object" && kindOf(strategy.highWaterMark) === "constant" && !strategy.size;
  return isPlain ? (strategy.highWaterMark ?? usual) : Infinity;
}

export class ReadableStream {
  /** A third argument, which no program passes, makes it the readable side of a flow that exists. */
  constructor(source = {}, strategy = undefined, flow = undefined) {
    this.$isReadable = true;
    this.$flow = flow ?? new Flow(Infinity);
    if (!flow) this.$flow.start(source, new Controller(this.$flow), highWaterMarkOf(strategy, 1));
  }

  get locked() {
    return this.$isLocked === true;
  }

  getReader() {
    return new Reader(this, this.$cursor());
  }

  values(options = {}) {
    return new AsyncIterator(this, this.$cursor(options.preventCancel));
  }

  $cursor(preventCancel) {
    if (this.$isReadOutside) halt();
    this.$isLocked = true;
    const flow = this.$flow;
    return {
      take: (isSingle) => flow.take(!isSingle),
      leave: () => {
        this.$isLocked = 0;
        if (!preventCancel) flow.cancel();
      },
    };
  }

  async cancel() {
    this.$flow.cancel();
  }

  async pipeTo(destination, options) {
    if (kindOf(destination) === "object") return pipe(this.$cursor(), destination, options);
    escape(this);
    return awaitOutside();
  }

  pipeThrough(pair, options) {
    if (kindOf(pair) === "object") return pipeThrough(this, pair, options);
    return new ReadableStream(undefined, undefined, new RelayedFlow(this, true));
  }

  /** It is cancelled only if both branches are, which is not ordinary. */
  tee() {
    this.$isLocked = true;
    this.$flow.lose();
    return [present(), present()];
  }

  static from(source) {
    return kindOf(source) === "unknown" ? present() : new ReadableStream(undefined, undefined, new RelayedFlow(source));
  }

  onEscape() {
    pause();
    if (this.$isLocked) return;
    if (isTest()) return this.$flow.lose();
    this.$isReadOutside = true;
    consumeOutside(this.$flow);
  }
}

/** Spares the runs in which a consumer cancels a stream that cannot be the worse for it. */
export function withHarmlessCancel(stream) {
  if (kindOf(stream) === "object" && stream.$flow) stream.$flow.$isCancelHarmless = true;
  return stream;
}

/** A consumer that cannot be seen reads to the end, or cancels while the producer waits for something. */
function consumeOutside(flow) {
  if (!flow.$isCancelHarmless && consumerWillCancel()) {
    spawn(() => {
      sleep();
      flow.cancel();
    });
  }
  try {
    for (let step = flow.take(true); !step.done; step = flow.take(true)) {
      escape(step.value);
      if (flow.isPulled()) sleep();
    }
  } catch {
    return;
  }
}

class Reader {
  constructor(stream, cursor) {
    this.$stream = stream;
    this.$own = cursor;
    this.$channel = stream?.$flow.$channel;
  }

  get closed() {
    return lose(this.$channel);
  }

  async read() {
    return this.$own.take(true);
  }

  async cancel() {
    this.$own.leave();
  }

  releaseLock() {
    if (this.$stream) this.$stream.$isLocked = 0;
  }

  onEscape() {
    escape(this.$channel);
  }
}

class Controller {
  constructor(flow) {
    this.$flow = flow;
  }

  get desiredSize() {
    return this.$flow.desiredSize();
  }

  get byobRequest() {
    return lose(this);
  }

  enqueue(chunk) {
    this.$flow.write(chunk);
  }

  close() {
    this.$flow.close();
  }

  error(reason) {
    this.$flow.fail(reason);
  }

  terminate() {
    this.$flow.terminate();
  }

  onEscape() {
    this.$flow.lose();
  }
}

export function TransformStream(transformer, ...strategies) {
  const input = new Flow(highWaterMarkOf(strategies[1], 0));
  const output = kindOf(transformer) === "constant" ? input : new TransformedFlow(input, transformer);
  if (output !== input) output.start(new Controller(output));
  return { readable: new ReadableStream(undefined, undefined, output), writable: writableOver(input) };
}

/** A pipe passes each side's failure on to the other, and rejects with it. Its own writes are never at fault. */
function pipe(cursor, destination, options = {}) {
  const target = kindOf(destination) === "object" && destination.$target;
  if (!target || kindOf(options) !== "object" || kindOf(options.signal) !== "constant") {
    escape([cursor, destination]);
    return awaitOutside();
  }
  for (;;) {
    let step;
    try {
      step = cursor.take();
    } catch (error) {
      if (!options.preventAbort) target.fail(error);
      throw error;
    }
    try {
      if (!step.done) target.write(step.value);
      else if (!options.preventClose && target.$ending !== "close") target.close();
    } catch {
      if (!options.preventCancel) cursor.leave();
      throw present();
    }
    if (step.done) return undefined;
  }
}

function pipeThrough(source, pair, options) {
  if (kindOf(pair) !== "object") return unseen(source, pair);
  const cursor = cursorOf(source);
  startAsync(() => pipe(cursor, pair.writable, options));
  return pair.readable;
}

/** What a parameter of each type holds: one end of a stream whose other end cannot be seen. */
function foreignFlow(capacity) {
  const flow = new Flow(capacity);
  flow.lose();
  return flow;
}

export const types = {
  ReadableStreamDefaultController: () => new Controller(foreignFlow(Infinity)),
  ReadableStreamController: () => new Controller(foreignFlow(Infinity)),
  ReadableByteStreamController: () => new Controller(foreignFlow(Infinity)),
  TransformStreamDefaultController: () => new Controller(foreignFlow(Infinity)),
  WritableStreamDefaultWriter: () => writableOver(foreignFlow(0)).getWriter(),
};

export const fallbacks = {
  /** An encoded chunk is never the `null` that some code uses to mean the end. */
  encode(...args) {
    const chunk = unseen(this, args);
    return kindOf(this) === "unknown" ? present() : chunk;
  },
  getReader() {
    return kindOf(this) === "unknown" ? new Reader(undefined, new ForeignCursor()) : unseen(this);
  },
  pipeTo(destination, options) {
    if (kindOf(this) !== "unknown") return unseen(this, destination);
    return startAsync(() => pipe(new ForeignCursor(), destination, options));
  },
  pipeThrough(pair, options) {
    return pipeThrough(this, pair, options);
  },
};
