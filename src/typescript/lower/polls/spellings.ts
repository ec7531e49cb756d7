import { parseSpelling } from "../../libraries/spelling.js";
import type { Library, SelectSpellings } from "../../libraries/library.js";
import {
  type CallNode,
  calleeName,
  isCall,
  nameOf,
  type Node,
  outcomeOf,
  propertyIn,
  receiverOf,
  sourceOf,
  unwrap,
} from "../../source/tree.js";
import type { Unit } from "../unit.js";
import { partsOf, usesOf } from "../usage.js";
import { operationOf } from "./channels.js";

/** The case that was chosen, by position. */
export type Outcome = number | "default";

/** JavaScript's spellings of a `select`: a library's own, an operation that does not wait, or a test of a signal. */
export interface Poll {
  readonly kind: "select" | "attempt" | "signal";
  readonly node: Node;
  /** The channel that each case receives from; `undefined` for a send. */
  readonly cases: readonly (Node | undefined)[];
  readonly hasDefault: boolean;
  /** The expressions that tell which case was chosen. */
  readonly subjects: readonly Node[];
  /** The places that read what was received. */
  readonly values: readonly Node[];
}

export function pollAt(unit: Unit, node: Node): Poll | undefined {
  const isSignal =
    node.type === "MemberExpression"
      ? nameOf(node) === "aborted"
      : isCall(node) && calleeName(node) === "throwIfAborted";
  if (isSignal)
    return { kind: "signal", node, cases: [signalIn(node)], hasDefault: true, subjects: [node], values: [] };
  if (!isCall(node)) return undefined;
  for (const library of unit.imports.libraries) {
    const select = library.select && selectAt(unit, node, library, library.select);
    if (select) return select;
  }
  const receive = operationOf(unit, node, "tryReceive");
  if (!receive && !operationOf(unit, node, "trySend")) return undefined;
  const subjects = usesOf(unit, outcomeOf(node));
  const values = subjects.filter(
    (use) => !/^(?:If|While|DoWhile)Statement$|^(?:Unary|Binary)Expression$/.test(use.parent?.type ?? ""),
  );
  return { kind: "attempt", node, cases: [receive?.channel], hasDefault: true, subjects, values };
}

function signalIn(test: Node): Node {
  const member = isCall(test) ? unwrap(test.callee) : test;
  return member.type === "MemberExpression" ? member.object : member;
}

function selectAt(unit: Unit, call: CallNode, library: Library, spellings: SelectSpellings): Poll | undefined {
  const lastName = (spelling: string | undefined): string | undefined =>
    parseSpelling(spelling?.replace(/\(.*/, "()") ?? "")?.path.at(-1);
  const calls = (node: Node | undefined, spelling: string | undefined): node is CallNode =>
    isCall(node) &&
    unit.imports
      .libraryNamesOf(node.callee)
      .some((each) => each.library === library && each.path.at(-1) === lastName(spelling));
  const definitionOf = (node: Node | undefined): Node | undefined =>
    node && (unit.names.definitionOf(unwrap(node)) ?? unwrap(node));

  const isPoll = spellings.poll !== undefined && calleeName(call) === lastName(spellings.poll);
  if (spellings.make && !isPoll && calleeName(call) !== lastName(spellings.wait)) return undefined;
  const made = spellings.make ? definitionOf(receiverOf(call)) : call;
  if (!calls(made, spellings.make ?? spellings.wait)) return undefined;
  const list = definitionOf(made.arguments[0]);
  if (list?.type !== "ArrayExpression" || list.elements.some((each) => each?.type === "SpreadElement"))
    return undefined;
  const cases = list.elements.map((element) => {
    if (!spellings.receiveCase) return element && element.type !== "ArrayExpression" ? element : undefined;
    const written = definitionOf(element ?? undefined);
    return calls(written, spellings.receiveCase) ? written.arguments[0] : undefined;
  });

  const outcome = outcomeOf(call);
  const partIn = (spelling: string): string | undefined => /^result\.(\w+)/.exec(spelling)?.[1];
  const [chosenPart, valuePart] = [partIn(spellings.chose), partIn(spellings.received)];
  const readsValue = (node: Node): boolean =>
    isCall(node) && calleeName(node) === lastName(spellings.received) && definitionOf(receiverOf(node)) === made;
  const options = call.arguments[1];
  const fallback =
    options && spellings.defaultOption !== undefined
      ? propertyIn(sourceOf(options), spellings.defaultOption)
      : undefined;
  return {
    kind: "select",
    node: call,
    cases,
    hasDefault: isPoll || (fallback !== undefined && (fallback.type !== "Literal" || Boolean(fallback.value))),
    subjects: chosenPart === undefined ? usesOf(unit, outcome) : partsOf(unit, outcome, chosenPart),
    values: valuePart === undefined ? unit.nodes.filter(readsValue) : partsOf(unit, outcome, valuePart),
  };
}
