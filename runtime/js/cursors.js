// What `for await` goes over. `take()` waits for `{ done, value }`, and `leave()` says that the loop was left early.
import { itemsOf } from "./collections.js";
import { apply, choice, escape, kindOf, lengthOf, pause, present, receive, select } from "./intrinsics.js";
import { awaitOutside, isTest, newChannel } from "./outside.js";
import { awaitValue, gateOf, outcomeOf, resume, startAsync } from "./promises.js";

export function finished() {
  return { done: true, value: undefined };
}

/** A source that cannot be seen gives any number of items, and then ends or fails. */
export class ForeignCursor {
  take() {
    if (this.$isOver) return resume(finished());
    try {
      awaitOutside();
    } catch (error) {
      if (!this.$isOver) throw error;
    }
    this.$isOver ||= choice();
    return this.$isOver ? finished() : { done: false, value: present() };
  }

  leave() {
    this.$isOver = true;
  }
}

class ListCursor {
  constructor(items) {
    this.$items = items;
  }

  take() {
    if (this.$index >= lengthOf(this.$items)) return finished();
    return { done: false, value: resume(this.$items[this.$index++]) };
  }

  leave() {}
}

/** An iterator that is written out, with a `next` and maybe a `return`. */
class IteratorCursor {
  constructor(iterator) {
    this.$iterator = iterator;
  }

  take() {
    const step = awaitValue(this.$iterator.next());
    return { done: step.done, value: step.value };
  }

  leave() {
    if (kindOf(this.$iterator.return) === "function") resume(this.$iterator.return());
  }
}

function cursorOfIterator(iterator) {
  const cursor = iterator.$cursor?.();
  if (cursor) return cursor;
  if (kindOf(iterator) === "object" && kindOf(iterator.next) === "function") return new IteratorCursor(iterator);
  escape(iterator);
  return new ForeignCursor();
}

/** Marks an instance of a project's own queue. Its channel carries nothing, and escapes with it. */
export function asQueue(instance) {
  instance.$queue = newChannel(0);
  return instance;
}

/** The queue's code waits on plain promises, which are never reported, so its reader also waits on its channel. */
class QueueCursor {
  constructor(own, queue) {
    this.$own = own;
    this.$queue = queue;
  }

  take() {
    const step = startAsync(() => this.$own.take());
    const gate = gateOf(step);
    if (select([this.$queue, gate], { draining: true }).index === 0) receive(gate);
    return outcomeOf(step);
  }

  leave() {
    this.$own.leave();
  }
}

export function cursorOf(source) {
  const cursor = source.$cursor?.();
  if (cursor) return cursor;
  const iterate = kindOf(source) === "object" && source["Symbol.asyncIterator"];
  if (kindOf(iterate) === "function") {
    const own = cursorOfIterator(apply(iterate, source, []));
    return source.$queue ? new QueueCursor(own, source.$queue) : own;
  }
  const items = itemsOf(source);
  return kindOf(items) === "list" ? new ListCursor(items) : new ForeignCursor();
}

export function forEachItem(cursor, use) {
  for (;;) {
    const { done, value } = cursor.take();
    if (done) return;
    use(value);
  }
}

/** Reads a source to its end, for `response.text()` and its like. */
export function drain(source) {
  if (kindOf(source) === "unknown") return awaitOutside();
  if (kindOf(source) !== "constant") forEachItem(cursorOf(source), (value) => escape(value));
  return present();
}

/** What a caller does with a source that it is handed. Its failure is the caller's to handle. */
export function drainOutside(source) {
  if (isTest()) return escape(source.$channel);
  pause();
  try {
    drain(source);
  } catch {
    return;
  }
}

/** The object that `[Symbol.asyncIterator]()` and `values()` give. */
export class AsyncIterator {
  constructor(source, cursor) {
    this.$source = source;
    this.$own = cursor;
  }

  $cursor() {
    return this.$own;
  }

  async next() {
    return this.$own.take(true);
  }

  async return() {
    this.$own.leave();
    return finished();
  }
}

export const fallbacks = {
  async next(...args) {
    if (kindOf(this) !== "unknown" || lengthOf(args) > 0) return awaitValue(this.next(...args));
    return (this.$own ||= new ForeignCursor()).take();
  },
  "Symbol.asyncIterator"() {
    return new AsyncIterator(this, cursorOf(this));
  },
};
