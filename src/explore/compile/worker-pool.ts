import type { Statement } from "../../model/statement.js";
import { walk } from "../../model/walk.js";

/** Whether a loop's body starts workers: tasks that each take one piece of work after another from a channel. */
export function startsWorkers(body: readonly Statement[]): boolean {
  let found = false;
  walk(body, {
    expression(expression) {
      found ||=
        expression.kind === "function" &&
        !expression.routine.place.file.builtin &&
        receivesInLoop(expression.routine.body);
    },
  });
  return found;
}

function receivesInLoop(body: readonly Statement[]): boolean {
  return body.some(
    (each) =>
      each.kind === "loop" && each.body.some(({ kind }) => kind === "receive" || kind === "select" || kind === "block"),
  );
}
