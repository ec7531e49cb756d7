import { apply, escape, kindOf } from "./intrinsics.js";
import { noteStop } from "./outside.js";
import { resume } from "./promises.js";

/** What a `using` declaration does as its block is left. */
export function dispose(value, isAsync) {
  if (kindOf(value) === "constant") return;
  const awaited = isAsync && kindOf(value) === "object" ? value["Symbol.asyncDispose"] : undefined;
  const method = kindOf(value) === "object" ? (awaited ?? value["Symbol.dispose"]) : undefined;
  if (kindOf(method) !== "function") escape(noteStop(value, "interruption"));
  else if (isAsync) resume(apply(method, value, []));
  else apply(method, value, []);
}
