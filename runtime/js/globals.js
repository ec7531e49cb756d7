import { nextTick } from "./timers.js";

export { Array, Map, Set } from "./collections.js";
export { Request, Response } from "./fetch.js";
export { Promise } from "./promises.js";
export { AbortController, AbortSignal } from "./signals.js";
export {
  clearImmediate,
  clearInterval,
  clearTimeout,
  queueMicrotask,
  setImmediate,
  setInterval,
  setTimeout,
} from "./timers.js";
export { CountQueuingStrategy, WritableStream } from "./writable-streams.js";

export const process = { nextTick };
