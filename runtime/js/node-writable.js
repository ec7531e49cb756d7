// Node's streams that can be written to. One class serves them all, and `Writable` is one that is never read.
import { append, channel, close, escape, internalChannel, kindOf, lengthOf, remove, send } from "./intrinsics.js";
import { Readable } from "./node-readable.js";
import { nextTick } from "./timers.js";

function callbackAmong(...args) {
  for (const each of args) if (kindOf(each) === "function") return each;
  return undefined;
}

export class Duplex extends Readable {
  constructor(options = {}, queue = undefined) {
    super(options, queue);
    this.$isWritable = true;
    this.$writes = [];
    if (kindOf(options.write) !== "constant") this._write = options.write;
    if (kindOf(options.final) !== "constant") this._final = options.final;
    if (this.$isLost || (kindOf(options.write) !== "constant" && kindOf(options.write) !== "function"))
      this.$lose(options);
  }

  get writableEnded() {
    return this.$isEnded === true;
  }

  get writable() {
    return !this.$isEnded && !this.$isDestroyed;
  }

  write(chunk, encoding, callback) {
    const written = callbackAmong(encoding, callback);
    if (this.$isEnded || this.$isDestroyed || this.$isLost) {
      escape([written, this.$isLost && chunk]);
      if (this.$isEnded && (!this.$isDestroyed || this.$isRead)) send(this.$refusal, chunk, { late: "lost" });
      return this.$isLost === true;
    }
    append(this.$writes, { chunk, written });
    this.$writeNext();
    return true;
  }

  end(chunk, encoding, callback) {
    const isGiven = kindOf(chunk) === "constant" ? (chunk ?? "") !== "" : kindOf(chunk) !== "function";
    if (isGiven) this.write(chunk);
    const finished = callbackAmong(chunk, encoding, callback);
    if (this.$isEnded || this.$isDestroyed) {
      escape(finished);
      return this;
    }
    if (finished) {
      this.$events.add("finish", finished, true);
      this.$events.add("error", finished, true);
    }
    this.$isEnded = true;
    this.$refuseWrites();
    this.$writeNext();
    return this;
  }

  /** The channel is only there to be closed, so that a late write finds it so. */
  $refuseWrites() {
    this.$refusal = channel(Infinity);
    close(this.$refusal);
  }

  $writeNext() {
    if (this.$isWriting || this.$isDestroyed) return;
    const next = lengthOf(this.$writes) > 0 ? remove(this.$writes, 0) : undefined;
    if (!next && !this.$isEnded) return;
    this.$isWriting = true;
    const done = (error) => {
      if (kindOf(error) !== "constant" && error) this.destroy(error);
      else if (!next) this.$finish();
      if (!next) return;
      if (next.written) nextTick(next.written, error);
      this.$isWriting = false;
      this.$writeNext();
    };
    if (next) this.$take(next.chunk, done);
    else this.$takeEnd(done);
  }

  $take(chunk, done) {
    this._write(chunk, "utf8", done);
  }

  $takeEnd(done) {
    if (kindOf(this._final) === "function") this._final(done);
    else done();
  }

  $finish() {
    const finish = () => {
      if (this.$isDestroyed) return;
      this.$isFinished = true;
      this.$events.emit("finish", []);
      if (this.$isRead || this.$isSink) this.destroy();
    };
    if (lengthOf(this.$events.$listeners) > 0 || this.$isSink) nextTick(finish);
    else this.$isFinished = true;
  }
}

export class Writable extends Duplex {
  constructor(options) {
    super(options, internalChannel());
    this.$isSink = true;
  }
}

export class Transform extends Duplex {
  constructor(options = {}) {
    super(options);
    this.$isIdle = true;
    if (kindOf(options.transform) !== "constant") this._transform = options.transform;
    if (kindOf(options.flush) !== "constant") this._flush = options.flush;
  }

  $take(chunk, done) {
    if (kindOf(this._transform) === "constant") return done(void this.$send(chunk));
    this._transform(chunk, "utf8", (error, output) => this.$pass(error, output, done));
  }

  $takeEnd(done) {
    const end = (error) => {
      if (kindOf(error) === "constant") this.$end();
      done(error);
    };
    if (kindOf(this._flush) === "constant") end();
    else this._flush((error, output) => this.$pass(error, output, end));
  }

  $pass(error, output, done) {
    if (kindOf(error) === "constant" && (kindOf(output) !== "constant" || (output ?? null) !== null)) this.push(output);
    done(error);
  }
}

export class PassThrough extends Transform {
  /** With no hook, writes go straight to the readers' channel, and its close refuses them. */
  $refuseWrites() {
    if (kindOf(this._transform) !== "constant" || kindOf(this._flush) !== "constant") return super.$refuseWrites();
    this.$refusal = this.$channel;
    if (this.$isLost) this.$end();
  }
}
