import type { Expression } from "../model/expression.js";
import type { Routine, Variable } from "../model/program.js";
import type { Label, Receive, Statement } from "../model/statement.js";
import { blocksOf, walk } from "../model/walk.js";

/** What a routine does with its channels, wherever in its body. */
export interface Survey {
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

const surveys = new WeakMap<Routine, Survey>();

export function surveyOf(routine: Routine): Survey {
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

export function closuresIn(body: readonly Statement[]): Routine[] {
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
