import type { Expression } from "../../model/expression.js";
import { OWN_FIELD_PREFIX } from "../../model/program.js";
import { operandsOf } from "../../model/walk.js";
import { expressionsIn, type Instruction } from "./instruction.js";

/** Whether the outcome of an instruction can depend on when it runs, though it is no pause. */
export function touchesSharedMemory(instruction: Instruction): boolean {
  // These two end the run, which must not happen before the other tasks have had their turn.
  return instruction.op === "halt" || instruction.op === "throw" || expressionsIn(instruction).some(isShared);
}

function isShared(expression: Expression): boolean {
  if (expression.kind === "variable") return expression.variable.reassigned === true;
  // The runtime gives the other tasks their turns itself.
  if (expression.kind === "field" && !expression.name.startsWith(OWN_FIELD_PREFIX)) return true;
  return expression.kind === "pointee" || operandsOf(expression).some(isShared);
}
