import type { Operation } from "../facts/flow-graph.js";
import type { Facts } from "../facts/index.js";
import { ownUseOf, summaryOfStatement, Use } from "../facts/summary.js";
import type { Expression, Field } from "../model/expression.js";
import type { Variable } from "../model/program.js";
import { mentions } from "../model/references.js";
import type { Statement } from "../model/statement.js";
import { type ChannelCheck, type Inference, operationsOf } from "./inference.js";

/** A request carries a channel for its answer, and some path through the loop that serves it goes on without giving one. */
export const findUnansweredRequests: ChannelCheck = (channel, facts) => {
  const wait = operationsOf(channel, "receive").find(({ routine }) => routine === channel.routine);
  const answers = channel.operations.filter(({ kind }) => kind !== "receive");
  const [first] = answers;
  const reply = first?.statement?.channel;
  if (channel.kind !== "make" || channel.leaks || channel.isContained || !wait) return [];
  if (!first || reply?.kind !== "field" || reply.object.kind !== "variable" || mayTimeOut(facts, wait)) return [];
  if (answers.some(({ routine }) => routine !== first.routine)) return [];
  const request = reply.object.variable;
  const taking = facts.channels
    .operationsIn(first.routine)
    .find(({ statement, repeats }) => repeats && statement?.kind === "receive" && statement.value === request);
  const body = taking?.select?.cases.find(({ operation }) => operation === taking.statement)?.body;
  const ok = taking?.statement?.kind === "receive" ? taking.statement.ok : undefined;
  if (!taking || !body || new Paths(request, ok, reply).through(body) === "settled") return [];
  const [[asker], [server]] = [facts.waysTo(wait), facts.waysTo(taking)];
  if (!asker || !server) return [];
  const story: Inference["story"] = [
    [server, "takes the request"],
    [asker, "blocks forever"],
  ];
  return [{ kind: "deadlock", cause: "unanswered", at: asker, other: server, certain: true, story }];
};

function mayTimeOut({ channels }: Facts, { routine, select }: Operation): boolean {
  const cases = channels.operationsIn(routine).filter((each) => select && each.select === select);
  return (
    select?.default !== undefined || cases.some((each) => channels.operatedBy(each).some(({ isClock }) => isClock))
  );
}

/** `settled`: every path answers, hands the request on, or ends the loop. `dropped`: one goes on to the next request. */
type Outcome = "settled" | "open" | "dropped";

class Paths {
  constructor(
    private readonly request: Variable,
    private readonly ok: Variable | undefined,
    private readonly reply: Field,
  ) {}

  through(statements: readonly Statement[]): Outcome {
    for (const statement of statements) {
      const outcome = this.past(statement);
      if (outcome !== "open") return outcome;
    }
    return "open";
  }

  private past(statement: Statement): Outcome {
    if (statement.kind === "continue") return "dropped";
    if (["return", "break", "goto", "throw", "halt", "exit"].includes(statement.kind)) return "settled";
    if (statement.kind !== "if" || statement.lastCase) return this.touches(statement) ? "settled" : "open";
    const arms = [statement.then, statement.otherwise].map((arm) => this.through(arm));
    // The request itself may say whether it wants an answer, and a test of `ok` sees no request at all.
    const isOptional = mentions(statement.condition, this.request) && !summaryOfStatement(statement).jumps;
    if (isOptional && this.touches(statement)) return "settled";
    if (arms.includes("dropped")) return this.testsOk(statement.condition) ? "open" : "dropped";
    return arms.includes("open") ? "open" : "settled";
  }

  private testsOk(condition: Expression): boolean {
    return this.ok !== undefined && mentions(condition, this.ok);
  }

  /** Whether it uses the channel, or keeps the request for later. */
  private touches(statement: Statement): boolean {
    const summary = summaryOfStatement(statement);
    const isPassed = summary.passes.some(([argument]) => argument === this.request);
    return ownUseOf(summary, this.reply) !== 0 || (ownUseOf(summary, this.request) & Use.takes) !== 0 || isPassed;
  }
}
