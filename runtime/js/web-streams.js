import { noteCancel } from "./callbacks.js";
import { AsyncIterator, ForeignCursor } from "./cursors.js";
import { Flow, RelayedFlow } from "./flows.js";
import { close, escape, halt, internalChannel, isClosed, kindOf, pause, present, sleep, spawn } from "./intrinsics.js";
import { awaitOutside, consumerWillCancel, isTest, lose, unseen } from "./outside.js";
import { pipe, pipeThrough, teeSources } from "./pipes.js";
import { resume, startAsync } from "./promises.js";
import { Stage } from "./sinks.js";
import { highWaterMarkOf, WritableStream } from "./writable-streams.js";

export { CountQueuingStrategy, WritableStream } from "./writable-streams.js";

export class ReadableStream {
  /** A third argument, which no program passes, makes it the readable side of a flow that exists. */
  constructor(source = {}, strategy = undefined, flow = undefined) {
    this.$isReadable = true;
    this.$flow = flow ?? new Flow(Infinity);
    if (flow) return;
    // With no source it is a placeholder, and whoever gets it is not meant to read it to its end.
    this.$isPlaceholder = kindOf(source.start) === "constant" && kindOf(source.pull) === "constant";
    // A byte stream counts bytes, which the model does not.
    const isBytes = kindOf(source.type) !== "constant" || source.type === "bytes";
    const mark = highWaterMarkOf(strategy, isBytes ? 0 : 1);
    this.$flow.start(source, new Controller(this.$flow), isBytes && mark !== 0 ? Infinity : mark);
  }

  get locked() {
    return this.$isLocked === true;
  }

  getReader(options) {
    const reader = new Reader(this.$cursor(), this.$flow.$channel);
    return kindOf(options) === "constant" ? reader : lose(reader);
  }

  values(options = {}) {
    return new AsyncIterator(this, this.$cursor(options.preventCancel));
  }

  $cursor(preventCancel) {
    if (this.$isReadOutside) halt();
    if (this.$isLocked) throw present();
    this.$isLocked = true;
    this.$flow.$isReadHere = true;
    if (this.$flow.$hasUnseenSender) this.$flow.lose();
    return new StreamCursor(this, preventCancel);
  }

  async cancel(reason) {
    if (this.$isLocked) throw present();
    return this.$flow.cancel(reason);
  }

  async pipeTo(destination, options) {
    if (kindOf(destination) !== "object") {
      escape([this, options]);
      return awaitOutside();
    }
    if (destination.$isLocked) throw present();
    return pipe(this.$cursor(), destination, options);
  }

  pipeThrough(pair, options) {
    if (kindOf(pair) === "object") return pipeThrough(this.$cursor(), pair, options);
    if (kindOf(options) !== "constant") this.$flow.lose();
    return new ReadableStream(undefined, undefined, new RelayedFlow(this, true));
  }

  /** It is cancelled only if both branches are, which is not ordinary for consumers that cannot be seen. */
  tee() {
    const [first, second] = teeSources(this.$cursor());
    return [withHarmlessCancel(new ReadableStream(first)), withHarmlessCancel(new ReadableStream(second))];
  }

  static from(source) {
    return kindOf(source) === "unknown" ? present() : new ReadableStream(undefined, undefined, new RelayedFlow(source));
  }

  onEscape() {
    pause();
    if (this.$isLocked) return;
    if (isTest() || this.$isPlaceholder) return this.$flow.lose();
    this.$isReadOutside = true;
    consumeOutside(this.$flow);
  }
}

/** Holds the lock of a stream. */
class StreamCursor {
  constructor(stream, preventCancel) {
    this.$stream = stream;
    this.$flow = stream.$flow;
    this.$preventsCancel = preventCancel;
  }

  /** Only a reader or a pipe gives a gate, and they release the lock themselves. */
  take(isSingle, gate) {
    if (gate) return this.$flow.take(!isSingle, gate);
    let step;
    try {
      step = this.$flow.take(!isSingle);
    } finally {
      if (!step || step.done) this.release();
    }
    return step;
  }

  leave(reason) {
    this.release();
    if (!this.$preventsCancel) resume(this.$flow.cancel(reason));
  }

  release() {
    this.$stream.$isLocked = 0;
  }

  onEscape() {
    this.$flow.lose();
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
      flow.cancel(present());
      noteCancel(flow);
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
  constructor(cursor, channel) {
    this.$own = cursor;
    this.$channel = channel;
    this.$release = internalChannel();
  }

  get closed() {
    return lose(this);
  }

  async read() {
    const step = isClosed(this.$release) ? undefined : this.$own.take(true, this.$release);
    if (!step) throw present();
    return step;
  }

  async cancel(reason) {
    if (isClosed(this.$release)) throw present();
    return this.$own.$flow ? this.$own.$flow.cancel(reason) : this.$own.leave();
  }

  releaseLock() {
    if (isClosed(this.$release)) return;
    close(this.$release);
    if (this.$own.$flow) this.$own.release();
  }

  onEscape() {
    if (this.$channel) escape(this.$channel);
    if (this.$own.$flow?.$stage) this.$own.$flow.lose();
  }
}

class Controller {
  constructor(flow) {
    this.$flow = flow;
    this.$isController = true;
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
    if (this.$flow.$stage) this.$flow.terminate();
    else if (!this.$flow.$ending) this.$flow.close();
  }

  onEscape() {
    this.$flow.lose();
  }
}

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Programs extend it.
export class TransformStream {
  constructor(transformer, writableStrategy, readableStrategy) {
    const mark = highWaterMarkOf(readableStrategy, 0);
    const input = kindOf(transformer) === "constant" ? new Flow(mark) : new Stage(transformer, mark);
    const output = input.$output || input;
    this.readable = new ReadableStream(undefined, undefined, output);
    this.writable = new WritableStream(undefined, writableStrategy, input);
    if (input.$output) input.start(new Controller(output));
  }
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
  WritableStreamDefaultWriter: () => new WritableStream(undefined, undefined, foreignFlow(0)).getWriter(),
};

export const fallbacks = {
  /** An encoded chunk is never the `null` that some code uses to mean the end. */
  encode(...args) {
    const chunk = unseen(this, args);
    return kindOf(this) === "unknown" ? present() : chunk;
  },
  getReader() {
    return kindOf(this) === "unknown" ? new Reader(new ForeignCursor(), undefined) : unseen(this);
  },
  pipeTo(destination, options) {
    if (kindOf(this) !== "unknown" || isTest()) return unseen(this, destination);
    return startAsync(() => pipe(new ForeignCursor(), destination, options));
  },
  pipeThrough(pair, options) {
    const isFollowed = kindOf(this) === "unknown" && kindOf(pair) === "object" && !isTest();
    return isFollowed ? pipeThrough(new ForeignCursor(), pair, options) : unseen(this, pair);
  },
};
