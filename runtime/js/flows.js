// The queue and the state behind a `ReadableStream`. A `TransformStream` with no transformer is one flow with a capacity.
import { loseCallback } from "./callbacks.js";
import { cursorOf, finished } from "./cursors.js";
import {
  append,
  close,
  escape,
  faultOf,
  isClosed,
  kindOf,
  lengthOf,
  untracked,
  receive,
  select,
  send,
  spawn,
} from "./intrinsics.js";
import { newChannel, noteEnding, wasCancelMistaken, whileCancelling } from "./outside.js";
import { callAhead, Promise, resume, settle } from "./promises.js";

/** What both ends of a stream have: a way in which it ended, and those who want to hear of it. */
export class End {
  end(ending) {
    this.$ending = ending;
    const watchers = this.$watchers || [];
    this.$watchers = undefined;
    for (const watcher of watchers) watcher();
  }

  watch(watcher) {
    if (this.$ending) watcher();
    else append((this.$watchers ||= []), watcher);
  }

  hasFailed() {
    return this.$ending === "error" || this.$ending === "cancel";
  }
}

export class Flow extends End {
  constructor(capacity) {
    super();
    this.$channel = newChannel(capacity);
  }

  /** A high-water mark of `Infinity` stands for one that is not known. */
  start(source, controller, highWaterMark) {
    this.$source = source;
    this.$controller = controller;
    this.$highWaterMark = highWaterMark;
    this.$isPulled = kindOf(source.pull) !== "constant";
    if (this.$isPulled && highWaterMark === Infinity) escape(this.$channel);
    const started = asProducer(() => source.start?.(controller));
    if (kindOf(started) !== "object" && !this.$isPulled) return;
    this.$isStarting = true;
    spawn(() => {
      if (this.runHook(() => started)) this.$isStarting = 0;
      this.pullIfNeeded();
    });
  }

  /**
   * Gives whether the hook succeeded. One that fails errors the stream. When the consumer has left, nobody hears of it
   * and nothing is lost; nor is anything lost by a chunk that follows an error.
   */
  runHook(hook) {
    try {
      resume(hook());
      return true;
    } catch (error) {
      const isSwallowed =
        this.$ending === "cancel" ? !wasCancelMistaken(error) : this.$ending === "error" && faultOf(error) === "send";
      this.fail(error);
      if (faultOf(error) && !isSwallowed) spawn(rethrow, error);
      return false;
    }
  }

  isPulled() {
    return this.$isPulled;
  }

  /** `$queued` is negative while reads are waiting. */
  wantsChunk() {
    return !this.$ending && this.$queued < (this.$highWaterMark === Infinity ? 1 : this.$highWaterMark);
  }

  /** `pull` is called again only for a new chunk or a new read, so one that gives nothing may leave a read waiting. */
  pullIfNeeded() {
    if (!this.$isPulled || this.$isStarting || !this.wantsChunk()) return;
    this.$mustPull = true;
    if (this.$isPulling) return;
    this.$isPulling = true;
    spawn(() => {
      while (this.$mustPull && this.wantsChunk()) {
        this.$mustPull = 0;
        this.runHook(() => callAhead(() => this.$source.pull(this.$controller)));
      }
      this.$isPulling = 0;
    });
  }

  desiredSize() {
    if (this.$ending === "error") return null;
    if (this.isOver()) return 0;
    if (!this.$controller || this.$highWaterMark === Infinity) return untracked();
    return this.$highWaterMark - lengthOf(this.$channel);
  }

  /** A stream that was told to close is still open while chunks are queued. */
  isOver() {
    return isClosed(this.$channel) && lengthOf(this.$channel) === 0;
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

  fail(error) {
    if (this.isOver()) return;
    this.$error = error;
    close(this.$channel, { ending: "error", repeatable: true });
    this.end("error");
    noteEnding();
  }

  /** As the writable side of a `TransformStream`, which an abort does not reach once it is closed. */
  abort(reason) {
    if (!this.$ending) this.fail(reason);
  }

  /** An abort waits for the write under way, which waits for a reader. */
  failAtNextRead(reason) {
    this.$pendingAbort = { reason };
  }

  startRead() {
    if (this.$pendingAbort) this.fail(this.$pendingAbort.reason);
  }

  /** Gives a promise if there is a hook to wait for. */
  cancel(reason) {
    if (this.$ending === "error") throw this.$error;
    if (this.isOver()) return undefined;
    close(this.$channel, { ending: "cancel", repeatable: true });
    if (!this.$ending) this.end("cancel");
    return this.$source && kindOf(this.$source.cancel) !== "constant" ? runCancelHook(this.$source, reason) : undefined;
  }

  /** Gives `undefined` if the gate closes first. */
  take(isDraining, gate) {
    this.startRead();
    if (this.$isPulled) this.$queued--;
    this.pullIfNeeded();
    if (!gate) return this.resultOf(isDraining ? receive(this.$channel, { draining: true }) : receive(this.$channel));
    const got = isDraining ? select([this.$channel, gate], { draining: true }) : select([this.$channel, gate]);
    if (got.index === 0) return this.resultOf(got);
    if (this.isOver()) return this.resultOf({ ok: false, value: undefined });
    if (this.$isPulled) this.$queued++;
    return undefined;
  }

  resultOf({ ok, value }) {
    if (!ok && this.$ending === "error") throw this.$error;
    return ok ? { done: false, value } : finished();
  }

  /** Unseen code has the producer's end, so the count of chunks means nothing from here on. */
  lose() {
    escape(this.$channel);
    if (this.$isPulled) loseCallback(this.$source);
    this.$isPulled = 0;
  }

  onEscape() {
    this.lose();
  }
}

/** A fault is reported when it leaves a task. */
function rethrow(fault) {
  throw fault;
}

/** The hook has a task of its own, since a fault in it is one even when the consumer catches it. */
export function runCancelHook(source, reason) {
  const outcome = new Promise();
  spawn(() => {
    try {
      resume(whileCancelling(() => source.cancel(reason)));
      settle(outcome, "fulfilled", undefined);
    } catch (error) {
      if (faultOf(error)) throw error;
      settle(outcome, "rejected", error);
    }
  });
  return outcome;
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

  take(isDraining, gate) {
    const step = this.$isCancelled ? finished() : this.$own.take(!isDraining, gate);
    if (!step || step.done || !this.$changesChunks) return step;
    escape(step.value);
    return { done: false, value: untracked() };
  }

  isPulled() {
    return !this.$source.$flow || this.$source.$flow.isPulled();
  }

  cancel(reason) {
    this.$isCancelled = true;
    this.$own.leave(reason);
  }

  lose() {
    escape([this.$source, this.$own]);
  }
}
