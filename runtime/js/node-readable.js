import { drainOutside, finished, forEachItem } from "./cursors.js";
import { EventEmitter } from "./events.js";
import { append, close, escape, isClosed, kindOf, lengthOf, present, receive, select, send } from "./intrinsics.js";
import { abortError, lose, newChannel, noteEnding } from "./outside.js";
import { onAbort } from "./signals.js";
import { nextTick } from "./timers.js";
import { ReadableStream } from "./web-streams.js";
import { Adapter } from "./node-adapter.js";

/** Whether it is one of Node's streams that the model follows, and can be written to. */
export function isWritable(value) {
  return kindOf(value) === "object" && value.$isWritable;
}

function isFollowed(event) {
  if (kindOf(event) !== "constant") return false;
  return event === "data" || event === "end" || event === "finish" || event === "close" || event === "error";
}

/** Its buffer has no limit, so a program that sets a high-water mark or listens for `drain` is not followed. */
export class Readable extends EventEmitter {
  // The hooks, which come from the options or from a subclass.
  _construct;
  _read;
  _write;
  _writev;
  _final;
  _transform;
  _flush;
  _destroy;

  constructor(options = {}, queue = newChannel(Infinity)) {
    super();
    this.$channel = queue;
    // A member that the model does not have reads as an unknown value, so the hooks that are absent are set.
    for (const hook of ["_construct", "_read", "_write", "_writev", "_final", "_transform", "_flush", "_destroy"]) {
      if (kindOf(this[hook]) !== "function") this[hook] = undefined;
    }
    this.$events.$isStream = true;
    if (kindOf(options.read) !== "constant") this._read = options.read;
    if (kindOf(options.destroy) !== "constant") this._destroy = options.destroy;
    onAbort(options.signal, () => this.destroy(abortError()));
    const { construct, autoDestroy, emitClose, writev, allowHalfOpen, readable, writable } = options;
    for (const option of [
      construct,
      this._construct,
      autoDestroy,
      emitClose,
      writev,
      this._writev,
      allowHalfOpen,
      readable,
      writable,
    ]) {
      if (kindOf(option) !== "constant" || option !== undefined) this.$lose(option);
    }
  }

  get destroyed() {
    return this.$isDestroyed === true;
  }

  push(chunk) {
    this.$isReading = 0;
    if (kindOf(chunk) === "constant" && chunk === null) this.$end();
    else this.$send(chunk);
    return true;
  }

  /** Nothing is thrown at the sender: the chunk is dropped, and the stream emits an error. */
  $send(chunk) {
    if (this.$isDestroyed && !this.$isRead) return;
    const isDirect = this.$isFlowing && this.$isIdle && lengthOf(this.$channel) === 0 && !isClosed(this.$channel);
    send(this.$channel, chunk, { late: "lost" });
    if (isDirect) this.$emitChunk();
    this.$flowSoon();
  }

  $end() {
    close(this.$channel, { repeatable: true });
    noteEnding();
    this.$flowSoon();
  }

  destroy(error) {
    if (this.$isDestroyed) return this;
    this.$isDestroyed = true;
    const hasError = kindOf(error) !== "constant";
    this.$error = hasError ? error : present();
    close(this.$channel, { ending: "error", repeatable: true });
    const announce = () =>
      this.$later(() => {
        if (hasError) this.$events.emit("error", [error]);
        this.$events.emit("close", []);
      });
    if (kindOf(this._destroy) === "function") this._destroy(hasError ? error : null, announce);
    else announce();
    return this;
  }

  /** Events come in a later tick, which costs a task, so it is spared when nothing listens. */
  $later(work) {
    if (lengthOf(this.$events.$listeners) > 0) nextTick(work);
  }

  $ask() {
    if (this.$isReading || isClosed(this.$channel) || lengthOf(this.$channel) > 0) return;
    if (kindOf(this._read) === "constant") return;
    this.$isReading = true;
    this.$isIdle = 0;
    this._read(present());
    this.$isIdle = true;
  }

