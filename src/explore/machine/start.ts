import { capturesOf } from "../../facts/scope.js";
import type { Routine, Variable } from "../../model/program.js";
import { addTask, newBox, newFrame } from "./frames.js";
import { type Heap, Origin } from "./heap.js";
import type { World } from "./run.js";
import { State } from "./state.js";
import { unknown } from "./unknown.js";
import { BOXED, type Reference, type Value } from "./value.js";

export function initialState(world: World): State {
  const { root, size } = world;
  const state = new State();
  const { heap } = state;
  const { routine } = root;
  state.globalsEscaped = root.kind !== "main";
  const count = routine.parameters.length + (routine.rest ? size : 0);
  const inputs = {
    boxes: boxesFor(heap, routine, new Map()),
    self: unknown(heap, Origin.input, { present: true }),
    arguments: Array.from({ length: count }, () => unknown(heap, Origin.input)),
  };
  addTask(state, newFrame(world, heap, routine, inputs, undefined), undefined, false);
  return state;
}

/** The variables that a root captures are unknown, but for constants and helper functions. */
function boxesFor(heap: Heap, routine: Routine, boxes: Map<Variable, Reference>): Reference[] {
  return capturesOf(routine).map((variable) => {
    let box = boxes.get(variable);
    if (!box) {
      boxes.set(variable, (box = newBox(heap, undefined)));
      const fields = [[BOXED, initialValue(heap, variable, boxes)]] as const;
      heap.set(box, {
        kind: "object",
        shape: undefined,
        fields,
        open: false,
        escaped: true,
        volatile: false,
        stale: undefined,
      });
    }
    return box;
  });
}

function initialValue(heap: Heap, variable: Variable, boxes: Map<Variable, Reference>): Value {
  const initial = variable.reassigned ? undefined : variable.initial;
  if (initial?.kind === "constant") return initial.value;
  if (initial?.kind !== "function") return unknown(heap, Origin.opaque);
  return { kind: "closure", routine: initial.routine, boxes: boxesFor(heap, initial.routine, boxes) };
}
