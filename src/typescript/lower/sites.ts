import type { Site } from "../../model/place.js";
import { OPERATIONS } from "../libraries/library.js";
import {
  type CallNode,
  calleeName,
  isCall,
  nameOf,
  type Node,
  outcomeOf,
  pathOf,
  receiverOf,
  sourceOf,
} from "../source/tree.js";
import { runtimeExportOf } from "./imported.js";
import { isIterated } from "./queues.js";
import type { Unit } from "./unit.js";
import { receiveUsage } from "./usage.js";

const MAX_SUBJECT_LENGTH = 40;

/** The site of a call, or of an `await` that may itself be a receive, with what messages and the explorer need. */
export function callSiteOf(unit: Unit, node: Node): Site {
  const site = unit.siteOf(node);
  if (unit.file.builtin) return site;
  if (!isCall(node)) return { ...site, ...subjectOf(unit, sourceOf(node)) };
  return { ...site, ...subjectOfCall(unit, node), ...receiveUsage(unit, node) };
}

function subjectOfCall(unit: Unit, call: CallNode): Pick<Site, "subject"> {
  if (unit.imports.libraryMadeBy(call) ?? isIterated(unit, call))
    return subjectOf(unit, storageOf(call) ?? call.callee);
  const spelled = unit.imports.spellingsOf(call, ...OPERATIONS).find(({ channel }) => channel);
  const [first] = call.arguments;
  // A pipe has two channels, so the one at fault goes by the name that it was made with.
  if (/^pipe/.test(calleeName(call) ?? "")) return {};
  const subject = spelled?.channel ?? (runtimeExportOf(unit, call.callee) ? first : receiverOf(call));
  return subject ? subjectOf(unit, subject) : {};
}

export function subjectOf(unit: Unit, expression: Node): Pick<Site, "subject"> {
  const node = sourceOf(expression);
  if (node.type === "Identifier") return { subject: node.name };
  const iterated = isCall(node) ? unit.imports.spellingsOf(node, "iterate")[0]?.channel : undefined;
  if (iterated?.type === "Identifier") return { subject: iterated.name };
  const text =
    node.type === "CallExpression"
      ? `${unit.textOf(node.callee)}(${node.arguments.length > 0 ? "…" : ""})`
      : (pathOf(node) ?? unit.textOf(node));
  const isName =
    node.type === "CallExpression" || node.type === "MemberExpression" || node.type === "PrivateIdentifier";
  return isName && text.length <= MAX_SUBJECT_LENGTH && !/\s/.test(text) ? { subject: text } : {};
}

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
