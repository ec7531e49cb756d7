import { isRecursive } from "../../facts/recursion.js";
import { Trait } from "../../facts/summary.js";
import { FORBIDDEN, FREE, GUESS } from "../compile/arm-costs.js";
import type { Arm, Branch } from "../compile/instruction.js";
import { decide, type Question } from "./condition.js";
import { evaluate } from "./evaluate.js";
import { Origin } from "./heap.js";
import type { Choice, Move, Run } from "./run.js";
import { bypassOf, hasChannel, splitAt } from "./skip.js";
import { topFrame } from "./state.js";
import { record } from "./trace.js";
import { mayCatch } from "./unwind.js";

const ORDINARY: Question = { origin: Origin.input, isFailure: true, settle: () => undefined };

/** Takes the branch, or gives the choice when the run cannot tell which way it goes. */
export function branch(run: Run, instruction: Branch): Choice | undefined {
  const { condition, yes, no, region, site } = instruction;
  const frame = topFrame(run.task);
  if (!frame.code.routine.place.file.builtin) run.task.justClosed = undefined;
  const isChoice = condition.kind === "choice";
  const question = isChoice ? ORDINARY : decide(run.state.heap, evaluate(run, condition));
  if (typeof question === "boolean") {
    frame.line = (question ? yes : no).to.line;
    return undefined;
  }
  const take = (next: Run, answer: boolean): void => {
    const arm = answer ? yes : no;
    question.settle(next.state.heap, answer);
    if (site && !site.file.builtin && arm.verdict !== undefined)
      record(next.state, next.task, arm.verdict ? "is true" : "is false", site);
    topFrame(next.task).line = arm.to.line;
  };
  // A run that fails a check claims nothing, so only the one that passes is followed.
  if (isFatal(run, yes) || isFatal(run, no)) {
    take(run, !isFatal(run, yes));
    return undefined;
  }
  const whole = run.world.cooperative && region?.whole && bypassOf(run, region.whole);
  if (whole && !whole.jumps) {
    whole.take(run);
    return undefined;
  }
  const bypass = region && bypassOf(run, region);
  if (bypass && !bypass.jumps) {
    bypass.take(run);
    return undefined;
  }
  if (bypass && !frame.mustLeave) return splitAt(run, bypass, region);
  const { id } = run.task;
  // The shape of the data that a recursion follows is as free as the length of a list.
  const followsData = question.origin <= Origin.opaque && isRecursive(frame.code.routine);
  const isOrdinary = run.world.root.kind === "test" ? isChoice : question.isFailure || followsData;
  // A test that waits for what a guard sends has arranged for that guard to be taken.
  const isTestsOwnChoice = ({ skipsSend, cost }: Arm): boolean =>
    run.world.root.kind === "test" && skipsSend === true && cost === FREE && !question.isFailure;
  const move = (arm: Arm, answer: boolean): Move => ({
    cost: isTestsOwnChoice(arm) ? GUESS : costOf(arm, question.origin, isOrdinary || isRouting(run, region)),
    apply(next) {
      next.task = next.state.edit(id);
      topFrame(next.task).guessed = true;
      take(next, answer);
    },
  });
  const moves = yes.cost < no.cost ? [move(yes, true), move(no, false)] : [move(no, false), move(yes, true)];
  return { kind: isChoice ? "schedule" : "condition", moves };
}

/** As in a script's `if (wantsStream) return stream()`: before there is a channel, it only picks which code runs. */
function isRouting({ world, state }: Run, region: Branch["region"]): boolean {
  if (!world.cooperative || world.root.kind !== "function" || region?.statement.kind !== "if") return false;
  const { statement } = region;
  const { traits } = world.slice.facts.effects.ofStatement(statement);
  return (statement.then.at(-1)?.kind === "return" || (traits & Trait.makes) !== 0) && !hasChannel(state.heap);
}

function isFatal(run: Run, { ends }: Arm): boolean {
  return ends === "halt" || (ends === "throw" && !run.world.cooperative && !mayCatch(run));
}

function costOf({ cost }: Arm, origin: Origin, isOrdinary: boolean): number {
  if (origin === Origin.untracked || cost === FORBIDDEN) return FORBIDDEN;
  if (origin === Origin.overwritten) return Math.max(cost, GUESS);
  return isOrdinary ? FREE : cost;
}
