import type { Expression } from "../../model/expression.js";
import type { Routine, Variable } from "../../model/program.js";
import type { Label, Receive, Send, Statement } from "../../model/statement.js";
import { blocksOf, walk } from "../../model/walk.js";
import { baseOf, measures, sameReference } from "./references.js";

/** What a routine does with its channels, wherever in its body. */
interface Survey {
  /** What each variable is given, by its declaration or by assignments. */
  readonly values: Map<Variable, Expression[]>;
  /** The variables that hold a received value. */
  readonly messages: Set<Variable>;
  /** The innermost loop that declares a variable. */
  readonly loopOf: Map<Variable, Label>;
  readonly received: Expression[];
  readonly receivedInClosures: Expression[];
  readonly conditions: Expression[];
}

/**
 * Whether the routine itself gives reason to think that a plain send will not block for long. `loops` are those around
 * it. This errs towards yes: when the channel is known, the explorer still finds a send that does block.
 */
export function isExpectedToPass(send: Send, loops: readonly Label[], routine: Routine): boolean {
  const survey = surveyOf(routine);
  const isChannel = (other: Expression): boolean => sameReference(other, send.channel);
  return (
    // Puts back what it took, or made room first.
    survey.received.some(isChannel) ||
    // Takes a slot that a goroutine or a deferred call gives back.
    (isToken(send.value) && survey.receivedInClosures.some(isChannel)) ||
    survey.conditions.some((condition) => measures(condition, send.channel)) ||
    hasRoom(send.channel, loops, survey) ||
    isReply(send.channel, loops, routine, survey)
  );
}

function isToken(value: Expression): boolean {
  return value.kind === "constant" || (value.kind === "object" && value.fields.length === 0);
}

/** Made with a buffer for its one send, or with one whose size is computed for the job. */
function hasRoom(channel: Expression, loops: readonly Label[], survey: Survey): boolean {
  if (channel.kind !== "variable") return false;
  const { variable } = channel;
  const sentOnce = !variable.global && loops.at(-1) === survey.loopOf.get(variable);
  return (survey.values.get(variable) ?? [variable.initial]).some(
    (value) =>
      value?.kind === "channel" && (value.capacity.kind !== "constant" || (sentOnce && value.capacity.value !== 0)),
  );
}

/** The channel came with a request, whose sender waits for the answer or gave it a buffer. */
function isReply(channel: Expression, loops: readonly Label[], routine: Routine, survey: Survey): boolean {
  const seen = new Set<Variable>();
  const comesWithRequest = (expression: Expression, isPart: boolean): boolean => {
    const base = baseOf(expression);
    if (!base || seen.has(base)) return false;
    seen.add(base);
    if (survey.messages.has(base)) return true;
    const isPartOfBase = isPart || expression.kind !== "variable";
    if (routine.parameters.includes(base)) return isPartOfBase && loops.length === 0;
    return (survey.values.get(base) ?? []).some((value) => comesWithRequest(value, isPartOfBase));
  };
  return comesWithRequest(channel, false);
}

const surveys = new WeakMap<Routine, Survey>();

function surveyOf(routine: Routine): Survey {
  let survey = surveys.get(routine);
  if (!survey) {
    survey = {
      values: new Map(),
      messages: new Set(),
      loopOf: new Map(),
      received: receivedIn(routine.body),
      receivedInClosures: closuresIn(routine.body).flatMap((closure) => receivedIn(closure.body)),
      conditions: [],
    };
    record(routine.body, undefined, survey);
    surveys.set(routine, survey);
  }
  return survey;
}

function receivesOf(statement: Statement): Receive[] {
  const operations = statement.kind === "select" ? statement.cases.map((arm) => arm.operation) : [statement];
  return operations.filter((operation) => operation.kind === "receive");
}

function receivedIn(body: readonly Statement[]): Expression[] {
  const channels: Expression[] = [];
  walk(body, { statement: (statement) => channels.push(...receivesOf(statement).map(({ channel }) => channel)) });
  return channels;
}

function closuresIn(body: readonly Statement[]): Routine[] {
  const closures: Routine[] = [];
  walk(body, {
    expression(expression) {
      if (expression.kind !== "function" || !expression.routine.nested) return;
      closures.push(expression.routine, ...closuresIn(expression.routine.body));
    },
  });
  return closures;
}

function record(body: readonly Statement[], loop: Label | undefined, survey: Survey): void {
  const give = (variable: Variable, value: Expression): void => {
    const values = survey.values.get(variable);
    if (values) values.push(value);
    else survey.values.set(variable, [value]);
  };
  walk(body, {
    statement(statement) {
      for (const { value } of receivesOf(statement)) if (value) survey.messages.add(value);
      switch (statement.kind) {
        case "declare":
          if (loop) survey.loopOf.set(statement.variable, loop);
          if (statement.value) give(statement.variable, statement.value);
          return true;
        case "assign":
          if (statement.target.kind === "variable") give(statement.target.variable, statement.value);
          return true;
        case "if":
          survey.conditions.push(statement.condition);
          return true;
        case "loop":
        case "each":
          if (statement.kind === "loop" && statement.condition) survey.conditions.push(statement.condition);
          for (const block of blocksOf(statement)) record(block, statement.label, survey);
          return false;
        default:
          return true;
      }
    },
  });
}
