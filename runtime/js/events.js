import { forgetCallback, loseCallback } from "./callbacks.js";
import { roleOf } from "./event-roles.js";
import {
  append,
  apply,
  choice,
  escape,
  kindOf,
  lengthOf,
  mayClose,
  present,
  sleep,
  spawn,
  unknown,
} from "./intrinsics.js";
import {
  abortError,
  awaitOutside,
  currentSources,
  excuseWaiting,
  failOutside,
  failure,
  hasFailed,
  hushSources,
  isTest,
  noteStop,
  unseen,
} from "./outside.js";
import { isPending, Promise, resume } from "./promises.js";
import { onAbort, watchForAbort } from "./signals.js";

/** The listeners of one emitter. */
export class Events {
  constructor(isForeign) {
    this.$listeners = [];
    this.$isForeign = isForeign;
  }

  add(name, callback, once) {
    if (this.$isLost || (this.$isForeign && isTest()) || kindOf(callback) !== "function") {
      loseCallback(callback);
      return;
    }
    const role = roleOf(name);
    append(this.$listeners, { name, callback, role, once: once || role === "start" });
    if (this.$isForeign && role !== "abort") this.startSource();
  }

  /** Leaving out the callback, or the name too, removes more. */
  remove(name, callback) {
    const mayBe = (given, own) =>
      given === undefined || kindOf(given) === "unknown" || kindOf(own) === "unknown" || given === own;
    this.$listeners = this.where((each) => !mayBe(name, each.name) || !mayBe(callback, each.callback));
  }

  /** An emitter of Node's may have one listener several times, and gives up the last of them. */
  removeLast(name, callback) {
    let last;
    for (const each of this.$listeners) {
      if (kindOf(each.name) !== "constant") return this.remove(name, callback);
      if (each.name === name && each.callback === callback) last = each;
    }
    this.$listeners = this.where((each) => each !== last);
  }

  has(name, callback) {
    const isSame = (each) => kindOf(each.name) === "constant" && each.name === name && each.callback === callback;
    return kindOf(name) === "constant" && kindOf(callback) === "function" && lengthOf(this.where(isSame)) > 0;
  }

  where(test) {
    const found = [];
    for (const listener of this.$listeners) if (test(listener)) append(found, listener);
    return found;
  }

  isDeafTo(name) {
    const mayHear = (each) => kindOf(each.name) !== "constant" || each.name === name;
    return !this.$isLost && !this.$isForeign && lengthOf(this.where(mayHear)) === 0;
  }

  inRole(role) {
    return this.where((listener) => listener.role === role);
  }

  call(listener, args) {
    if (listener.once) this.$listeners = this.where((other) => other !== listener);
    const result = apply(listener.callback, present(), args);
    if (isPending(result)) listener.pending = result;
  }

  callEach(listeners, args) {
    for (const listener of listeners) this.call(listener, args);
  }

  emit(name, args) {
    if (this.$isLost || kindOf(name) === "unknown") escape([this, args]);
    else
      this.callEach(
        this.where((each) => kindOf(each.name) === "unknown" || each.name === name),
        args,
      );
  }

  startSource() {
    this.$isForeign = true;
    if (this.$sources && !this.$sources.$areHushed) return;
    this.$sources = currentSources();
    spawn(runSource, this, this.$sources);
  }

  onEscape() {
    if (this.$isForeign) return;
    this.$isLost = true;
    for (const { callback } of this.$listeners) loseCallback(callback);
    this.$listeners = [];
  }
}

/** An emitter that cannot be seen sends data any number of times, and then may end or fail, and close. */
function runSource(events, sources) {
  for (;;) {
    sleep();
    if (events.$sources !== sources) return;
    if (sources.$areHushed) {
      if (events.$isShutDown) events.callEach(events.inRole("close"), [unknown()]);
      if (lengthOf(events.$listeners) > 0) excuseWaiting();
      return;
    }
    if (mayDropUnheard(events) && choice()) return dropUnheard(events);
    const listener = pick(events.where(({ role, pending }) => role !== "abort" && !isPending(pending)));
    if (!listener && lengthOf(events.$listeners) === 0) {
      events.$sources = 0;
      return;
    }
    if (listener?.role === "data" || listener?.role === "start") events.call(listener, [present(), unknown()]);
    else if (listener) return finish(events, listener.role);
  }
}

/** Whether one of the source's messages is what closes the stream, which is then not meant to outlast the source. */
function endsWithData(events) {
  return lengthOf(events.where(({ role, callback }) => role === "data" && mayClose(callback))) > 0;
}

/** A socket can close at any time, whether or not anything listens for that. */
function mayDropUnheard(events) {
  if (!events.$isSocket || hasFailed()) return false;
  const isOther = ({ name, role }) => role !== "start" && (kindOf(name) !== "constant" || name !== "message");
  return lengthOf(events.where(isOther)) === 0 && endsWithData(events);
}

function dropUnheard(events) {
  events.$listeners = [];
  failure();
  failOutside();
}

function pick(listeners) {
  let left = lengthOf(listeners);
  for (const listener of listeners) if (--left === 0 || !choice()) return listener;
  return undefined;
}

