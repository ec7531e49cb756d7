// Async generators, and the generators that libraries drive as coroutines.
import { cursorOf, finished } from "./cursors.js";
import {
  append,
  apply,
  close,
  concat,
  escape,
  faultOf,
  halt,
  internalChannel,
  isClosed,
  kindOf,
  receive,
  select,
  send,
  sleep,
  spawn,
  unknown,
} from "./intrinsics.js";
import { lose, unseen } from "./outside.js";
import { gateOf, outcomeOf, resume, startAsync } from "./promises.js";

/** One run of a generator. Setting `isStopped` makes it return from the `yield` that it is at. */
export class Frame {
  constructor(task, sink) {
    this.isStopped = false;
    this.$task = task;
    this.$sink = sink;
    this.$gate = task?.$gate;
  }

  interrupt() {
    this.isStopped = true;
  }

  onEscape() {}
}

/** Work that does nothing until it is yielded: a saga's effect, an `Effect`, an operation of effection. */
export class Step {
  constructor(run) {
    this.$run = run;
  }

  $step() {
    return this;
  }

  pipe(...transforms) {
    return pipe(this, ...transforms);
  }
}

export function pipe(value, ...transforms) {
  let result = value;
  for (const transform of transforms) result = transform(result);
  return result;
}

class Generator {
  constructor(body, self, args, isAsync) {
    this.$run = (frame) => apply(body, self, concat([frame], args));
    this.$isAsync = isAsync;
    this.$isGenerator = true;
  }

  $step() {
    return this;
  }

  $cursor() {
    return this.$isAsync && (this.$own ||= new GeneratorCursor(this.$run));
  }

  next() {
    return this.$isAsync ? startAsync(() => this.$cursor().take()) : lose(this);
  }

  return() {
    return this.$isAsync ? startAsync(() => this.$cursor().leave()) : lose(this);
  }
}

export function generator(body, self, args, isAsync) {
  return new Generator(body, self, args, isAsync);
}

/** The generator runs as a task, which hands over one item for each request. */
class GeneratorCursor {
  constructor(run) {
    this.$run = run;
    this.$requests = internalChannel(1);
    this.$answers = internalChannel(1);
  }

  take() {
    if (this.$isOver) return finished();
    if (this.$frame) send(this.$requests, true);
    else spawn(() => this.produce());
    const { value: answer } = receive(this.$answers);
    if (kindOf(answer) !== "object") halt();
    if (answer.hasFailed) throw answer.value;
    return answer;
  }

  leave() {
    if (this.$frame && !this.$isOver) {
      this.$frame.interrupt();
      this.take();
    }
    this.$isOver = true;
    return finished();
  }

  produce() {
    this.$frame = new Frame(undefined, (value) => {
      send(this.$answers, { done: false, value });
      receive(this.$requests);
    });
    let answer;
    try {
      answer = { done: true, value: this.$run(this.$frame) };
    } catch (error) {
      answer = { hasFailed: true, value: error };
    }
    this.$isOver = true;
    send(this.$answers, answer);
  }
}

/** `yield` and `yield*`. */
export function suspend(frame, value, delegates) {
  if (!frame.$sink) return perform(frame, value, delegates);
  if (!delegates) {
    frame.$sink(kindOf(value) === "object" && value.$isPromise ? resume(value) : value);
    return unknown();
  }
  const cursor = cursorOf(value);
  for (;;) {
    const step = cursor.take();
    if (step.done) return step.value;
    frame.$sink(step.value);
    if (frame.isStopped) return cursor.leave();
  }
}

/** What a library does with a yielded value. A generator that is not delegated to can stop without stopping its caller. */
export function perform(frame, value, delegates = true) {
  const step = value.$step?.();
  const wait = value.$waiter?.();
  let result;
  if (step) {
    result = step.$run(step.$isGenerator && !delegates ? new Frame(frame.$task) : frame);
  } else if (wait) {
    result = wait();
  } else {
    result = unseen(value);
    sleep();
  }
  if (frame.$gate && isClosed(frame.$gate)) frame.interrupt();
  return result;
}

/** A coroutine that runs beside the one that started it. */
export class Task {
  constructor(work, { failureIsFatal = false, joinsChildren = false }) {
    this.$gate = internalChannel();
    this.$children = [];
    this.$result = startAsync(() => {
      try {
        const result = work(new Frame(this));
        if (joinsChildren) for (const child of this.$children) receive(gateOf(child.$result));
        return result;
      } catch (error) {
        if (failureIsFatal && !faultOf(error)) halt();
        throw error;
      } finally {
        for (const child of this.$children) child.cancel();
      }
    });
  }

  cancel() {
    close(this.$gate, { repeatable: true });
    for (const child of this.$children) child.cancel();
  }

  toPromise() {
    return this.$result;
  }

  $waiter() {
    return () => resume(this.$result);
  }

  $step() {
    return join(this);
  }

  /** Whoever has it may cancel it. */
  onEscape() {
    escape(this.$result);
    sleep();
    this.cancel();
  }
}

/** Starts a task that does not outlive the frame's own. */
export function fork(frame, work, options) {
  const task = new Task(work, options);
  if (frame.$task) append(frame.$task.$children, task);
  return task;
}

export function waitFor(frame, promise) {
  if (!frame.$gate) return resume(promise);
  return select([gateOf(promise), frame.$gate]).index === 0 ? outcomeOf(promise) : undefined;
}

export function join(task) {
  return kindOf(task) === "object" && task.$result ? new Step((frame) => waitFor(frame, task.$result)) : unseen(task);
}

export function cancel(task) {
  return new Step(() => (kindOf(task) === "object" && task.$result ? task.cancel() : unseen(task)));
}

export function delay(milliseconds) {
  return new Step(() => {
    sleep(milliseconds);
    return true;
  });
}
