import { capturesOf } from "../../facts/scope.js";
import type { Party } from "../../model/finding.js";
import type { Site } from "../../model/place.js";
import type { Routine, Variable } from "../../model/program.js";
import { codeOf } from "../compile/compile.js";
import type { Heap } from "./heap.js";
import type { Run, World } from "./run.js";
import { type Frame, type State, type Task } from "./state.js";
import { BOXED, type Reference, type Value } from "./value.js";

/** What a routine starts with. */
export interface Inputs {
  readonly boxes: readonly Reference[];
  readonly self: Value;
  readonly arguments: readonly Value[];
}

export function newBox(heap: Heap, value: Value): Reference {
  const fields = [[BOXED, value]] as const;
  return heap.allocate({
    kind: "object",
    shape: undefined,
    fields,
    open: false,
    escaped: false,
    volatile: false,
    stale: undefined,
  });
}

export function newFrame(
  { slice }: World,
  heap: Heap,
  routine: Routine,
  inputs: Inputs,
  site: Site | undefined,
): Frame {
  const code = codeOf(routine, slice.omission);
  const slots = new Array<Value>(code.slots.size).fill(undefined);
  const bind = (variable: Variable | undefined, value: Value): void => {
    const slot = variable && code.slots.get(variable);
    if (slot) slots[slot.index] = slot.boxed ? newBox(heap, value) : value;
  };
  capturesOf(routine).forEach((variable, index) => {
    const slot = code.slots.get(variable);
    if (slot) slots[slot.index] = inputs.boxes[index];
  });
  bind(routine.self, inputs.self);
  routine.parameters.forEach((parameter, index) => {
    bind(parameter, inputs.arguments[index]);
  });
  if (routine.rest) {
    const items = inputs.arguments.slice(routine.parameters.length);
    bind(routine.rest, heap.allocate({ kind: "list", items, escaped: false }));
  }
  return { code, site, slots, line: 0, deferred: [], thrown: undefined, guessed: false, mustLeave: undefined };
}

export function addTask(state: State, frame: Frame, starter: Party | undefined, repeating: boolean): Task {
  const { name, place } = frame.code.routine;
  const task: Task = {
    id: state.tasksStarted++,
    name: place.file.builtin && !starter ? "consumer" : (!place.file.builtin && name) || "anonymous",
    starter,
    repeating,
    frames: [frame],
    status: "running",
    parked: false,
    headStart: false,
    asleepSince: 0,
    justClosed: undefined,
  };
  state.add(task);
  return task;
}

export function startTask(
  run: Run,
  routine: Routine,
  inputs: Inputs,
  starter: Party | undefined,
  repeating = false,
): Task {
  const frame = newFrame(run.world, run.state.heap, routine, inputs, undefined);
  return addTask(run.state, frame, starter, repeating);
}
