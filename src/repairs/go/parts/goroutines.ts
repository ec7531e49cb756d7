import { type Cursor, distinct } from "../editing/cursor.js";
import type { Draft } from "../editing/draft.js";
import type { Fault, Participant } from "../reading/fault.js";
import { loopsAround } from "../reading/loops.js";
import { callOf, receiverOfCall, statementOfCall } from "../reading/operations.js";
import { declarationOf, isSame, libraryTypeOf, outward, type Reference, referenceOf } from "../reading/reference.js";
import { runFirst } from "./wrapper.js";

/** The wait group that counts a participant's goroutine, as it is called where the goroutine is started. */
export function waitGroupOf({ outermost, spawn }: Participant): Reference | undefined {
  if (!spawn) return undefined;
  const fn = outermost.cursor.function;
  const dones = fn?.findOwn("DeferStmt", "ExprStmt").flatMap((statement) => receiverOfCall(statement, "Done") ?? []);
  return spawn.cursor.as("GoStmt") ? outward(dones?.[0], fn, callOf(spawn.cursor)) : receiverOfCall(spawn.cursor, "Go");
}

/**
 * Whether another goroutine can wait for a group from some statement on, and change nothing. It must not meet a later
 * `Add`, and the `Wait` of an errgroup cancels the group's context, which the reader may still be using.
 */
export function mayWaitBeside(group: Reference | undefined, from: Cursor): boolean {
  if (!group) return false;
  const { origin } = group.variable;
  const hasContext = group.fields.length > 0 || origin?.kind === "result" || origin?.kind === "parameter";
  if (libraryTypeOf(group) !== "sync.WaitGroup" && (libraryTypeOf(group) !== "errgroup.Group" || hasContext))
    return false;
  const repeating = loopsAround(from).findLast((loop) => !loop.contains(declarationOf(group.variable)));
  const later = from.statements.flatMap((statement) => statement.later);
  return ![...(repeating ? [repeating] : []), ...later].some((statement) => addsTo(group, statement));
}

function addsTo(group: Reference, code: Cursor): boolean {
  return code.find("CallExpr").some((call) => {
    const isGiven = call.node.args.some((argument) => isSame(referenceOf(call, argument), group));
    return isGiven || ["Add", "Go", "TryGo"].some((method) => isSame(receiverOfCall(call, method), group));
  });
}

/** Counts goroutines in a new wait group, declared before a statement, and gives its name. */
export function countIn(
  draft: Draft,
  before: Cursor,
  spawns: readonly Cursor[],
  then?: (group: string) => string,
): string {
  const group = draft.freshName(before, "wg", "senders");
  draft.insertBefore(before, `var ${group} ${draft.qualify(before, "sync", "WaitGroup")}${then?.(group) ?? ""}`);
  for (const spawn of distinct(spawns)) {
    const go = spawn.as("GoStmt");
    const literal =
      receiverOfCall(spawn, "Go") && spawn.find("FuncLit").find(({ parent }) => parent?.node === spawn.node);
    const statement = go ?? statementOfCall(spawn)?.as("ExprStmt");
    if (statement) draft.insertBefore(statement, `${group}.Add(1)`);
    if (go) runFirst(draft, go, () => `defer ${group}.Done()`);
    else if (literal && statement) draft.prepend(literal, `defer ${group}.Done()`);
    else draft.abandon();
  }
  return group;
}

/** Consecutive statements of one block. */
export interface StatementRange {
  readonly first: Cursor;
  readonly last: Cursor;
}

/**
 * The ranges that cover some places of one function and run once for each channel made, outermost first.
 * Code after one of them runs after all the places.
 */
export function rangesOver(places: readonly Cursor[], made: Fault["made"]): StatementRange[] {
  const [place] = places;
  if (!place || places.some((other) => other.function?.node !== place.function?.node)) return [];
  return place.statements.toReversed().flatMap((statement) => {
    const block = statement.parent;
    if (!block || !places.every((other) => block.contains(other))) return [];
    const holders = block.body.filter((item) => places.some((other) => item.contains(other)));
    const [first, last] = [holders[0], holders.at(-1)];
    return first && last && !repeats(statement, made) && !(made && first.contains(made)) ? [{ first, last }] : [];
  });
}

/** Where some participants were started, and whether they can be more than one goroutine for each channel made. */
export function goroutinesOf(
  participants: readonly Participant[],
  made: Fault["made"],
): { spawns: Cursor[]; several: boolean } {
  const spawns = distinct(participants.map(({ spawn }) => spawn?.cursor));
  const tasks = new Set(participants.map(({ task }) => task));
  return { spawns, several: tasks.size > 1 || spawns.some((spawn) => repeats(spawn, made)) };
}

/** Whether a place can run more than once in its function for each channel made. */
function repeats(place: Cursor, made: Fault["made"]): boolean {
  return loopsAround(place).some((loop) => !made || !loop.contains(made));
}
