// The queue and the state that the two ends of a web stream share.
import { cursorOf, finished } from "./cursors.js";
import {
  channel,
  close,
  escape,
  faultOf,
  isClosed,
  kindOf,
  lengthOf,
  murky,
  present,
  receive,
  select,
  send,
  spawn,
} from "./intrinsics.js";
import { noteEnding, whileCancelling } from "./outside.js";
import { Promise, resume } from "./promises.js";

export class Flow {
  constructor(capacity) {
    this.$channel = channel(capacity);
  }

  start(source, controller, highWaterMark) {
    this.$source = source;
    this.$controller = controller;
    this.$highWaterMark = highWaterMark;
    this.$isPulled = kindOf(source.pull) !== "constant";
    const started = asProducer(() => source.start?.(controller));
    if (kindOf(started) !== "object" && !this.$isPulled) return;
    spawn(() => {
      this.runHook(() => started);
      this.$hasStarted = true;
      this.pullIfNeeded();
    });
  }

  /**
   * A hook that fails errors the stream. When the consumer has left, nobody hears of it and nothing is lost; nor is
   * anything lost by a chunk that follows an error.
   */
  runHook(hook) {
    try {
      resume(hook());
    } catch (error) {
      const isSwallowed = this.$ending === "cancel" || (this.$ending === "error" && faultOf(error) === "send");
      this.fail(error);
      if (faultOf(error) && !isSwallowed) throw error;
    }
  }

  isPulled() {
    return this.$isPulled;
  }

  /** `pull` is called again only for a new chunk or a new read, so one that gives nothing may leave a read waiting. */
  pullIfNeeded() {
    if (!this.$isPulled || !this.$hasStarted || this.$ending) return;
    if (this.$queued >= (this.$highWaterMark === 0 ? 0 : 1)) return;
    this.$mustPull = true;
    if (this.$isPulling) return;
    this.$isPulling = true;
    spawn(() => {
      while (this.$mustPull && !this.$ending && this.$queued < 1) {
        this.$mustPull = 0;
        this.runHook(() => this.$source.pull(this.$controller));
      }
      this.$isPulling = 0;
    });
  }

  desiredSize() {
    if (this.$ending) return this.$ending === "error" ? null : 0;
    if (!this.$source || this.$highWaterMark === Infinity) return murky();
    return this.$highWaterMark - lengthOf(this.$channel);
  }

  write(chunk) {
    send(this.$channel, chunk);
    if (this.$isPulled) this.$queued++;
    this.pullIfNeeded();
  }

  close() {
    close(this.$channel, { flushes: true });
    this.end("close");
    noteEnding();
  }

  terminate() {
    if (!isClosed(this.$channel)) this.close();
  }

  fail(error) {
    if (isClosed(this.$channel)) return;
    this.$error = error;
    close(this.$channel, { ending: "error" });
    this.end("error");
    noteEnding();
  }

  /** The hook has a task of its own, since a fault in it is one even when the consumer catches it. */
  cancel() {
    if (isClosed(this.$channel)) return;
    close(this.$channel, { ending: "cancel" });
    this.end("cancel");
    const source = this.$source;
    if (source) spawn(() => resume(whileCancelling(() => source.cancel?.(present()))));
  }

  end(ending) {
    this.$ending = ending;
    if (!this.$ended) return;
    if (ending === "close") this.$ended.resolve();
    else this.$ended.reject(present());
  }

  whenEnded() {
    if (!this.$ended) {
      this.$ended = Promise.withResolvers();
      if (this.$ending) this.end(this.$ending);
    }
    return this.$ended.promise;
  }

  take(isDraining) {
    if (this.$isPulled) this.$queued--;
    this.pullIfNeeded();
    return this.resultOf(isDraining ? receive(this.$channel, { draining: true }) : receive(this.$channel));
  }

  resultOf({ ok, value }) {
    if (this.$ending === "error") throw this.$error;
    return ok ? { done: false, value } : finished();
  }

  /** Unseen code has the producer's end, so the count of chunks means nothing from here on. */
  lose() {
    escape(this.$channel);
    if (this.$isPulled) escape(this.$source);
    this.$isPulled = 0;
  }

  onEscape() {
    this.lose();
  }
}

/** The task that an escape starts is nobody's, so its close is blamed on the stream's making and not on the reader. */
class Closer {
  constructor(flow) {
    this.$flow = flow;
  }

  onEscape() {
    this.$flow.close();
  }
}

/** The readable side of a `TransformStream` with a transformer. Its reader does the transforming, on demand. */
export class TransformedFlow extends Flow {
  constructor(input, transformer) {
    super(Infinity);
    this.$input = input;
    this.$transformer = transformer;
  }

  start(controller) {
    this.$controller = controller;
    this.$transformer.start?.(controller);
  }

  take(isDraining) {
    for (;;) {
      const ready = select([this.$channel], { poll: true });
      if (ready.index === 0) return this.resultOf(ready);
      const got = isDraining
        ? select([this.$input.$channel, this.$channel], { draining: true })
        : select([this.$input.$channel, this.$channel]);
      if (got.index === 1) return this.resultOf(got);
      this.runHook(() => this.transform(this.$input.resultOf(got)));
    }
  }

  transform({ done, value }) {
    const [transformer, controller] = [this.$transformer, this.$controller];
    if (done) {
      resume(transformer.flush?.(controller));
      if (!isClosed(this.$channel)) escape(new Closer(this));
      return undefined;
    }
    return kindOf(transformer.transform) === "constant" ? this.write(value) : transformer.transform(value, controller);
  }

  lose() {
    escape(this.$transformer);
    super.lose();
    this.$input.lose();
  }

  terminate() {
    super.terminate();
    this.$input.fail(present());
  }

  fail(error) {
    super.fail(error);
    this.$input.fail(error);
  }

  cancel() {
    this.$source = this.$transformer;
    super.cancel();
    this.$input.cancel();
  }
}

/** Runs code at once but as a task of its own, so that it is not taken for the consumer who made the stream. */
function asProducer(work) {
  const outcome = {};
  spawn(() => {
    try {
      outcome.value = work();
    } catch (error) {
      outcome.failure = { error };
    }
  });
  if (outcome.failure) throw outcome.failure.error;
  return outcome.value;
}

/** What comes out of an adapter, or of a transform that is not followed: the source's end, and maybe other chunks. */
export class RelayedFlow {
  constructor(source, changesChunks) {
    this.$source = source;
    this.$own = cursorOf(source);
    this.$changesChunks = changesChunks;
  }

  take(isDraining) {
    const step = this.$isCancelled ? finished() : this.$own.take(!isDraining);
    if (step.done || !this.$changesChunks) return step;
    escape(step.value);
    return { done: false, value: present() };
  }

  isPulled() {
    return !this.$source.$flow || this.$source.$flow.isPulled();
  }

  cancel() {
    this.$isCancelled = true;
    this.$own.leave();
  }

  lose() {
    escape([this.$source, this.$own]);
  }
}
