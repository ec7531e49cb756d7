// Which routines of the runtime order no tasks. Code that calls only these, and has no stream, need not be explored.
import type { Routine } from "../../model/program.js";
import type { Unit } from "./unit.js";

export type Nature = Pick<Routine, "onlyComputes" | "onlyAwaits">;

/** They stand for operators and for the methods of plain data. */
const COMPUTING_FILES = new Set(["runtime/js/collections.js", "runtime/js/values.js"]);
const COMPUTING = new Set(["lose", "isAbortError", "encode", "noteTransmission"]);
/** `resume` follows a call of code that can be seen, whose own awaits say whether it may fail. */
const AWAITING = new Map([
  ["awaitValue", { mayFail: true }],
  ["awaitPause", { mayFail: false }],
  ["resume", { mayFail: false }],
]);

export function natureOf({ file }: Unit, name = ""): Nature {
  if (!file.builtin) return {};
  return { onlyComputes: COMPUTING_FILES.has(file.path) || COMPUTING.has(name), onlyAwaits: AWAITING.get(name) };
}
