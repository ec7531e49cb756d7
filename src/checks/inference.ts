import type { Channel } from "../facts/channels.js";
import type { Operation } from "../facts/flow-graph.js";
import type { Facts } from "../facts/index.js";
import type { Way } from "../facts/ways.js";
import type { Expression } from "../model/expression.js";
import type { Cause, FindingKind, Inferred, Party } from "../model/finding.js";
import type { Site } from "../model/place.js";
import type { Routine, Variable } from "../model/program.js";
import { baseOf, someExpression } from "../model/references.js";
import { outward, type Position, positionIn } from "../facts/positions.js";
import type { Statement } from "../model/statement.js";
import { walk } from "../model/walk.js";
import { surveyOf } from "./survey.js";

/** What the shape of the code cannot tell. */
export interface Intent {
  /** A wait here with nothing left to do after it may be meant to last, as in `main` or in a fake that hangs. */
  mayPark(routine: Routine, declaration: Routine, isOnField: boolean): boolean;
  /** The process ends when it returns. */
  isMain(routine: Routine): boolean;
  /** Callers feel free to call it twice, as with a deferred and an explicit `Close`. */
  isCloser(routine: Routine): boolean;
}

/** Looks at all that a program does with one channel. */
export type ChannelCheck = (channel: Channel, facts: Facts, intent: Intent) => Inference[];

/** A fault that follows from the facts about a channel, with no run to show it. */
export interface Inference {
  readonly kind: FindingKind;
  readonly cause: Cause;
  readonly at: Way;
  readonly other?: Way | undefined;
  /** Where the other task is, when that is not at its operation. */
  readonly otherSite?: Site;
  /** It needs no caller to do anything unusual. */
  readonly certain: boolean;
  readonly needsLongInput?: boolean;
  /** What happens, in order. A step is at the way's operation, unless it names a place. */
  readonly story: readonly (readonly [way: Way, action: string, place?: Site])[];
}

export function operationsOf({ operations }: Channel, kind: Operation["kind"]): Operation[] {
  return operations.filter((each) => each.kind === kind);
}

/** A send or a receive with no other case and no default. */
export function isPlain({ select }: Operation): boolean {
  return !select || (select.cases.length === 1 && !select.default);
}

/** `undefined` when it is computed. */
export function capacityOf({ capacity }: Channel): number | undefined {
  return capacity?.kind === "constant" && typeof capacity.value === "number" ? capacity.value : undefined;
}

/** The `return`s among some statements that follow a failed call. An error in `message` does not count. */
export function returnsOnFailure(routine: Routine, statements: readonly Statement[], message?: Variable): Position[] {
  const isFailure = (part: Expression): boolean =>
    part.kind === "primitive" &&
    part.operator === "failed" &&
    part.operands.every((each) => !message || baseOf(each) !== message);
  const isOnFailure = ({ outer, block }: Position): boolean =>
    outer?.statement.kind === "if" &&
    block === outer.statement.then &&
    someExpression(outer.statement.condition, isFailure);
  const exits: Position[] = [];
  walk(statements, {
    statement(statement) {
      const exit = statement.kind === "return" ? positionIn(routine, statement) : undefined;
      if (exit && outward(exit).some(isOnFailure)) exits.push(exit);
    },
  });
  return exits;
}

/** A buffer that is sized by the input may have room for all of it. */
export function isSizedForJob({ capacity, routine }: Channel): boolean {
  const { values } = surveyOf(routine);
  const isLength = (part: Expression): boolean =>
    (part.kind === "primitive" && part.operator === "length") ||
    (part.kind === "variable" &&
      values.get(part.variable)?.some((each) => each.kind === "primitive" && each.operator === "length") === true);
  return capacity !== undefined && someExpression(capacity, isLength);
}

export function findingOf(
  facts: Facts,
  channel: Channel,
  { kind, cause, at, other, otherSite, certain, needsLongInput, story }: Inference,
): Inferred {
  // A repair has to suit all who use the channel, and not only those in the story.
  const users = channel.operations.flatMap((operation) => facts.waysTo(operation));
  const ways = [...new Set([...story.map(([way]) => way), at, other ?? at, ...users])];
  const tasks = ways.map(({ top, start }) => start?.call ?? top);
  const taskOf = (way: Way): number => tasks.indexOf(way.start?.call ?? way.top) + 1;
  const partyOf = (way: Way): Party => ({
    site: way.operation.site,
    routine: way.operation.routine,
    calls: way.legs.toReversed().flatMap(({ call }) => call?.site ?? []),
    spawn: way.origin === "spawn" ? way.start?.call?.site : undefined,
    task: taskOf(way),
  });
  const parties = (role: Operation["kind"]): Party[] =>
    ways.filter(({ operation }) => operation.kind === role).map(partyOf);
  const reading = {
    kind,
    cause,
    at: partyOf(at),
    other: other && { ...partyOf(other), site: otherSite ?? other.operation.site },
  };
  return {
    readings: [reading],
    certain,
    needsLongInput,
    channel: {
      name: at.operation.site.subject ?? channel.site.subject ?? "the channel",
      made: channel.site,
      capacity: capacityOf(channel),
      senders: parties("send"),
      receivers: parties("receive"),
      closers: parties("close"),
    },
    witness: () =>
      story.map(([way, action, place = way.operation.site]) => ({
        task: taskOf(way),
        taskName: way.top.name ?? (way.origin === "spawn" ? "goroutine" : "callback"),
        place,
        action,
      })),
  };
}
