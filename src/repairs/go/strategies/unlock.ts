/** For an operation that blocks under a lock which its partner needs. */
import { typeOfEntity, underlying } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import { Draft } from "../editing/draft.js";
import { effectfulCalls, mayJumpOut, readsIn } from "../reading/effects.js";
import type { Fault } from "../reading/fault.js";
import { mentionsAs, replacementsOf } from "../reading/mentions.js";
import { calleeOf, receiverOfCall } from "../reading/operations.js";
import {
  declarationOf,
  isParameter,
  isSame,
  libraryTypeOf,
  type Reference,
  spellAt,
  typeOfReference,
} from "../reading/reference.js";
import type { Repairs } from "../suggestions.js";

/**
 * Unlocks before the operation. From there on the function may use nothing that the lock could guard: only local
 * values, and channels and wait groups in fields that are never replaced. The lock may also be what orders several
 * sends, or keeps a close away from them, so that moving a send is a choice at best.
 */
export function* unlockFirst({ at, cause, names }: Fault): Repairs {
  if (cause !== "partner-waits") return;
  const isSend = at.cursor.as("SendStmt") !== undefined;
  if (isSend && at.channel && mentionsAs(at.channel, "close").length > 0) return;
  for (const wait of at.cursor.statements) {
    for (const method of ["Unlock", "RUnlock"]) {
      const deferred = wait.earlier.find((statement) => statement.as("DeferStmt") && receiverOfCall(statement, method));
      const unlock =
        deferred ?? wait.later.find((statement) => statement.as("ExprStmt") && receiverOfCall(statement, method));
      const lock = unlock && receiverOfCall(unlock, method);
      const name = spellAt(lock, wait);
      if (!unlock || !lock || !name || (deferred && wait.statements.length > 1)) continue;
      const released = [wait, ...wait.later.filter(({ node }) => deferred ?? node.end <= unlock.node.start)];
      if (
        !released.every((statement) => needsNoLock(statement, lock, at.channel)) ||
        (!deferred && released.some(mayJumpOut))
      )
        continue;

      const draft = new Draft(wait);
      const between = deferred?.later.filter(({ node }) => node.end <= wait.node.start) ?? [];
      // Another deferred call would no longer run under the lock.
      if (between.some((statement) => statement.findOwn("DeferStmt").length > 0)) continue;
      for (const exit of between.flatMap((statement) => statement.findOwn("ReturnStmt"))) {
        if (needsNoLock(exit, lock, undefined)) draft.insertBefore(exit, `${name}.${method}()`);
        else draft.abandon();
      }
      draft.remove(unlock);
      draft.insertBefore(wait, `${name}.${method}()`);
      const carriesData = isSend && readsIn(at.cursor).length > 1;
      yield* draft.finish(carriesData ? "unlockFirstChoice" : "unlockFirst", { ...names, lock: name });
    }
  }
}

function needsNoLock(statement: Cursor, lock: Reference, channel: Reference | undefined): boolean {
  const isSafe = (read: Reference): boolean => {
    const { variable, fields } = read;
    const isSynchronised = underlying(typeOfReference(read)).kind === "channel";
    if (isSynchronised || isSame(read, channel))
      return replacementsOf(read).length === 0 || (variable.local && fields.length === 0);
    const owner = { variable, fields: fields.slice(0, -1) };
    if (fields.length > 0 && libraryTypeOf(owner) === "sync.WaitGroup") return true;
    if (
      variable === lock.variable ||
      !variable.local ||
      declarationOf(variable).function?.node !== statement.function?.node
    )
      return false;
    // A local map, slice or pointer may be the guarded one under another name.
    return isParameter(variable) || ["basic", "interface"].includes(underlying(typeOfEntity(variable)).kind);
  };
  return readsIn(statement).every(isSafe) && effectfulCalls(statement).every((call) => !calleeOf(call));
}
