// Arrays, sets, maps and the methods of functions.
import {
  append,
  apply,
  clear,
  concat,
  emptyMap,
  escape,
  has,
  kindOf,
  lengthOf,
  pure,
  remove,
  slice,
  unknown,
} from "./intrinsics.js";
import { lose, unseen } from "./outside.js";

class Collection {
  constructor() {
    this.$entries = emptyMap();
  }

  get size() {
    return lengthOf(this.$entries);
  }

  has(key) {
    return has(this.$entries, key);
  }

  delete(key) {
    const wasThere = has(this.$entries, key);
    if (kindOf(wasThere) === "unknown" || wasThere) remove(this.$entries, key);
    return wasThere;
  }

  clear() {
    clear(this.$entries);
  }

  forEach(callback) {
    for (const [key, value] of this.entries()) callback(value, key, this);
  }

  keys() {
    return this.project((key) => key);
  }

  values() {
    return this.project((key, value) => value);
  }

  entries() {
    return this.project((key, value) => [key, value]);
  }

  project(part) {
    if (kindOf(this.$entries) !== "map") return unknown();
    const parts = [];
    for (const key in this.$entries) append(parts, part(key, this.$entries[key]));
    return parts;
  }
}

export class Set extends Collection {
  constructor(items = []) {
    super();
    if (kindOf(items) === "unknown") this.$entries = unknown();
    else for (const item of itemsOf(items)) this.add(item);
  }

  add(item) {
    this.$entries[item] = item;
    return this;
  }

  $items() {
    return this.values();
  }
}

export class Map extends Collection {
  constructor(entries = []) {
    super();
    if (kindOf(entries) === "unknown") this.$entries = unknown();
    else for (const [key, value] of itemsOf(entries)) this.set(key, value);
  }

  get(key) {
    return this.$entries[key];
  }

  set(key, value) {
    this.$entries[key] = value;
    return this;
  }

  $items() {
    return this.entries();
  }
}

/** What `for...of` and a spread go over: a list, a text or something unknown. */
export function itemsOf(value) {
  if (kindOf(value) !== "object") return value;
  const items = value.$items?.();
  return kindOf(items) === "constant" ? unseen(value) : items;
}

export function itemsFrom(items, start) {
  return slice(items, start);
}

export function keysOf(value) {
  return unseen(value);
}

export function memberAt(object, key) {
  return kindOf(object) === "object" && kindOf(key) !== "constant" ? lose(object) : object[key];
}

export function setLength(object, length) {
  if (kindOf(object) !== "list") object.length = length;
  else if (kindOf(length) === "constant" && length === 0) clear(object);
  else escape(object);
}

export const Array = {
  from(source, transform) {
    if (kindOf(source) === "object" && kindOf(source.length) === "constant" && source.length >= 0) {
      return transform
        ? mapEach(source.length, (index) => transform(undefined, index))
        : mapEach(source.length, () => undefined);
    }
    const items = itemsOf(source);
    return transform ? mapEach(items, transform) : concat([], items);
  },
  isArray(value) {
    return kindOf(value) === "unknown" ? pure("isArray", value) : kindOf(value) === "list";
  },
};

function mapEach(items, transform) {
  const results = [];
  let index = 0;
  for (const item of items) append(results, transform(item, index++, items));
  return results;
}

function isIterable(value) {
  return kindOf(value) === "list" || kindOf(value) === "unknown";
}

/** The first position at which the test holds, or -1. Unknown, with no guess, once the test's answer is. */
function search(items, test) {
  if (kindOf(items) !== "list") return kindOf(items) === "object" ? unseen(items, test) : unknown();
  for (const index in items) {
    const answer = test(items[index], index);
    if (kindOf(answer) === "unknown") return unknown();
    if (answer) return index;
  }
  return -1;
}

function isPosition(value) {
  return kindOf(value) === "constant" && (value === undefined || value >= 0);
}

/** @type {import("./intrinsics.js").Value} */
export const fallbacks = {
  /** For `value.$name?.()`. */
  ignore() {},

  get length() {
    return kindOf(this) === "object" || kindOf(this) === "function" ? this.length : lengthOf(this);
  },
  forEach(callback) {
    if (!isIterable(this)) return unseen(this, callback);
    let index = 0;
    for (const item of this) callback(item, index++, this);
  },
  map(transform) {
    return isIterable(this) ? mapEach(this, transform) : unseen(this, transform);
  },
  filter(test) {
    if (kindOf(this) !== "list") return kindOf(this) === "object" ? unseen(this, test) : unknown();
    const kept = [];
    for (const item of this) {
      const answer = test(item);
      if (kindOf(answer) === "unknown") return unseen(concat([], this));
      if (answer) append(kept, item);
    }
    return kept;
  },
  find(test) {
    const index = search(this, test);
    if (kindOf(index) === "constant") return index < 0 ? undefined : this[index];
    return kindOf(this) === "list" ? unseen(concat([], this)) : index;
  },
  findIndex(test) {
    return search(this, test);
  },
  indexOf(wanted) {
    return kindOf(this) === "list" ? search(this, (item) => item === wanted) : pure("indexOf", this, wanted);
  },
  includes(wanted) {
    return kindOf(this) === "list" ? search(this, (item) => item === wanted) >= 0 : pure("includes", this, wanted);
  },
  some(test) {
    return search(this, test) >= 0;
  },
  every(test) {
    return search(this, (item, index) => !test(item, index)) < 0;
  },
  startsWith(prefix) {
    return pure("startsWith", this, prefix);
  },
  endsWith(suffix) {
    return pure("endsWith", this, suffix);
  },
  join(...args) {
    return kindOf(this) === "list" ? unknown() : unseen(this, args);
  },
  push(...items) {
    if (kindOf(this) !== "list") return unseen(this, items);
    for (const item of items) append(this, item);
    return lengthOf(this);
  },
  shift() {
    if (kindOf(this) !== "list") return unseen(this);
    return lengthOf(this) > 0 ? remove(this, 0) : undefined;
  },
  pop() {
    if (kindOf(this) !== "list") return unseen(this);
    return lengthOf(this) > 0 ? remove(this, lengthOf(this) - 1) : undefined;
  },
  slice(from, to) {
    if (kindOf(this) === "list" && isPosition(from) && isPosition(to)) return slice(this, from, to);
    return kindOf(this) === "list" ? lose(concat([], this)) : unseen(this);
  },
  splice(from, count, ...added) {
    const isPlain = kindOf(this) === "list" && isPosition(from) && isPosition(count) && lengthOf(added) === 0;
    if (!isPlain) return unseen(this, added);
    const removed = [];
    for (const item of slice(this, from)) {
      if (count === undefined || lengthOf(removed) < count) append(removed, remove(this, from) ?? item);
    }
    return removed;
  },
  entries() {
    return kindOf(this) === "list" ? mapEach(this, (item, index) => [index, item]) : unseen(this);
  },

  bind(self, ...first) {
    if (kindOf(this) !== "function") return unseen(this, self, first);
    return (...rest) => apply(this, self, concat(first, rest));
  },
  call(self, ...args) {
    return kindOf(this) === "function" ? apply(this, self, args) : unseen(this, self, args);
  },
  apply(self, args = []) {
    return kindOf(this) === "function" ? apply(this, self, args) : unseen(this, self, args);
  },
};
