import type { Expression } from "../model/expression.js";
import type { Suspect } from "../model/finding.js";
import type { Routine } from "../model/program.js";
import { baseOf, mentions, sameReference } from "../model/references.js";
import type { Receive, Statement } from "../model/statement.js";
import { blocksOf, expressionsOf, operandsOf, walk } from "../model/walk.js";
import { closuresIn } from "./survey.js";

/** Cases that throw a value away and then receive another, as if the case had only tested for one. */
export function findDroppedReceives(routine: Routine): Suspect[] {
  const suspects: Suspect[] = [];
  walk(routine.body, {
    statement(statement) {
      if (statement.kind !== "select") return;
      for (const { operation, body } of statement.cases) {
        if (operation.kind !== "receive" || operation.value || operation.signal) continue;
        const again = receiveOfSameValue(body, operation.channel);
        if (!again || announcesValues(routine, operation.channel)) continue;
        suspects.push({ kind: "dropped-receive", site: operation.site, routine, related: again.site });
      }
    },
  });
  return suspects;
}

/** The first receive from the channel, if it keeps the value and nothing before it asks for a new one. */
function receiveOfSameValue(body: readonly Statement[], channel: Expression): Receive | undefined {
  const base = baseOf(channel);
  for (const event of eventsOf(body)) {
    switch (event.kind) {
      case "receive":
        if (sameReference(event.channel, channel)) return event.value ? event : undefined;
        break;
      case "assign":
        if (baseOf(event.target) === base && !isOtherField(event.target, channel)) return undefined;
        break;
      case "call":
        if (base && mentions(event, base) && !sameReference(event, channel)) return undefined;
        break;
      case "send":
      case "select":
      case "spawn":
      case "loop":
      case "each":
        return undefined;
      default:
        break;
    }
  }
  return undefined;
}

/** The sender sends nil to say that a value will follow, so the first receive is a signal. */
function announcesValues(routine: Routine, channel: Expression): boolean {
  return closuresIn(routine.body).some(({ body }) => {
    const [first, second] = body
      .filter((statement) => statement.kind === "send")
      .filter((send) => sameReference(send.channel, channel));
    return second !== undefined && first?.value.kind === "constant" && first.value.value === null;
  });
}

function isOtherField(target: Expression, channel: Expression): boolean {
  return target.kind === "field" && channel.kind === "field" && target.name !== channel.name;
}

/** Statements and expressions in the order in which they take effect. */
function* eventsOf(statements: readonly Statement[]): Generator<Statement | Expression> {
  for (const statement of statements) {
    for (const expression of expressionsOf(statement)) yield* eventsOfExpression(expression);
    yield statement;
    for (const block of blocksOf(statement)) yield* eventsOf(block);
  }
}

function* eventsOfExpression(expression: Expression): Generator<Statement | Expression> {
  if (expression.kind === "sequence") yield* eventsOf(expression.statements);
  for (const operand of operandsOf(expression)) yield* eventsOfExpression(operand);
  yield expression;
}
