import type { Expression, Operator } from "../model/expression.js";
import type { Suspect } from "../model/finding.js";
import type { Routine, Variable } from "../model/program.js";
import { measures, mentions, sameReference, someExpression } from "../model/references.js";
import type { Label, Loop, Receive, Select, Send, Statement } from "../model/statement.js";
import { walk } from "../model/walk.js";

/** What a turn of a loop goes through when no channel is ready. */
interface IdleTurn {
  readonly polls: Select[];
  readonly conditions: Expression[];
  /** Declared anew in each turn. */
  readonly locals: Variable[];
  works: boolean;
}

/** How statements can end: by reaching the next one, or by a jump. Leaving the routine is no ending. */
type Outcome = "next" | { readonly kind: "break" | "continue"; readonly label: Label };

const OPERATORS_WITH_EFFECTS = new Set<Operator>(["arm", "push", "remove", "clear", "escape"]);

/** Loops that, while no channel is ready, do nothing but ask again. */
export function findBusyWaits(routine: Routine): Suspect[] {
  const suspects: Suspect[] = [];
  walk(routine.body, {
    statement(statement) {
      if (statement.kind !== "loop") return;
      const poll = spinningPollOf(statement);
      if (poll) suspects.push({ kind: "busy-wait", site: poll.site, routine, related: statement.site });
    },
  });
  return suspects;
}

function spinningPollOf(loop: Loop): Select | undefined {
  const turn: IdleTurn = { polls: [], conditions: loop.condition ? [loop.condition] : [], locals: [], works: false };
  const repeats = follow(loop.body, turn).some(
    (outcome) => outcome === "next" || (outcome.kind === "continue" && outcome.label === loop.label),
  );
  follow(loop.post, turn);
  if (!repeats || turn.works || turn.conditions.some((condition) => mayEndLoop(condition, turn))) return undefined;
  if (triesBothWays(turn.polls)) return undefined;
  return turn.polls.find(({ cases }) => cases.some(({ operation }) => carriesData(operation))) ?? turn.polls[0];
}

function carriesData(operation: Send | Receive): boolean {
  return operation.kind === "send" || !operation.signal;
}

/** A condition that does work, or that can tell that the polls found nothing. */
function mayEndLoop(condition: Expression, { polls, locals }: IdleTurn): boolean {
  return (
    doesWork(condition) ||
    locals.some((local) => mentions(condition, local)) ||
    polls.some(({ cases }) => cases.some(({ operation }) => measures(condition, operation.channel)))
  );
}

/** A buffer is never both full and empty, so one of the two makes progress, as in "drop the oldest, then retry". */
function triesBothWays(polls: readonly Select[]): boolean {
  const operations = polls.flatMap(({ cases }) => cases.map(({ operation }) => operation));
  const sends = operations.filter(({ kind }) => kind === "send");
  return operations.some(
    ({ kind, channel }) => kind === "receive" && sends.some((send) => sameReference(send.channel, channel)),
  );
}

function doesWork(expression: Expression): boolean {
  return someExpression(expression, (part) => {
    if (part.kind === "primitive") return OPERATORS_WITH_EFFECTS.has(part.operator);
    return part.kind === "call" || part.kind === "opaque" || part.kind === "sequence" || part.kind === "choice";
  });
}

function follow(statements: readonly Statement[], turn: IdleTurn): Outcome[] {
  const jumps: Outcome[] = [];
  for (const statement of statements) {
    const outcomes = followOne(statement, turn);
    jumps.push(...outcomes.filter((outcome) => outcome !== "next"));
    if (!outcomes.includes("next")) return jumps;
  }
  return [...jumps, "next"];
}

function followOne(statement: Statement, turn: IdleTurn): Outcome[] {
  switch (statement.kind) {
    case "select":
      if (!statement.default || statement.cases.some(({ operation }) => computesOperands(operation))) break;
      if (statement.cases.length > 0) turn.polls.push(statement);
      return follow(statement.default.body, turn);
    case "if":
      turn.conditions.push(statement.condition);
      return [...follow(statement.then, turn), ...follow(statement.otherwise, turn)];
    case "block":
      return follow(statement.body, turn).map((outcome) =>
        outcome !== "next" && outcome.label === statement.label ? "next" : outcome,
      );
    case "declare":
      if (statement.value && doesWork(statement.value)) break;
      turn.locals.push(statement.variable);
      return ["next"];
    case "break":
    case "continue":
      return [{ kind: statement.kind, label: statement.label }];
    case "return":
    case "throw":
      return [];
    default:
      break;
  }
  turn.works = true;
  return [];
}

/** Operands are evaluated on every turn: `case out <- next():` works, and `case <-ctx.Done():` does not. */
function computesOperands(operation: Send | Receive): boolean {
  return operation.kind === "send" && doesWork(operation.value);
}
