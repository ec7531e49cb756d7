import type { Root } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import {
  calleeName,
  descendantsOf,
  encloses,
  isCall,
  isFunction,
  nameOf,
  type Node,
  receiverOf,
} from "../../typescript/source/tree.js";
import { evaluate, UNKNOWN } from "../../typescript/lower/build.js";
import type { EntryPoints } from "./entry-points.js";
import { asMember, ownerOf, type Runnable } from "./runnables.js";
import { performs, routineCalling } from "./unseen-callers.js";
import { lowerExpression } from "../../typescript/lower/expressions.js";
import { bind } from "../../typescript/lower/patterns.js";
import { callRuntime } from "../../typescript/lower/runtime.js";
import { contextOf, type Unit } from "../../typescript/lower/unit.js";
import { enterScope } from "../../typescript/lower/variables.js";

/** A set, map or array that outlives the calls that use it. */
interface Collection {
  readonly uses: readonly Node[];
  /** The module or function that declares it, with its initialiser. Absent for a field, which the constructor sets. */
  readonly declared?: { readonly scope: Node; readonly initial: Node };
}

/**
 * One function opens a stream and keeps its controller in a shared collection, and another sends to all that are in
 * it. Callers may use the second at any time, so also after the stream's consumer has left.
 */
export function broadcastRoots(unit: Unit, entryPoints: EntryPoints, maker: Runnable): Root[] {
  if (!isFunction(maker)) return [];
  const [opener] = entryPoints.leadingTo([maker]).filter(isFunction);
  const [collection] = descendantsOf(maker).flatMap((node) => {
    const receiver = isCall(node) && /^(?:add|set|push)$/.test(calleeName(node) ?? "") ? receiverOf(node) : undefined;
    return receiver ? (collectionNamed(unit, receiver) ?? []) : [];
  });
  if (!opener || !collection || (collection.declared && encloses(opener, collection.declared.scope))) return [];
  const { uses, declared } = collection;
  const senders = uses
    .map((use) => ownerOf(use))
    .filter((user) => isFunction(user) && !encloses(maker, user) && performs(unit, user, "send"));
  return entryPoints
    .leadingTo(senders)
    .filter(isFunction)
    .filter(
      (sender) =>
        !encloses(opener, sender) && !encloses(sender, opener) && asMember(sender)?.owner === asMember(opener)?.owner,
    )
    .map((sender) => ({
      // Only in a `main` root does a module's variable keep what is put in it.
      kind: declared?.scope.type === "Program" ? "main" : "function",
      routine: routineCalling(unit, entryPoints, [opener, sender], {
        before: () => (declared ? setUp(unit, declared.scope, declared.initial) : []),
        after: () => [evaluate(callRuntime(unit.siteOf(sender), "outside", "excuseWaiting"))],
      }),
    }));
}

function collectionNamed({ names, nodes }: Unit, name: Node): Collection | undefined {
  if (name.type === "MemberExpression" && name.object.type === "ThisExpression")
    return { uses: nodes.filter((each) => each.type === "MemberExpression" && nameOf(each) === nameOf(name)) };
  const [binding, initial] = [names.bindingOf(name), names.definitionOf(name)];
  if (!binding || (initial?.type !== "ArrayExpression" && initial?.type !== "NewExpression")) return undefined;
  return { uses: names.usesOf(binding), declared: { scope: binding.scope.block, initial } };
}

/** Gives the collection and the functions beside it their values, and leaves the scope's other variables unknown. */
function setUp(unit: Unit, scope: Node, collection: Node): Statement[] {
  const context = contextOf(unit, collection);
  const assignments = unit.names.declaredIn(scope).flatMap(({ identifiers: [name], defs: [definition] }) => {
    const value = name && unit.names.definitionOf(name);
    if (!name || definition?.type !== "Variable") return [];
    if (value && (value === collection || isFunction(value)))
      return bind(context, name, lowerExpression(context, value));
    return scope.type === "Program" ? [] : bind(context, name, UNKNOWN);
  });
  return [...enterScope(context, scope), ...assignments];
}
