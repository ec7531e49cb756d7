// The operators that the model has no primitive for.
import { kindOf, untracked, pure } from "./intrinsics.js";
import { isAbortError } from "./outside.js";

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

export function typeOfMethod(value) {
  return kindOf(value) === "unknown" ? "function" : typeOf(value);
}

export function isInstance(value, className) {
  const kind = kindOf(value);
  if (className === "AbortError") return isAbortError(value);
  if (kind === "unknown") return pure("instanceof", value, className);
  if (kind === "constant") return false;
  if (kind === "fault" && (className === "Error" || className === "TypeError")) return true;
  if (isAbortError(value)) return className === "Error" || className === "DOMException";
  return untracked();
}

export function hasProperty(object, name) {
  if (kindOf(object) === "unknown") return pure("in", object, name);
  const value = kindOf(object) === "object" && kindOf(name) === "constant" ? object[name] : untracked();
  return kindOf(value) === "unknown" ? untracked() : value !== undefined;
}
