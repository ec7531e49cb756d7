import { after, loopsAround, positionIn } from "../facts/positions.js";
import type { Suspect } from "../model/finding.js";
import type { Routine } from "../model/program.js";
import type { Select, SelectCase } from "../model/statement.js";
import { walk } from "../model/walk.js";

/** A case that sees its channel closed and leaves only the select, so that the loop takes it again at once. */
export function findBreaksThatSpin(routine: Routine): Suspect[] {
  const found: Suspect[] = [];
  walk(routine.body, {
    statement(statement) {
      for (const each of statement.kind === "select" && endsEndlessLoop(routine, statement) ? statement.cases : []) {
        const related = breakWhenClosed(each);
        if (related)
          found.push({ kind: "unchecked-receive", cause: "spins", site: each.operation.site, routine, related });
      }
    },
  });
  return found;
}

function endsEndlessLoop(routine: Routine, select: Select): boolean {
  const position = positionIn(routine, select);
  const [loop] = position ? loopsAround(position) : [];
  if (!position || loop?.kind !== "loop" || loop.condition || after(position, loop).length > 0) return false;
  // Code after a loop that nothing leaves is reported as unreachable, with the same repair.
  let isLeft = after(position).length === 0;
  walk(loop.body, { statement: (each) => !(isLeft ||= each.kind === "break" && each.label === loop.label) });
  return isLeft;
}

/** The `if !ok` that begins the case, when it changes nothing and ends in a `break` with no label. */
function breakWhenClosed({ operation, body: [test] }: SelectCase): Suspect["related"] | undefined {
  if (operation.kind !== "receive" || test?.kind !== "if" || test.condition.kind !== "primitive") return undefined;
  const {
    operator,
    operands: [tested],
  } = test.condition;
  const last = test.then.at(-1);
  const isClosedArm = operator === "!" && tested?.kind === "variable" && tested.variable === operation.ok;
  const onlyLogs = test.then
    .slice(0, -1)
    .every((each) => each.kind === "evaluate" && each.expression.kind === "opaque");
  return isClosedArm && onlyLogs && last?.kind === "break" && last.label.name === "cases" ? test.site : undefined;
}
