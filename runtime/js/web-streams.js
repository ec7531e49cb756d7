import { AsyncIterator, cursorOf, drain, ForeignCursor } from "./cursors.js";
import { Flow, RelayedFlow, TransformedFlow } from "./flows.js";
import {
  choice,
  close,
  escape,
  halt,
  internalChannel,
  kindOf,
  murky,
  pause,
  present,
  receive,
  sleep,
  spawn,
} from "./intrinsics.js";
import { awaitOutside, isTest, lose, unseen } from "./outside.js";
import { Promise, resume, startAsync } from "./promises.js";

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

/** A consumer that cannot be seen reads to the end, or cancels while the producer waits for something. */
function consumeOutside(flow) {
  if (choice()) {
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

/** Where a plain `WritableStream` puts what it is given. No reader is involved, so no channel is. */
class Sink {
  constructor(hooks) {
    this.$hooks = hooks;
    hooks.start?.(present());
  }

  write(chunk) {
    resume(this.$hooks.write?.(chunk, present()));
  }

  close() {
    resume(this.$hooks.close?.());
  }

  fail(reason) {
    resume(this.$hooks.abort?.(reason));
  }

  desiredSize() {
    return murky();
  }

  lose() {
    escape(this.$hooks);
  }
}

export class WritableStream {
  constructor(hooks = {}) {
    this.$target = new Sink(hooks);
  }

  get locked() {
    return this.$isLocked === true;
  }

  getWriter() {
    this.$isLocked = true;
    return new Writer(this);
  }

  async close() {
    this.$target.close();
  }

  async abort(reason) {
    this.$target.fail(reason);
  }

  onEscape() {
    this.$target.lose();
  }
}

function writableOver(flow) {
  const stream = new WritableStream();
  stream.$target = flow;
  stream.$channel = flow.$channel;
  return stream;
}

class Writer {
  constructor(stream) {
    this.$stream = stream;
    this.$target = stream.$target;
    this.$channel = stream.$channel;
  }

  get ready() {
    const ending = this.$target.$ending;
    return ending === "cancel" || ending === "error" ? Promise.reject(present()) : Promise.resolve();
  }

  get closed() {
    return this.$channel ? this.$target.whenEnded() : lose(this);
  }

  get desiredSize() {
    const ending = this.$target.$ending;
    return ending === "cancel" || ending === "error" ? null : ending ? 0 : murky();
  }

  async write(chunk) {
    const written = (this.$lastWrite = internalChannel());
    try {
      this.$target.write(chunk);
    } finally {
      close(written);
      if (this.$lastWrite === written) this.$lastWrite = 0;
    }
  }

  async close() {
    this.$target.close();
  }

  /** Whoever awaits the close also waits for the writes before it. */
  "#await close"() {
    if (this.$lastWrite) receive(this.$lastWrite);
    return resume(this.$target.close());
  }

  async abort(reason) {
    this.$target.fail(reason);
  }

  releaseLock() {
    this.$stream.$isLocked = 0;
  }

  onEscape() {
    this.$target.lose();
  }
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

export class Response {
  constructor(body, options) {
    this.body = body;
    escape(options);
  }

  async text() {
    return drain(this.body);
  }

  async json() {
    return drain(this.body);
  }

  async arrayBuffer() {
    return drain(this.body);
  }

  async blob() {
    return drain(this.body);
  }

  onEscape() {
    if (kindOf(this.body) === "object") this.body.$isOnlyRead = true;
    escape(this.body);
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
  WritableStreamDefaultWriter: () => writableOver(foreignFlow(0)).getWriter(),
};

export const fallbacks = {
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
