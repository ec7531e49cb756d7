import { Trait } from "../../facts/summary.js";
import { call, endTask } from "./calls.js";
import { type Run, STOP } from "./run.js";
import { type Application, currentLine, ROOT_TASK, topFrame } from "./state.js";
import { EXIT, isKind, type Value } from "./value.js";
import { writeVariable } from "./variables.js";

/** Throws a value from the current line of the running task. */
export function raise(run: Run, value: Value): void {
  if (isKind(value, "fault") && !mayCatch(run)) fail(run, value);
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

/** Whether something on the running task's stack may catch what it throws. */
export function mayCatch({ task, world }: Run): boolean {
  const recovers = ({ callee }: Application): boolean =>
    isKind(callee, "closure") && (world.slice.facts.effects.of(callee.routine).traits & Trait.recovers) !== 0;
  return task.frames.some((frame) => {
    for (let handler = currentLine(frame).handler; handler; handler = handler.outer) if (handler.catches) return true;
    return frame.deferred.some(recovers);
  });
}
