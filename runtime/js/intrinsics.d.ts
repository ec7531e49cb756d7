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

declare const brand: unique symbol;
type Channel = { readonly [brand]: "channel" };
type Late = { late?: "lost" | "harmless" };

export function unknown(): unknown;
/** Unknown, but truthy. */
export function present(): unknown;
/** A value that the program fixes and the model does not know. No finding rests on it. */
export function murky(): unknown;
/** Unknown, and the same for the same unknown operands. */
export function pure(name: string, ...operands: unknown[]): unknown;
/** True in some runs and false in others. */
export function choice(): boolean;
export function kindOf(value: unknown): "unknown" | "constant" | "object" | "list" | "map" | "function" | "fault";
/** Which channel operation threw this error, if one did. */
export function faultOf(error: unknown): "send" | "close" | undefined;
/** Hands a value to unseen code. */
export function escape(value: unknown): void;
export function apply(callee: unknown, self: unknown, args: unknown[]): unknown;

export function emptyMap(): unknown;
export function lengthOf(collection: unknown): number;
export function append(list: unknown, item: unknown): void;
export function concat(first: unknown, second: unknown): unknown[];
export function slice(list: unknown, from: number, to?: number): unknown[];
export function has(map: unknown, key: unknown): boolean;
export function remove(collection: unknown, key: unknown): unknown;
export function clear(collection: unknown): void;

/** Starts a task, which runs at once until it blocks. */
export function spawn(callee: unknown, ...args: unknown[]): void;
/** Lets the tasks that are ready go first. */
export function pause(): void;
/** Without a length, waits for any outside event. */
export function sleep(milliseconds?: number): void;
/** Ends the run, which then claims nothing. */
export function halt(): never;

// The options below, and the list of cases, must be written out at the call.

export function channel(capacity: number): Channel;
/** Plumbing, which is never reported. */
export function internalChannel(capacity?: number): Channel;
export function isClosed(channel: Channel): boolean;
export function send(channel: Channel, value: unknown, options?: Late): void;
export function receive(channel: Channel, options?: { draining?: boolean }): { value: unknown; ok: boolean };
export function close(
  channel: Channel,
  options?: { ending?: "error" | "cancel"; repeatable?: boolean; flushes?: boolean },
): void;
/** A case is a channel to receive from, or a channel and a value to send. A poll with no ready case gives index -1. */
export function select(
  cases: (Channel | [Channel, unknown])[],
  options?: Late & { draining?: boolean; poll?: boolean },
): { index: number; value?: unknown; ok?: boolean };