function finish(events, role) {
  const count = (wanted) => lengthOf(events.inRole(wanted));
  // With no listener for its end, a source may outlive an error. With one for `close` alone, it is the client.
  const isOver =
    count("end") > 0 || (count("close") > 0 && count("data") > 0) || (role === "error" && endsWithData(events));
  const mayOnlyEnd = role === "close" && count("end") > 0 && count("data") > 0;
  if (role === "error") failOutside();
  else hushSources();
  if (role !== "close" || mayOnlyEnd)
    events.callEach(events.inRole(mayOnlyEnd ? "end" : role), [role === "error" ? failure() : present(), unknown()]);
  events.callEach(events.inRole("close"), [unknown(), unknown()]);
  if (!isOver && lengthOf(events.$listeners) > 0) excuseWaiting();
}

export function eventsOf(target) {
  return (target.$events ||= new Events(true));
}

export class EventEmitter {
  constructor() {
    this.$events = new Events(false);
  }

  on(name, callback) {
    this.$events.add(name, callback, false);
    return this;
  }

  once(name, callback) {
    this.$events.add(name, callback, true);
    return this;
  }

  addListener(name, callback) {
    return this.on(name, callback);
  }

  off(name, callback) {
    if (kindOf(name) === "constant" && kindOf(callback) === "function") this.$events.removeLast(name, callback);
    else this.$events.remove(name, callback);
    return this;
  }

  removeListener(name, callback) {
    return this.off(name, callback);
  }

  removeAllListeners(name) {
    return this.off(name);
  }

  setMaxListeners() {
    return this;
  }

  emit(name, ...args) {
    const isUnheard = kindOf(name) === "constant" && name === "error" && this.$events.isDeafTo("error");
    if (isUnheard) throw args[0];
    this.$events.emit(name, args);
    return unknown();
  }
}

export async function once(emitter, name, options = {}) {
  const events = kindOf(emitter) === "object" && emitter.$events;
  if (!events || events.$isLost) return awaitOutside();
  const { promise, resolve, reject } = Promise.withResolvers();
  const stop = (settle) => (value) => {
    events.removeLast(name, onEvent);
    events.removeLast("error", onError);
    settle(value);
  };
  const onEvent = (...args) => stop(resolve)(args);
  const onError = stop(reject);
  if (events.$isStream) emitter.once(name, onEvent);
  else events.add(name, onEvent, true);
  if (name !== "error") events.add("error", onError, true);
  onAbort(options.signal, () => onError(abortError()));
  return resume(promise);
}

function listen(target, name, callback, once) {
  if (kindOf(target) !== "unknown") return unseen(target, callback);
  const events = eventsOf(target);
  events.add(name, callback, once);
  if (roleOf(name) === "abort") watchForAbort(target);
  // Some emitters give themselves back, and some give a function that unsubscribes.
  const handle = present();
  handle.$events = events;
  return handle;
}

function stopListening(name, callback) {
  if (kindOf(this) !== "unknown") return unseen(this, callback);
  forgetCallback(callback);
  if (this.$events && kindOf(name) !== "function") this.$events.remove(name, callback);
  else noteStop(this);
  return this;
}

/** `feed.subscribe(listener)`, `subscribe(topic, listener)` and `feed.subscribe({ next, error, complete })`. */
export function subscribe(target, event, args) {
  const source = event === "data" ? present() : target;
  const names = [event, "error", "complete"];
  let count = 0;
  for (const argument of args) {
    if (kindOf(argument) === "function") {
      listen(source, names[count++], argument, false);
    } else if (kindOf(argument) === "object" && kindOf(argument.next) === "function") {
      for (const name of ["next", "error", "complete"]) listen(source, name, argument[name], false);
    } else {
      escape(argument);
    }
  }
  return present();
}

/** The options of a call, each with the event that its name stands for, if any. */
export function subscribeEach(otherArguments, options) {
  escape(otherArguments);
  const source = present();
  for (const [event, value] of options) {
    if (event) listen(source, event, value, false);
    else escape(value);
  }
}

/** `socket.onmessage = callback` */
export function setHandler(target, property, name, callback) {
  const events = kindOf(target) === "unknown" ? eventsOf(target) : kindOf(target) === "object" && target.$events;
  if (!events) {
    target[property] = callback;
    return;
  }
  events.$listeners = events.where((listener) => !listener.isHandler || listener.name !== name);
  if (kindOf(callback) !== "function") return;
  if (kindOf(target) === "unknown") listen(target, name, callback, false);
  else events.add(name, callback, false);
  for (const listener of events.$listeners) listener.isHandler ||= listener.callback === callback;
}

export function addEventListener(name, callback, options) {
  const hasOptions = kindOf(options) === "object";
  if (this.$events && this.$events.has(name, callback)) return undefined;
  if (hasOptions && kindOf(options.signal) !== "constant") {
    if (options.signal.$isAborted) return undefined;
    onAbort(options.signal, () => eventsOf(this).remove(name, callback));
  }
  const once = hasOptions && kindOf(options.once) === "constant" && options.once;
  return kindOf(this) === "object" && this.$events
    ? this.$events.add(name, callback, once)
    : listen(this, name, callback, once);
}

function on(name, callback) {
  return kindOf(name) === "function" ? listen(this, "data", name, false) : listen(this, name, callback, false);
}

/** Called with the receiver of a call that looks like a socket's `send`. */
export function noteTransmission(target) {
  if (kindOf(target) === "unknown" && target.$events) target.$events.$isSocket = true;
  return target;
}

export const fallbacks = {
  on,
  addListener: on,
  addEventListener,
  once(name, callback) {
    return listen(this, name, callback, true);
  },
  off: stopListening,
  removeListener: stopListening,
  removeEventListener: stopListening,
  removeAllListeners: stopListening,
};
