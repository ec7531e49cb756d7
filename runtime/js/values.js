// The operators that the model has no primitive for.
import { apply, escape, kindOf, murky, pure } from "./intrinsics.js";
import { isAbortError, noteStop } from "./outside.js";
import { resume } from "./promises.js";

export function typeOf(value) {
  const kind = kindOf(value);
  if (kind === "unknown") return pure("typeof", value);
  if (kind === "function") return "function";
  if (kind !== "constant" || value === null) return "object";
  if (value === undefined) return "undefined";
  if (value === true || value === false) return "boolean";
  // Adding zero leaves a number as it is, and gives an unknown for a text.
  return kindOf(value + 0) === "constant" || value === Infinity ? "number" : "string";
}

export function isInstance(value, className) {
  const kind = kindOf(value);
  if (className === "AbortError") return isAbortError(value);
  if (kind === "unknown") return pure("instanceof", value, className);
  if (kind === "constant") return false;
  if (kind === "fault" && (className === "Error" || className === "TypeError")) return true;
  if (isAbortError(value)) return className === "Error" || className === "DOMException";
  return murky();
}

export function hasProperty(object, name) {
  if (kindOf(object) === "unknown") return pure("in", object, name);
  const value = kindOf(object) === "object" && kindOf(name) === "constant" ? object[name] : murky();
  return kindOf(value) === "unknown" ? murky() : value !== undefined;
}

/** What a `using` declaration does as its block is left. */
export function dispose(value, isAsync) {
  if (kindOf(value) === "constant") return;
  const awaited = isAsync && kindOf(value) === "object" ? value["Symbol.asyncDispose"] : undefined;
  const method = kindOf(value) === "object" ? (awaited ?? value["Symbol.dispose"]) : undefined;
  if (kindOf(method) !== "function") escape(noteStop(value, "interruption"));
  else if (isAsync) resume(apply(method, value, []));
  else apply(method, value, []);
}
