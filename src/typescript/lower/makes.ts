import type { Library } from "../libraries/library.js";
import {
  type CallNode,
  callOf,
  closest,
  isFunction,
  memberOf,
  nameOf,
  type Node,
  outcomeOf,
  ownNodesOf,
  unwrap,
} from "../source/tree.js";
import type { Unit } from "./unit.js";

/** Where a new channel is kept: `jobs` in `const jobs = chan()`, `readable` in `const { readable, writable } = ...`. */
export function storageOf(make: CallNode): Node | undefined {
  const { parent } = outcomeOf(make);
  if (parent?.type === "AssignmentExpression") return parent.left;
  if (parent?.type === "PropertyDefinition" || parent?.type === "Property") return parent.key;
  if (parent?.type !== "VariableDeclarator") return undefined;
  if (parent.id.type !== "ObjectPattern") return parent.id;
  const properties = parent.id.properties.filter((property) => property.type === "Property");
  return (properties.find((property) => nameOf(property) === "readable") ?? properties[0])?.value;
}

/** A stage that the platform feeds and ends, like most transform streams. It is costly to follow and cannot go wrong. */
export function isPassive(unit: Unit, make: CallNode, { driven }: Library): boolean {
  if (!driven || driven.byHooks.test(unit.textOf(make))) return false;
  return outcomeOf(make).parent?.type === "CallExpression" || !unit.file.text.includes(driven.through);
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

/** Only the hooks' own code uses the channel, so whatever it throws once the consumer has left is swallowed. */
export function isUsedByHooksAlone(unit: Unit, make: CallNode): boolean {
  const source = make.arguments[0] && unwrap(make.arguments[0]);
  if (source?.type !== "ObjectExpression") return false;
  return source.properties.every((property) => {
    if (property.type !== "Property" || !isFunction(property.value)) return false;
    const hook = property.value;
    const [parameter] = nameOf(property) === "cancel" ? [] : hook.params;
    const binding = parameter && unit.names.bindingOf(parameter);
    if (!binding) return parameter === undefined;
    return unit.names.usesOf(binding).every((use) => {
      const member = memberOf(use);
      return member !== undefined && closest(use, isFunction) === hook && memberOf(member) === undefined;
    });
  });
}
