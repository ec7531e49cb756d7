import { Described } from "row:js-csp";
import { close, isChannel, poll as pollChannel, receive, send } from "./channels.js";
import { Frame, perform, Step } from "./generators.js";
import {
  append,
  apply,
  faultOf,
  halt,
  internalChannel,
  kindOf,
  untracked,
  sleep,
  spawn as startTask,
} from "./intrinsics.js";
import { unseen } from "./outside.js";
import { choose } from "./selects.js";

export { delay as sleep } from "./generators.js";

export const CLOSED = null;
export const DEFAULT = "(default)";
export const NO_VALUE = "(no value)";

export const buffers = { fixed: (size) => size, dropping: () => Infinity, sliding: () => Infinity };

/** A channel of the library's own making, which is never the one at fault. */
function ownChannel() {
  return new Described(internalChannel(1));
}

export function spawn(generator) {
  const result = ownChannel();
  startTask(() => {
    try {
      const value = perform(new Frame(), generator);
      send(result, undefined, value, true);
      close(result);
    } catch (error) {
      if (faultOf(error)) throw error;
      halt();
    }
  });
  return result;
}

export function go(body, args = []) {
  return spawn(apply(body, undefined, args));
}

export function timeout(milliseconds) {
  const ch = ownChannel();
  startTask(() => {
    sleep(milliseconds);
    close(ch);
  });
  return ch;
}

export function poll(ch) {
  if (!isChannel(ch)) return unseen(ch);
  const result = pollChannel(ch);
  return !result || result.done ? NO_VALUE : result.value;
}

export function takeAsync(ch, callback) {
  startTask(() => {
    const value = receive(ch);
    callback?.(value);
  });
}

export function putAsync(ch, value, callback) {
  startTask(() => {
    const wasTaken = send(ch, undefined, value, callback !== undefined);
    callback?.(wasTaken);
  });
}

export function alts(operations, options = {}) {
  return new Step(() => {
    if (kindOf(operations) !== "list") return unseen(operations);
    const cases = [];
    for (const each of operations)
      append(cases, kindOf(each) === "list" ? { to: each[0], value: each[1] } : { from: each });
    const got = choose(cases, options.default);
    if (!got) return untracked();
    if (got.index < 0) return { channel: DEFAULT, value: options.default };
    const { from, to } = cases[got.index];
    return { channel: from ?? to, value: got.done ? null : got.value };
  });
}
