import {
  channel,
  close,
  internalChannel,
  kindOf,
  untracked,
  present,
  receive,
  send,
  sleep,
  spawn,
} from "./intrinsics.js";
import { excuseWaiting, isCancelRun, lose } from "./outside.js";
import { Promise, resume, settle, startAsync } from "./promises.js";
import { Sink } from "./sinks.js";

/** `Infinity` stands for a mark that is not known, or that a `size` function counts towards. */
export function highWaterMarkOf(strategy, usual) {
  if (kindOf(strategy) === "constant") return usual;
  const isPlain = kindOf(strategy.highWaterMark) === "constant" && kindOf(strategy.size) === "constant";
  return isPlain ? (strategy.highWaterMark ?? usual) : Infinity;
}

export function CountQueuingStrategy(options) {
  return { highWaterMark: options.highWaterMark };
}

export class WritableStream {
  /** A third argument, which no program passes, makes it the writable side of a `TransformStream`. */
  constructor(hooks = {}, strategy = undefined, target = undefined) {
    this.$target = target ?? new Sink(hooks);
    this.$channel = this.$target.$channel;
    this.$highWaterMark = highWaterMarkOf(strategy, 1);
  }

  get locked() {
    return this.$isLocked === true;
  }

  getWriter() {
    if (this.$isLocked) throw present();
    this.$isLocked = true;
    return new Writer(this);
  }

  async close() {
    if (this.$isLocked) throw present();
    this.$target.close();
  }

  async abort(reason) {
    if (this.$isLocked) throw present();
    this.$target.abort(reason);
  }

  /** Unseen code feeds a transformer. What that sets going may outlast a cancel, which one chunk is enough to show. */
  onEscape() {
    const stage = this.$target;
    if (!stage.$output || this.$isLocked || !isCancelRun()) return stage.lose();
    spawn(excuseWaiting);
    try {
      stage.write(present());
    } catch {
      return;
    }
  }
}

class Writer {
  constructor(stream) {
    this.$stream = stream;
    this.$target = stream.$target;
    this.$channel = stream.$channel;
  }

  /** Pending while the writes under way fill the queue. */
  get ready() {
    return startAsync(() => {
      const mark = this.$stream.$highWaterMark;
      while (this.$pending >= mark && this.$lastWrite && !this.$target.$ending)
        receive((this.$progress ||= internalChannel()));
      if (this.$target.hasFailed()) throw present();
    });
  }

  get closed() {
    const target = this.$target;
    // Unseen code may error a sink through its controller.
    if (target.$isLost) return lose(this);
    const closed = new Promise();
    target.watch(() => {
      if (target.hasFailed()) settle(closed, "rejected", present());
      else startAsync(() => this.$finish(closed));
    });
    return closed;
  }

  $finish(closed) {
    if (this.$lastWrite) receive(this.$lastWrite);
    if (this.$target.$lastTurn) sleep(0);
    settle(closed, this.$target.hasFailed() ? "rejected" : "fulfilled", undefined);
  }

  get desiredSize() {
    if (this.$target.hasFailed()) return null;
    if (this.$target.$ending && !this.$lastWrite) return 0;
    return untracked();
  }

  async write(chunk) {
    if (this.$isReleased) throw present();
    if (this.$refusal) send(this.$refusal, chunk);
    const written = (this.$lastWrite = internalChannel());
    this.$pending++;
    this.$hasWritten = false;
    try {
      this.$target.write(chunk);
      this.$hasWritten = this.$lastWrite === written;
    } finally {
      this.$pending--;
      close(written);
      if (this.$lastWrite === written) this.$lastWrite = undefined;
      if (this.$progress) close(this.$progress);
      this.$progress = undefined;
    }
  }

  async close() {
    if (this.$isReleased) throw present();
    this.$target.close();
  }

  /** Whoever awaits the close also waits for the writes before it. */
  "#await close"() {
    if (this.$isReleased) throw present();
    if (this.$lastWrite && !this.$target.$lastTurn) {
      // The stream's own channel stays open for the writes under way, so a later write must find another one closed.
      close((this.$refusal ||= channel(0)));
      receive(this.$lastWrite);
      this.$refusal = undefined;
      // The close follows the last write at once, before its reader can leave.
      if (this.$hasWritten && this.$target.hasFailed()) return undefined;
    }
    return resume(this.$target.close());
  }

  async abort(reason) {
    if (this.$isReleased) throw present();
    const target = this.$target;
    const isBackedUp = target.$output ? target.$isBackedUp : !target.$hooks;
    if (!this.$lastWrite || !isBackedUp || target.hasFailed()) return target.abort(reason);
    (target.$output || target).failAtNextRead(reason);
    receive(this.$lastWrite);
    target.abort(reason);
  }

  releaseLock() {
    if (!this.$isReleased) this.$stream.$isLocked = false;
    this.$isReleased = true;
  }

  onEscape() {
    this.$target.lose();
  }
}
