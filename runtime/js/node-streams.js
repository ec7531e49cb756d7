import { cursorOf, drain, drainOutside, finished, forEachItem } from "./cursors.js";
import { EventEmitter, eventsOf } from "./events.js";
import { channel, close, escape, isClosed, kindOf, pause, present, receive, send, spawn } from "./intrinsics.js";
import { awaitOutside, lose, noteEnding, unseen } from "./outside.js";
import { startAsync } from "./promises.js";
import { ReadableStream } from "./web-streams.js";

export class Readable {
  constructor(options = {}) {
    this.$channel = channel(Infinity);
    this._read = options.read;
    if (kindOf(options.destroy) !== "constant") escape(options.destroy);
  }

  get destroyed() {
    return this.$isDestroyed === true;
  }

  get writableEnded() {
    return this.$isEnded === true;
  }

  get writable() {
    return !this.$isEnded && !this.$isDestroyed;
  }

  push(chunk) {
    this.$isReading = 0;
    if (kindOf(chunk) === "constant" && chunk === null) this.$end();
    else this.$send(chunk);
    return true;
  }

  /** Nothing is thrown at the sender: the chunk is dropped, and the stream emits an error. */
  $send(chunk) {
    if (!this.$isDestroyed) send(this.$channel, chunk, { late: "lost" });
  }

  $end() {
    this.$isEnded = true;
    close(this.$channel, { repeatable: true });
    noteEnding();
  }

  destroy(error) {
    this.$isDestroyed = true;
    this.$error = kindOf(error) === "constant" ? present() : error;
    close(this.$channel, { ending: "error", repeatable: true });
    return this;
  }

  $cursor() {
    return {
      take: () => {
        if (!this.$isReading && !isClosed(this.$channel) && kindOf(this._read) !== "constant") {
          this.$isReading = true;
          this._read();
        }
        const { ok, value } = receive(this.$channel, { draining: true });
        if (!ok && this.$isDestroyed) throw this.$error;
        return ok ? { done: false, value } : finished();
      },
      leave: () => this.destroy(),
    };
  }

  pipe(destination, options) {
    if (isStream(destination)) spawn(feed, this.$cursor(), destination, options);
    else spawn(drainOutside, this);
    return isStream(destination) ? destination : lose(destination);
  }

  /** Its own events are not followed. */
  on(name, listener) {
    escape(listener);
    if (kindOf(name) !== "constant" || name === "data" || name === "readable") escape(this.$channel);
    return this;
  }

  once(name, listener) {
    return this.on(name, listener);
  }

  emit(name, error) {
    return name === "error" ? this.destroy(error) : unseen(this.$channel, error);
  }

  setEncoding() {
    return this;
  }

  /** Unseen code may be either end, unless it is known who feeds it. */
  onEscape() {
    if (this.$isPiped || this.$isOnlyRead) return drainOutside(this);
    escape(this.$channel);
    escape(this._read);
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

/** `pipe` ends its destination when the source ends, and leaves it open when the source fails. */
function feed(cursor, destination, options = {}) {
  pause();
  forEachItem(cursor, (chunk) => isClosed(destination.$channel) || destination.write(chunk));
  if (options.end !== false) destination.end();
}

/** A stream that reads from an iterable. It has no queue of its own, so its events are simple enough to follow. */
class Adapter extends EventEmitter {
  constructor(source) {
    super();
    this.$source = source;
  }

  on(name, listener) {
    if (name === "data" && !this.$own) spawn(() => forEachItem(this.$cursor(), (chunk) => this.emit("data", chunk)));
    return super.on(name, listener);
  }

  $cursor() {
    this.$own ||= cursorOf(this.$source);
    return { take: () => this.$take(), leave: () => this.destroy() };
  }

  $take() {
    let step;
    try {
      pause();
      step = this.$own.take();
    } catch (error) {
      this.emit("error", error);
      this.emit("close");
      throw error;
    }
    if (this.$isDestroyed) return finished();
    if (step.done) for (const name of ["end", "close"]) this.emit(name);
    return step;
  }

  destroy() {
    this.$isDestroyed = true;
    if (this.$own) this.$own.leave();
    escape(this.$events);
  }

  pipe(destination, options) {
    if (!isStream(destination)) return unseen(this, destination);
    spawn(feed, this.$cursor(), destination, options);
    return destination;
  }

  onEscape() {
    escape(this.$events);
    if (this.$own) return;
    if (kindOf(this.$source) === "object" && this.$source.$traits) this.$source.$isOnlyRead = true;
    escape(this.$source);
  }
}

export class PassThrough extends Readable {
  write(chunk, ...callbacks) {
    escape(callbacks);
    this.$send(chunk);
    return true;
  }

  end(chunk, ...callbacks) {
    escape(callbacks);
    if (kindOf(chunk) === "function") escape(chunk);
    else if (kindOf(chunk) !== "constant" || (chunk ?? "") !== "") this.$send(chunk);
    this.$end();
    return this;
  }
}

function isStream(value) {
  return kindOf(value) === "object" && value.$channel && !value.$traits;
}

/** A pipeline ends or destroys every stream but the first, whatever happens. */
export function runPipeline(source, ...others) {
  for (const other of others) escape(isStream(other) ? other.$channel : other);
  if (isStream(source)) drain(source);
  else escape(source);
  return awaitOutside();
}

export function pipeline(...args) {
  startAsync(runPipeline, undefined, args);
  return present();
}

export { promises } from "./stream-promises.js";

export const fallbacks = {
  /** As `feed`, from a source that cannot be seen. */
  pipe(destination, options = {}, ...others) {
    if (kindOf(this) !== "unknown" || !isStream(destination)) {
      escape([this, destination, options, others]);
      return kindOf(destination) === "unknown" ? destination : present();
    }
    const events = eventsOf(this);
    destination.$isPiped = true;
    events.add("data", (chunk) => isClosed(destination.$channel) || destination.write(chunk), false);
    events.add("end", () => options.end === false || destination.end(), false);
    events.add("error", () => undefined, false);
    return destination;
  },
};
