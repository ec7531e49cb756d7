/**
 * The files of this folder say how JavaScript's promises, timers, events and channel libraries behave. They are never
 * run: they are lowered to the model like a user's code, and the explorer steps through them.
 *
 * They differ from JavaScript in a few ways:
 * - Any function may block, by way of the intrinsics below. `async` only makes a call start a task and give a promise.
 * - `value.$name` is bookkeeping. It reads as 0 until it is set, can be kept on unknown values, and survives an escape.
 * - `value.$name?.()` calls the method if the value, which may be of any kind, has it.
 * - A method named `onEscape` runs as a task when the object reaches unseen code, in place of its fields escaping.
 * - Lists have no methods. `for...of` gives the values of a list or map, and `for...in` its keys.
 * - The exported `fallbacks` stand in for the methods of lists, functions and unknown values. An `async` one does so
 *   only where the call is awaited.
 * - A branch on an unknown value counts as a guess, so ask `kindOf` first, and use `choice` for what is ordinary.
 */

/** Any value of the program that is being explored. `kindOf` tells which. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Value = any;
declare const brand: unique symbol;
type Channel = { readonly [brand]: "channel" };
/** `index` is that of the case, in a select. */
type Received = { index?: number; value: Value; ok: boolean };
type Late = { late?: "lost" | "harmless" };

export function unknown(): Value;
/** Unknown, but truthy. */
export function present(): Value;
/** A value that the program fixes and the model does not know. No finding rests on it. */
export function untracked(): Value;
/** Unknown, and the same for the same unknown operands. */
export function pure(name: string, ...operands: Value[]): Value;
/** True in some runs and false in others. */
export function choice(): boolean;
export function kindOf(
  value: Value,
): "unknown" | "constant" | "object" | "list" | "map" | "function" | "channel" | "fault";
/** Which channel operation threw this error, if one did. */
export function faultOf(error: Value): "send" | "close" | undefined;
/** Whether a function of the program, or one that it calls, spells out the close of a channel. */
export function mayClose(callback: Value): boolean;
/** Hands a value to unseen code. */
export function escape(value: Value): void;
export function apply(callee: Value, self: Value, args: Value[]): Value;

export function emptyMap(): Value;
export function lengthOf(collection: Value): number;
export function append(list: Value, item: Value): void;
export function concat(first: Value, second: Value): Value[];
export function slice(list: Value, from: number, to?: number): Value[];
export function has(map: Value, key: Value): boolean;
export function remove(collection: Value, key: Value): Value;
export function clear(collection: Value): void;

/** Starts a task, which runs at once until it blocks. */
export function spawn(callee: Value, ...args: Value[]): void;
/** Starts a task whose being blocked is a fault only if another task waits for it. */
export function spawnInBackground(work: () => void): void;
/** Lets the tasks that are ready go first. */
export function pause(): void;
/** Without a length, waits for any outside event. A negative one ends before any other, and no time passes. */
export function sleep(milliseconds?: number): void;
/** Ends the run, which then claims nothing. */
export function halt(): never;

// The options below, and the list of cases, must be written out at the call.

export function channel(capacity: number): Channel;
/** Plumbing, which is never reported. */
export function internalChannel(capacity?: number): Channel;
export function isClosed(channel: Channel): boolean;
export function send(channel: Channel, value: Value, options?: Late): void;
export function receive(channel: Channel, options?: { draining?: boolean }): Received;
export function close(
  channel: Channel,
  options?: { ending?: "error" | "cancel"; repeatable?: boolean; flushes?: boolean },
): void;
/** A case is a channel to receive from, or a channel and a value to send. A poll with no ready case gives index -1. */
export function select(
  cases: (Channel | [Channel, Value])[],
  options?: Late & { draining?: boolean; poll?: boolean },
): Received;