  $noteRead() {
    if (this.$isRead || this.$isDestroyed) return;
    this.$isRead = true;
    this.$events.emit("end", []);
    if (!this.$isWritable || this.$isFinished) this.destroy();
  }

  $cursor() {
    return {
      take: (isSingle, gate) => {
        this.$ask();
        const got = gate
          ? select([this.$channel, gate], { draining: true })
          : receive(this.$channel, { draining: true });
        if (got.index === 1) return undefined;
        if (got.ok) return { done: false, value: got.value };
        if (this.$isDestroyed && !this.$isRead) throw this.$error;
        this.$noteRead();
        return finished();
      },
      leave: () => this.destroy(),
    };
  }

  async toArray() {
    const items = [];
    forEachItem(this.$cursor(), (item) => append(items, item));
    return items;
  }

  /** In flowing mode nothing waits: a chunk goes to the listeners at once if the stream is idle, or else in a later tick. */
  $flowSoon() {
    if (!this.$isFlowing || this.$willFlow) return;
    this.$willFlow = true;
    nextTick(() => {
      while (this.$isFlowing && !this.$isDestroyed && this.$emitChunk());
      this.$willFlow = 0;
    });
  }

  $emitChunk() {
    this.$ask();
    const got = select([this.$channel], { poll: true });
    if (got.index < 0) return false;
    if (got.ok) this.$events.emit("data", [got.value]);
    else this.$noteRead();
    return got.ok;
  }

  resume() {
    if (this.$isLost) return this;
    this.$isFlowing = true;
    this.$flowSoon();
    return this;
  }

  /** `pipe` ends its destination when the source ends, and leaves it open when the source fails. */
  pipe(destination, options = {}) {
    if (!isWritable(destination)) {
      escape(new OutsideReader(this));
      if (kindOf(destination) === "unknown") destination.$feeder = this;
      return lose(destination);
    }
    if (kindOf(options.end) !== "constant") destination.$lose();
    const end = () => options.end === false || destination.end();
    destination.$isPiped = true;
    this.on("data", (chunk) => destination.$isEnded || destination.write(chunk));
    this.on("end", end);
    if (this.$isRead) nextTick(end);
    if (this.$isLost) destination.$lose();
    else append((this.$destinations ||= []), destination);
    return destination;
  }

  on(name, listener) {
    return this.$listen(name, listener, false);
  }

  once(name, listener) {
    return this.$listen(name, listener, true);
  }

  $listen(name, listener, once) {
    if (!isFollowed(name)) this.$lose();
    this.$events.add(name, listener, once);
    if (kindOf(listener) !== "function" && name === "data") this.$lose();
    return kindOf(name) === "constant" && name === "data" ? this.resume() : this;
  }

  emit(name, error) {
    return name === "error" ? this.destroy(error) : this.$lose(error);
  }

  setEncoding() {
    return this;
  }

  pause() {
    return this.$lose();
  }

  unpipe() {
    return this.$lose();
  }

  read() {
    return lose(this.$lose());
  }

  /** Gives up on the stream, and on those that it feeds. */
  $lose(...others) {
    if (!this.$isLost) {
      this.$isLost = true;
      this.$isFlowing = 0;
      for (const destination of this.$destinations || []) destination.$lose();
      escape([
        this.$channel,
        this.$events,
        this._read,
        this._destroy,
        this._write,
        this._final,
        this._transform,
        this._flush,
      ]);
    }
    escape(others);
    return this;
  }

  /** Unseen code may be either end, unless it is known who feeds it. */
  onEscape() {
    if ((this.$isPiped || this.$isOnlyRead) && !this.$isFlowing && !this.$isSink) drainOutside(this);
    else this.$lose();
  }

  static toWeb(stream) {
    return ReadableStream.from(stream);
  }

  static from(source) {
    return kindOf(source) === "unknown" ? present() : new Adapter(source);
  }

  static fromWeb(stream) {
    return Readable.from(stream);
  }
}

class OutsideReader {
  constructor(stream) {
    this.$stream = stream;
  }

  onEscape() {
    if (this.$stream.$isFlowing) this.$stream.$lose();
    else drainOutside(this.$stream);
  }
}
