import type { Expression } from "../../model/expression.js";
import type { Routine } from "../../model/program.js";
import { operandsOf } from "../../model/walk.js";
import type { Instruction } from "./instruction.js";

/** Whether the outcome of an instruction can depend on when it runs, though it is no pause. */
export function touchesSharedMemory(instruction: Instruction, routine: Routine): boolean {
  switch (instruction.op) {
    case "assign":
      return (
        isShared(instruction.value) ||
        (instruction.target.kind !== "variable" && !routine.place.file.builtin) ||
        isShared(instruction.target)
      );
    case "evaluate":
      return isShared(instruction.value);
    case "branch":
    case "testLoop":
      return isShared(instruction.condition);
    case "call":
    case "defer":
    case "spawn":
      return isShared(instruction.call);
    case "halt":
    case "throw":
      return true;
    default:
      return false;
  }
}

function isShared(expression: Expression): boolean {
  if (expression.kind === "variable") return expression.variable.reassigned === true;
  return expression.kind === "field" || expression.kind === "pointee" || operandsOf(expression).some(isShared);
}
