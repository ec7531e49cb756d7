import { close, escape, internalChannel, murky, present, receive } from "./intrinsics.js";
import { lose } from "./outside.js";
import { Promise, resume } from "./promises.js";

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

export function writableOver(flow) {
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
      if (this.$lastWrite === written) this.$lastWrite = undefined;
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
