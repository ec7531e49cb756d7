// Which imports are followed: those that a stream of the importer flows into. Other code of the project stays unseen.
import {
  type CallNode,
  calleeName,
  closest,
  isCall,
  isClass,
  isFunction,
  nameOf,
  type Node,
  sourceOf,
  unwrap,
} from "../source/tree.js";
import { worksOnStream } from "./handed-out.js";
import { runtimeExportOf } from "./imported.js";
import { isIterated } from "./queues.js";
import type { Unit } from "./unit.js";

/** The callees and base classes that are given an end of a stream, or that make something to loop over. */
export function namesToFollow(unit: Unit, isFollowedItself: boolean): Node[] {
  const calls = unit.nodes.filter(isCall).filter((call) => !runtimeExportOf(unit, call.callee));
  const given = calls.filter(
    (call) => isIterated(unit, call) || call.arguments.some((each) => holdsStream(unit, each)),
  );
  const bases = given.flatMap(({ callee }) => {
    const made = callee.type === "Super" ? closest(callee, isClass) : unit.names.callableOf(callee);
    return (isClass(made) && made.superClass) || [];
  });
  const inherited = isFollowedItself ? unit.nodes.flatMap((node) => (isClass(node) && node.superClass) || []) : [];
  return [...given.map(({ callee }) => callee), ...bases, ...inherited];
}

function holdsStream(unit: Unit, argument: Node): boolean {
  const node = unwrap(argument);
  if (node.type !== "ObjectExpression") return isStreamEnd(unit, node);
  return node.properties.some((property) => property.type === "Property" && isStreamEnd(unit, unwrap(property.value)));
}

function isStreamEnd(unit: Unit, node: Node): boolean {
  const callable = unit.names.callableOf(node);
  if (callable) return isFunction(callable) && unit.imports.libraries.length > 0 && worksOnStream(unit, callable);
  const definition = unit.names.bindingOf(node)?.defs[0];
  if (definition?.type === "Parameter")
    return (
      unit.imports.channelTypeOf(definition.name) !== undefined ||
      isHookOfStream(unit, definition.node, definition.name)
    );
  const value = definition?.type === "Variable" ? definition.node.init : node;
  const call = value && sourceOf(value);
  return (
    (definition !== undefined && unit.imports.channelTypeOf(definition.name) !== undefined) ||
    (isCall(call) && givesStreamEnd(unit, call))
  );
}

/** Whether a parameter is the controller of a hook. */
function isHookOfStream(unit: Unit, hook: Node, parameter: Node): boolean {
  const property = hook.parent;
  if (!isFunction(hook) || property?.type !== "Property" || !unit.imports.libraryMadeBy(property.parent.parent))
    return false;
  return hook.params[nameOf(property) === "transform" ? 1 : 0] === parameter && nameOf(property) !== "cancel";
}

function givesStreamEnd(unit: Unit, call: CallNode): boolean {
  return unit.imports.libraryMadeBy(call) !== undefined || calleeName(call) === "getWriter" || isIterated(unit, call);
}
