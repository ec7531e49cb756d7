// What is behind a `WritableStream`: a sink's hooks, or a transformer's.
import { loseCallback } from "./callbacks.js";
import { End, Flow, runCancelHook } from "./flows.js";
import {
  channel,
  close,
  escape,
  faultOf,
  internalChannel,
  isClosed,
  kindOf,
  lengthOf,
  present,
  receive,
  select,
  send,
  spawn,
} from "./intrinsics.js";
import { lose } from "./outside.js";
import { resume } from "./promises.js";

/** Runs one hook at a time, in the order of the calls. `$channel` carries nothing: it closes when writes are refused. */
class Inlet extends End {
  /** Waits for the operations before this one, which may take a while. */
  inTurn(work) {
    const previous = this.$lastTurn;
    const turn = (this.$lastTurn = internalChannel());
    try {
      if (previous) receive(previous);
      return work();
    } finally {
      close(turn);
      if (this.$lastTurn === turn) this.$lastTurn = undefined;
    }
  }

  refuse(ending, error) {
    this.$error = error;
    if (ending === "cancel") close(this.$channel, { ending: "cancel", repeatable: true });
    else close(this.$channel, { ending: "error", repeatable: true });
    this.end(ending);
  }
}

export class Sink extends Inlet {
  constructor(hooks) {
    super();
    this.$channel = internalChannel();
    this.$hooks = hooks;
    this.$controller = new SinkController(this);
    const started = hooks.start?.(this.$controller);
    if (kindOf(started) === "object") spawn(() => this.inTurn(() => this.runHook(() => started)));
  }

  runHook(hook) {
    try {
      resume(hook());
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  write(chunk) {
    if (this.$ending === "close") send(this.$channel, chunk);
    this.inTurn(() => {
      if (this.hasFailed()) throw this.$error;
      this.runHook(() => this.$hooks.write?.(chunk, this.$controller));
    });
  }

  close() {
    if (this.hasFailed()) throw this.$error;
    close(this.$channel);
    this.end("close");
    this.inTurn(() => {
      if (this.hasFailed()) throw this.$error;
      this.$isFinishing = true;
      resume(this.$hooks.close?.());
    });
  }

  fail(error) {
    if (!this.hasFailed() && !this.$isFinishing) this.refuse("error", error);
  }

  abort(reason) {
    if (this.hasFailed() || this.$isFinishing) return;
    this.fail(reason);
    this.inTurn(() => resume(this.$hooks.abort?.(reason)));
  }

  lose() {
    escape(this.$hooks);
    this.$isLost = true;
  }
}

class SinkController {
  constructor(sink) {
    this.$sink = sink;
  }

  get signal() {
    return lose(this);
  }

  error(reason) {
    this.$sink.fail(reason);
  }

  onEscape() {
    this.$sink.lose();
  }
}

/** The writable side of a `TransformStream` with a transformer. A write that finds no room waits for a reader's permit. */
export class Stage extends Inlet {
  constructor(transformer, highWaterMark) {
    super();
    this.$channel = channel(0);
    this.$permits = channel(0);
    this.$transformer = transformer;
    this.$output = new StageOutput(this, highWaterMark);
  }

  start(controller) {
    this.$output.$controller = controller;
    const started = this.$transformer.start?.(controller);
    if (kindOf(started) === "object") spawn(() => this.inTurn(() => this.$output.runHook(() => started)));
  }

  write(chunk) {
    if (this.$ending) send(this.$channel, chunk);
    const [transformer, output] = [this.$transformer, this.$output];
    this.inTurn(() => {
      this.$isBackedUp = true;
      if (this.hasFailed() || !output.hasRoom()) send(this.$permits, undefined);
      this.$isBackedUp = 0;
      const transform = () =>
        kindOf(transformer.transform) === "constant"
          ? output.write(chunk)
          : transformer.transform(chunk, output.$controller);
      if (output.runHook(transform)) return;
      if (this.$ending === "cancel") send(this.$channel, chunk);
      throw this.reason();
    });
  }

  close() {
    close(this.$channel);
    this.end("close");
    const output = this.$output;
    this.inTurn(() => {
      if (this.hasFailed()) close(this.$permits);
      this.$isFinishing = true;
      if (!output.runHook(() => this.$transformer.flush?.(output.$controller))) throw this.reason();
      // The stream closes itself, so the close is no task's doing.
      if (!isClosed(output.$channel)) escape(new Closer(output));
    });
  }

  /** What a failed hook makes the write reject with. A fault has been dealt with already. */
  reason() {
    return this.$output.$ending === "error" && !faultOf(this.$output.$error) ? this.$output.$error : present();
  }

  refuse(ending, error) {
    if (this.hasFailed() || this.$isFinishing) return;
    if (ending === "cancel") close(this.$permits, { ending: "cancel" });
    else close(this.$permits, { ending: "error" });
    super.refuse(ending, error);
  }

  abort(reason) {
    if (this.hasFailed() || this.$isFinishing) return;
    this.$output.fail(reason);
    if (kindOf(this.$transformer.cancel) !== "constant") resume(runCancelHook(this.$transformer, reason));
  }

  lose() {
    this.$output.lose();
  }
}

/** The task that an escape starts is nobody's, so its close is blamed on the stream's making. */
class Closer {
  constructor(flow) {
    this.$flow = flow;
  }

  onEscape() {
    this.$flow.close();
  }
}

class StageOutput extends Flow {
  constructor(stage, highWaterMark) {
    super(Infinity);
    this.$stage = stage;
    this.$highWaterMark = highWaterMark;
  }

  hasRoom() {
    return this.$highWaterMark > 0 && lengthOf(this.$channel) < this.$highWaterMark;
  }

  take(isDraining, gate) {
    const permits = this.$stage.$permits;
    for (;;) {
      const ready = select([this.$channel], { poll: true });
      if (ready.index === 0) {
        if (this.hasRoom()) this.startRead();
        if (this.hasRoom() && !isClosed(permits)) select([permits], { poll: true });
        return this.resultOf(ready);
      }
      this.startRead();
      if (this.isOver()) return this.resultOf({ ok: false, value: undefined });
      const stop = gate || internalChannel();
      const got = isDraining
        ? select([permits, this.$channel, stop], { draining: true })
        : select([permits, this.$channel, stop]);
      if (got.index === 1) return this.resultOf(got);
      if (got.index === 2 && !this.isOver()) return undefined;
      // Unseen code writes, so the reader may get anything.
      if (this.$isLost) return super.take(isDraining, gate);
    }
  }

  terminate() {
    if (!isClosed(this.$channel)) this.close();
    this.$stage.refuse("error", present());
  }

  fail(error) {
    super.fail(error);
    this.$stage.refuse("error", error);
  }

  cancel(reason) {
    if (!this.$stage.$isFinishing) this.$source = this.$stage.$transformer;
    const outcome = super.cancel(reason);
    this.$stage.refuse("cancel", reason);
    return outcome;
  }

  lose() {
    this.$isLost = true;
    loseCallback([this.$stage.$transformer, this.$stage.$permits, this.$stage.$channel, this.$channel]);
  }
}
