import type { Library, Operation } from "../../libraries/library.js";
import type { SpelledCall } from "../../libraries/imports.js";
import { type CallNode, callOf, closest, isClass, isFunction, nameOf, type Node, sourceOf } from "../../source/tree.js";
import type { Unit } from "../unit.js";

/** How many calls a parameter is followed back through. */
const MAX_HOPS = 3;

/** The operation that a call surely is. A method's name is not enough: its receiver must be known to be a channel. */
export function operationOf(unit: Unit, call: CallNode, ...operations: Operation[]): SpelledCall | undefined {
  return unit.imports
    .spellingsOf(call, ...operations)
    .find(
      ({ library, pattern, channel }) =>
        channel && (!pattern.isMethod || libraryOf(unit, channel, MAX_HOPS) === library),
    );
}

function libraryOf(unit: Unit, expression: Node, hops: number): Library | undefined {
  const node = sourceOf(expression);
  const known = unit.imports.libraryMadeBy(node) ?? unit.imports.channelTypeOf(node)?.library;
  if (known ?? hops === 0) return known;
  for (const source of sourcesOf(unit, node)) {
    const library = libraryOf(unit, source, hops - 1);
    if (library) return library;
  }
  return undefined;
}

/** The declarations and values that say what a variable, a parameter or a field holds. */
function sourcesOf({ names }: Unit, node: Node): Node[] {
  if (node.type === "MemberExpression" && node.object.type === "ThisExpression") {
    return (closest(node, isClass)?.body.body ?? []).flatMap((member): Node[] => {
      if (member.type === "PropertyDefinition") return nameOf(member) === nameOf(node) ? [member.value ?? member] : [];
      const parameters = member.type === "MethodDefinition" ? member.value.params : [];
      return parameters.filter(
        (each) => "parameter" in each && "name" in each.parameter && each.parameter.name === nameOf(node),
      );
    });
  }
  const definition = names.bindingOf(node)?.defs[0];
  if (definition?.type !== "Parameter" || !isFunction(definition.node)) return [names.definitionOf(node) ?? []].flat();
  const position = definition.node.params.findIndex((parameter) => parameter === definition.name);
  const holder = names.holderOf(definition.node);
  const given = (holder ? names.usesOf(holder) : []).flatMap((use) => callOf(use)?.arguments[position] ?? []);
  return [definition.name, ...given];
}
