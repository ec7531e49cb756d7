import type { Library } from "../../typescript/libraries/library.js";
import {
  type CallNode,
  calleeName,
  callOf,
  closest,
  descendantsOf,
  isCall,
  isFunction,
  memberOf,
  nameOf,
  type Node,
  outcomeOf,
  ownNodesOf,
  unwrap,
  wrapped,
} from "../../typescript/source/tree.js";
import { reportsError } from "../../typescript/lower/catches.js";
import type { Unit } from "../../typescript/lower/unit.js";
import { usesOf } from "../../typescript/lower/usage.js";

/** A stage that the platform feeds and ends, like most transform streams. It is costly to follow and cannot go wrong. */
export function isPassive(unit: Unit, make: CallNode, { producerEnd }: Library): boolean {
  if (producerEnd === undefined || !isUsedByHooksAlone(unit, make, ["terminate"])) return false;
  return outcomeOf(make).parent?.type === "CallExpression" || !unit.members.has(producerEnd);
}

/** Whether the code around a stage reads what comes out of it, or gives its pipe options. Then its chunks matter. */
export function isReadNearby(unit: Unit, make: CallNode): boolean {
  const pipe = outcomeOf(make).parent;
  if (!isCall(pipe)) return false;
  const outputs = new Set(usesOf(unit, pipe));
  for (const output of outputs) {
    const member = memberOf(output);
    const next = member && nameOf(member) === "pipeThrough" ? callOf(member) : undefined;
    if (next) for (const use of usesOf(unit, next)) outputs.add(use);
    else if (member ?? wrapped(output).parent?.type === "ForOfStatement") return true;
  }
  return pipe.arguments.length > 1;
}

/** After a cancel its hooks can only throw, which is swallowed, and no `catch` in them takes that for a failure. */
export function isCancelProof(unit: Unit, make: CallNode): boolean {
  const mistakes = (node: Node): boolean => node.type === "CatchClause" && reportsError(unit, node);
  return make.arguments.length > 0 && isUsedByHooksAlone(unit, make) && !descendantsOf(make).some(mistakes);
}

/** Filled and closed by one synchronous function, which does nothing else with the channel. */
export function isPrefilled(unit: Unit, make: CallNode): boolean {
  const source = make.arguments[0] && unwrap(make.arguments[0]);
  const [hook, ...others] = source?.type === "ObjectExpression" ? source.properties : [];
  const fill = hook?.type === "Property" && others.length === 0 && nameOf(hook) === "start" ? hook.value : undefined;
  if (!isFunction(fill) || fill.async || fill.body.type !== "BlockStatement") return false;
  const binding = fill.params[0] && unit.names.bindingOf(fill.params[0]);
  const last = fill.body.body.at(-1);
  const operations = (binding ? unit.names.usesOf(binding) : []).map((use) => {
    const member = memberOf(use);
    const call = member && closest(use, isFunction) === fill ? callOf(member) : undefined;
    const wanted = call?.parent === last ? "close" : "send";
    return call && unit.imports.spellingsOf(call, wanted).length > 0 ? wanted : undefined;
  });
  const returnsEarly = ownNodesOf(fill).some((node) => node.type === "ReturnStatement");
  return operations.includes("close") && !operations.includes(undefined) && !returnsEarly;
}

/**
 * Only the hooks' own code uses the controller, so whatever it throws once the consumer has left is swallowed. It calls
 * none of the `excluded` methods.
 */
function isUsedByHooksAlone(unit: Unit, make: CallNode, excluded: readonly string[] = []): boolean {
  const [given] = make.arguments;
  const source = given && (unit.names.definitionOf(unwrap(given)) ?? unwrap(given));
  if (source?.type !== "ObjectExpression") return source === undefined || excluded.length > 0;
  return source.properties.every((property) => {
    const hook = property.type === "Property" ? unit.names.callableOf(property.value) : undefined;
    if (property.type !== "Property" || !isFunction(hook)) return excluded.length > 0;
    const name = nameOf(property);
    const parameter = name === "cancel" ? undefined : hook.params[name === "transform" ? 1 : 0];
    const binding = parameter && unit.names.bindingOf(parameter);
    if (!binding) return parameter === undefined;
    return unit.names.usesOf(binding).every((use) => {
      const member = memberOf(use);
      if (!runsWithin(unit, use, hook)) return false;
      if (!member) return excluded.length > 0 && isCall(use.parent);
      return memberOf(member) === undefined && !excluded.includes(nameOf(member) ?? "");
    });
  });
}

/** Whether code runs only while a hook does: it is the hook's own, or in helpers that are called there and do not wait. */
function runsWithin(unit: Unit, code: Node, hook: Node, seen = new Set<Node>()): boolean {
  const owner = closest(code, isFunction);
  if (owner === hook || (owner && seen.has(owner))) return true;
  if (!owner || owner.generator) return false;
  seen.add(owner);
  const holder = unit.names.holderOf(owner);
  return (holder ? unit.names.usesOf(holder) : [owner]).every((use) => {
    const call = callOf(use);
    const { parent } = wrapped(use);
    const isOver = call
      ? !owner.async || outcomeOf(call) !== wrapped(call)
      : !owner.async && isCall(parent) && calleeName(parent) === "forEach";
    return isOver && runsWithin(unit, use, hook, seen);
  });
}

/** Its hooks are empty, so whoever gets it is not meant to read it to its end. */
export function isPlaceholder(unit: Unit, make: CallNode): boolean {
  const source = make.arguments[0] && unwrap(make.arguments[0]);
  const isEmpty = (hook: Node): boolean => {
    const code = hook.type === "Property" ? hook.value : undefined;
    return (
      isFunction(code) && code.params.length === 0 && code.body.type === "BlockStatement" && code.body.body.length === 0
    );
  };
  const isWebSource = unit.imports.libraryMadeBy(make)?.global === true && source?.type === "ObjectExpression";
  return isWebSource && source.properties.length > 0 && source.properties.every(isEmpty);
}
