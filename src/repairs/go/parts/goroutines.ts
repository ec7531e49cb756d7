import type { GoStmt } from "../../../go/syntax/ast.js";
import { unparen } from "../../../go/syntax/walk.js";
import type { VariableEntity } from "../../../go/types/index.js";
import { type Draft, runLiteral } from "../editing/draft.js";
import { distinct, type Cursor } from "../editing/cursor.js";
import { callOf, receiverOfCall, receivesIn } from "../reading/operations.js";
import { declarationOf, outward, type Reference } from "../reading/reference.js";
import { loopsAround } from "../reading/loops.js";
import type { Participant, Fault } from "../reading/fault.js";

/** From this version of Go, each turn of a loop has its own copy of the loop's variables. */
const PER_TURN_LOOP_VARIABLES = 22;

/** Makes a statement the first that a goroutine runs, in a wrapper unless the goroutine is a function literal. */
export function runFirst(draft: Draft, go: Cursor<GoStmt>, code: string): void {
  const literal = go.locate(unparen(go.node.call.fun)).as("FuncLit");
  if (literal) {
    draft.prepend(literal, code);
    return;
  }
  // Inside a wrapper the arguments are evaluated later, when they may have changed.
  const call = go.locate(go.node.call);
  const changing = [...variablesIn(call)].filter((variable) => changesAfter(go, variable));
  const copies = changing.map(({ name }) => `${name} := ${name}\n`);
  if (receivesIn(call).length > 0 || changing.some((variable) => !canBeCopied(go, variable))) draft.abandon();
  draft.wrap(go, (comment) => copies.join("") + runLiteral("go", code, draft.codeOf(call) + comment));
}

function variablesIn(cursor: Cursor): Set<VariableEntity> {
  const entities = cursor.find("Ident").map(({ node, scope }) => scope.entityOf(node));
  return new Set(entities.filter((entity) => entity?.kind === "variable").filter(({ local }) => local));
}

function isLoopVariable(go: Cursor, { ident }: VariableEntity): boolean {
  return loopsAround(go).some(({ node }) => node.start < ident.start && ident.end < node.body.start);
}

function changesAfter(go: Cursor, variable: VariableEntity): boolean {
  if (isLoopVariable(go, variable)) return (go.scope.pkg.source.goVersion ?? 0) < PER_TURN_LOOP_VARIABLES;
  const repeating = loopsAround(go).findLast((loop) => !loop.contains(declarationOf(variable)));
  return variable.usage.writes.some(({ target }) => target.start > (repeating ?? go).node.start);
}

/** `v := v` hides the variable from the rest of the block, which must therefore not assign it. */
function canBeCopied(go: Cursor, variable: VariableEntity): boolean {
  const blockEnd = go.parent?.node.end ?? 0;
  const isAssignedLater = variable.usage.writes.some(
    ({ target }) => go.node.start < target.start && target.end < blockEnd,
  );
  return !isAssignedLater && go.parent?.node !== declarationOf(variable).statement?.parent?.node;
}

/** The wait group that counts a participant's goroutine, as it is called where the goroutine is started. */
export function waitGroupOf({ outermost, spawn }: Participant): Reference | undefined {
  if (!spawn) return undefined;
  const fn = outermost.cursor.function;
  const dones = fn?.findOwn("DeferStmt", "ExprStmt").flatMap((statement) => receiverOfCall(statement, "Done") ?? []);
  return spawn.cursor.as("GoStmt") ? outward(dones?.[0], fn, callOf(spawn.cursor)) : receiverOfCall(spawn.cursor, "Go");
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
    if (!go) draft.abandon();
    else {
      draft.insertBefore(go, `${group}.Add(1)`);
      runFirst(draft, go, `defer ${group}.Done()`);
    }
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
