import { drain } from "./cursors.js";
import {
  append,
  close,
  escape,
  internalChannel,
  isClosed,
  kindOf,
  lengthOf,
  pause,
  present,
  receive,
  slice,
  spawn,
} from "./intrinsics.js";
import { isWritable } from "./node-readable.js";
import { abortError, awaitOutside } from "./outside.js";
import { startAsync } from "./promises.js";
import { onAbort } from "./signals.js";

function isStream(value) {
  return kindOf(value) === "object" && value.$events?.$isStream && !value.$isLost && !value.$isFlowing;
}

/** A pipeline ends or destroys every stream but the first, whatever happens. */
export function runPipeline(source, ...others) {
  const last = others[lengthOf(others) - 1];
  const options = kindOf(last) === "object" && !last.$events && !last.$target ? last : undefined;
  const stages = options ? slice(others, 0, lengthOf(others) - 1) : others;
  let isFollowed = isStream(source) && kindOf(options?.end) === "constant" && options?.end === undefined;
  let mayStopEarly = options !== undefined;
  for (const stage of stages) {
    isFollowed &&= isStream(stage) && isWritable(stage);
    mayStopEarly ||= kindOf(stage) !== "unknown" && !isStream(stage);
  }
  if (isFollowed) return connect(source, stages, options?.signal);
  for (const stage of stages) escape(isStream(stage) ? stage.$lose() : stage);
  if (!isStream(source)) escape(source);
  else if (mayStopEarly) source.$lose();
  else drain(source);
  return awaitOutside();
}

function connect(source, stages, signal) {
  const over = internalChannel();
  const all = [source];
  for (const stage of stages) append(all, stage);
  let failure;
  const end = (error) => {
    if (isClosed(over)) return;
    failure = error;
    close(over);
    if (error) for (const stream of all) stream.destroy();
  };
  let from = source;
  for (const to of stages) {
    to.$events.add("close", () => to.$isFinished || end(present()), true);
    if (to.$isDestroyed) end(present());
    spawn(copy, from, to, end);
    from = to;
  }
  from.$events.add("finish", () => end(undefined), true);
  onAbort(signal, () => end(abortError()));
  receive(over);
  if (failure) throw failure;
}

function copy(from, to, end) {
  pause();
  const cursor = from.$cursor();
  try {
    for (let step = cursor.take(); !step.done; step = cursor.take()) {
      if (!to.$isEnded) to.write(step.value);
      // A write that fails pauses the source, which is then destroyed with chunks unread.
      if (to.$isDestroyed) return undefined;
    }
  } catch (error) {
    return end(error);
  }
  to.end();
}

export function pipeline(...args) {
  const [streams, callback] = [slice(args, 0, lengthOf(args) - 1), args[lengthOf(args) - 1]];
  const result = startAsync(runPipeline, undefined, streams);
  if (kindOf(callback) === "function") result.then(() => callback(), callback);
  const last = streams[lengthOf(streams) - 1];
  return isWritable(last) ? last : present();
}
