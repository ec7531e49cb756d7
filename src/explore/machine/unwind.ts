import { footprintOf } from "../../facts/footprint.js";
import { call, endTask } from "./calls.js";
import { STOP, type Run } from "./run.js";
import { currentLine, ROOT_TASK, topFrame, type Frame } from "./state.js";
import { EXIT, isKind, type Value } from "./value.js";
import { writeVariable } from "./variables.js";

/** Throws a value from the current line of the running task. */
export function raise(run: Run, value: Value): void {
  if (isKind(value, "fault") && !run.task.frames.some(mayCatch)) fail(run, value);
  const frame = topFrame(run.task);
  let handler = currentLine(frame).handler;
  while (handler?.catches && value === EXIT) handler = handler.outer;
  if (handler) {
    writeVariable(run, handler.thrown, value);
    frame.line = handler.start.line;
  } else {
    frame.thrown = { value };
    frame.line = frame.code.epilogue;
  }
}

/** Runs the next deferred call of the top frame. With none left, goes on returning or unwinding. */
export function runDeferred(run: Run): void {
  const { task } = run;
  const frame = topFrame(task);
  const next = frame.deferred.at(-1);
  if (next) {
    frame.deferred = frame.deferred.slice(0, -1);
    call(run, next);
  } else if (!frame.thrown) {
    frame.line++;
  } else if (task.frames.length > 1) {
    task.frames.pop();
    raise(run, frame.thrown.value);
  } else {
    const { value } = frame.thrown;
    const endsTaskAlone = run.world.cooperative && task.id !== ROOT_TASK && !isKind(value, "fault");
    if (value !== EXIT && !endsTaskAlone) fail(run, value);
    endTask(run);
  }
}

function fail(run: Run, uncaught: Value): never {
  if (isKind(uncaught, "fault")) run.incidents.push(uncaught);
  throw STOP;
}

export function mayCatch(frame: Frame): boolean {
  for (let handler = currentLine(frame).handler; handler; handler = handler.outer) if (handler.catches) return true;
  return frame.deferred.some(
    ({ callee }) => isKind(callee, "closure") && footprintOf(callee.routine).traits.has("recovers"),
  );
}
