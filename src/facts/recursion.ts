import type { Routine } from "../model/program.js";
import { walk } from "../model/walk.js";

const answers = new WeakMap<Routine, boolean>();

/** Whether a routine calls itself, by name or through the variable that holds it. */
export function isRecursive(routine: Routine): boolean {
  let answer = answers.get(routine);
  if (answer === undefined) {
    answer = false;
    walk(routine.body, {
      expression(expression) {
        if (expression.kind !== "call") return;
        const callee = expression.callee.kind === "variable" ? expression.callee.variable.initial : expression.callee;
        answer ||= callee?.kind === "function" && callee.routine === routine;
      },
    });
    answers.set(routine, answer);
  }
  return answer;
}
