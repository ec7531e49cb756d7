import { type Channel, isExposed } from "../facts/channels.js";
import type { DeclaredField, Location } from "../facts/flow-graph.js";
import { Facts } from "../facts/index.js";
import type { Field } from "../model/expression.js";
import type { Suspect } from "../model/finding.js";
import { cached } from "../model/maps.js";
import { type Routine, UNNAMED, type Variable } from "../model/program.js";
import type { Receive, Send, Statement } from "../model/statement.js";
import { blocksOf, walk } from "../model/walk.js";
import type { Intent } from "./inference.js";

/**
 * The first wait on each channel that the program only ever receives from, or never makes. It takes no run to see that
 * it never ends, so it is found in callbacks and in the methods of objects that no run follows.
 */
export function findUnservedWaits(facts: Facts, routines: readonly Routine[], intent: Intent): Suspect[] {
  const reported = new Set<Location>();
  const isFresh = new Map<Location, boolean>();
  return routines.flatMap((routine) =>
    facts.channels.operationsIn(routine).flatMap((operation): Suspect[] => {
      const { statement, select, site } = operation;
      if (select || !statement || statement.kind === "close" || (statement.kind === "receive" && statement.draining))
        return [];
      const { channel } = statement;
      const location =
        channel.kind === "field" || channel.kind === "variable" ? facts.flows.locationOf(channel) : undefined;
      if (
        !location ||
        reported.has(location) ||
        !cached(isFresh, location, () => isOnlyGivenNewChannels(facts, location))
      )
        return [];
      const sources = facts.channels.operatedBy(operation);
      const made = sources.find(({ kind }) => kind === "make");
      const isAtFault = made
        ? sources.every(isUnserved) &&
          !(
            isLastWord(statement, routine) &&
            intent.mayPark(routine, facts.calls.declarationOf(routine), channel.kind === "field")
          )
        : sources.length > 0 &&
          channel.kind === "field" &&
          isNeverMade(facts, location, channel) &&
          isUnconditional(statement, routine.body);
      if (!isAtFault) return [];
      reported.add(location);
      return [
        { kind: "deadlock", cause: made ? "structure" : "nil-channel", site, routine, related: made?.site ?? site },
      ];
    }),
  );
}

function isOnlyGivenNewChannels({ flows }: Facts, location: Variable | DeclaredField): boolean {
  if (isExposed(flows, location) || (!("kind" in location) && location.global)) return false;
  flows.flowsFrom(location);
  return flows.aliasesOf(location).every((alias) => !flows.assigned.has(alias));
}

function isUnserved({ kind, leaks, isContained, operations, locations }: Channel): boolean {
  const isReturned = [...locations].some((location) => "place" in location);
  return (
    kind === "nil" || (!leaks && !isContained && !isReturned && operations.every((each) => each.kind === "receive"))
  );
}

/** Nothing expects it to be nil, and no literal sets it without naming it. */
function isNeverMade({ flows, program }: Facts, location: Location, { owner }: Field): boolean {
  for (const declaration of program.declarations.mentioning(UNNAMED)) flows.readDeclaration(declaration);
  const isSet = flows.assigned.has(location);
  return owner !== undefined && !isSet && flows.flowsFrom(location).every(({ to }) => to !== "test");
}

/** A flag may guard a hook whose channel only tests make. */
function isUnconditional(wanted: Statement, body: readonly Statement[]): boolean {
  let found = false;
  walk(body, {
    statement(statement) {
      found ||= statement === wanted;
      return statement.kind !== "if";
    },
  });
  return found;
}

/** A bare receive, after which its block ends, returns or fails. */
function isLastWord(wait: Send | Receive, { body }: Routine): boolean {
  const endsWithIt = (block: readonly Statement[]): boolean => {
    const next = block[block.indexOf(wait) + 1]?.kind;
    return block.includes(wait) && (next === undefined || next === "return" || next === "throw" || next === "halt");
  };
  let found = endsWithIt(body);
  walk(body, { statement: (statement) => !(found ||= blocksOf(statement).some(endsWithIt)) });
  return found && wait.kind === "receive" && !wait.value;
}
