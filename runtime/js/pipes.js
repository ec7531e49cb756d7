// `pipeTo`, `pipeThrough` and `tee` of web streams.
import {
  close,
  escape,
  faultOf,
  internalChannel,
  isClosed,
  kindOf,
  pause,
  present,
  spawnInBackground,
} from "./intrinsics.js";
import { abortError, awaitOutside } from "./outside.js";
import { onAbort } from "./signals.js";

function isKnown(options) {
  if (kindOf(options) !== "object") return false;
  for (const flag of [options.preventAbort, options.preventCancel, options.preventClose])
    if (kindOf(flag) !== "constant") return false;
  return true;
}

/** A pipe passes each side's failure on to the other, and rejects with it. Its own writes are never at fault. */
export function pipe(cursor, destination, options = {}) {
  const target = kindOf(destination) === "object" && destination.$target;
  // With more room, a pipe reads ahead of its writes.
  if (!target || !isKnown(options) || destination.$highWaterMark !== 1) {
    escape([cursor, destination, options]);
    return awaitOutside();
  }
  const stop = internalChannel();
  const interrupt = () => close(stop, { repeatable: true });
  target.watch(interrupt);
  onAbort(options.signal, interrupt);
  destination.$isLocked = true;
  try {
    while (copyChunk(cursor, target, stop, options));
  } finally {
    destination.$isLocked = 0;
    cursor.release?.();
  }
}

/** Gives whether there may be more. */
function copyChunk(cursor, target, stop, options) {
  let step;
  try {
    step = isClosed(stop) ? undefined : cursor.take(false, stop);
  } catch (error) {
    if (!options.preventAbort) target.abort(error);
    throw error;
  }
  if (step) {
    try {
      if (!step.done) target.write(step.value);
      else if (!options.preventClose && target.$ending !== "close") target.close();
      return !step.done;
    } catch (error) {
      // A sink's hook has misused some other stream.
      if (faultOf(error) && target.$error === error && !target.$output) throw stopSource(cursor, options, error);
    }
  } else if (!target.$ending && !options.preventAbort) {
    target.abort(abortError());
  }
  throw stopSource(cursor, options, step || target.$ending ? present() : abortError());
}

function stopSource(cursor, options, error) {
  if (!options.preventCancel) cursor.leave(present());
  return error;
}

export function pipeThrough(cursor, pair, options) {
  spawnInBackground(() => {
    try {
      pipe(cursor, pair.writable, options);
    } catch {
      // Nobody hears how this pipe ends.
    }
  });
  return pair.readable;
}

/** The sources of the two branches of a `tee`. A pull by either reads a chunk for both. */
export function teeSources(cursor) {
  const tee = { controllers: [undefined, undefined], isCancelled: [false, false] };
  const each = (action) => {
    for (const side of [0, 1]) if (!tee.isCancelled[side]) action(tee.controllers[side]);
  };
  const read = () => {
    pause();
    try {
      const { done, value } = cursor.take(false);
      tee.isReading = false;
      each((controller) => (done ? controller.close() : controller.enqueue(value)));
    } catch (error) {
      each((controller) => controller.error(error));
    }
  };
  const sourceFor = (side) => ({
    start(controller) {
      tee.controllers[side] = controller;
    },
    pull() {
      if (tee.isReading) return;
      tee.isReading = true;
      spawnInBackground(read);
    },
    cancel(reason) {
      tee.isCancelled[side] = true;
      if (tee.isCancelled[1 - side]) cursor.leave(reason);
    },
  });
  return [sourceFor(0), sourceFor(1)];
}
