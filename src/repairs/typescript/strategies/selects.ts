import { parseSpelling, type SelectSpellings } from "../../../typescript/libraries/index.js";
import {
  type Call,
  canAwait,
  holderOf,
  is,
  isCall,
  isExit,
  isLoop,
  isWithin,
  keyName,
  leadersOf,
  localLineage,
  type Node,
  type NodeOf,
  ownerOf,
  precedes,
  receiverOf,
  siblingsOf,
  soleStepOf,
  stepOf,
  stepsOf,
  withoutCasts,
  wrapped,
} from "../../../typescript/source/syntax.js";
import type { Channel } from "../channel.js";
import { exportedName } from "../editing/imports.js";
import { block } from "../editing/layout.js";
import type { Source } from "../editing/source.js";
import { isPure } from "../effects.js";
import { type Candidates, type Fault, Proposal } from "../proposal.js";

/** One run of a select, as the code writes it. */
interface Select {
  readonly spellings: SelectSpellings;
  readonly cases: NodeOf<"ArrayExpression">;
  /** The call that waits or polls. */
  readonly call: Call;
  /** The object that holds the cases, in libraries that have one. */
  readonly object: Node | undefined;
}

/** The last select of the function that starts no later than the node. */
function selectBefore({ source, library: { select: spellings } }: Channel, node: Node): Select | undefined {
  const candidates = source.calls.filter((call) => ownerOf(call) === ownerOf(node) && !precedes(node, call));
  return spellings && candidates.flatMap((call) => selectRunBy(source, spellings, call) ?? []).at(-1);
}

function selectRunBy(source: Source, spellings: SelectSpellings, call: Call): Select | undefined {
  const object = spellings.make === undefined ? undefined : receiverOf(call);
  // The object's other methods take one of its cases.
  if (object && call.arguments.some((argument) => source.text(argument).includes("cases"))) return undefined;
  const made = object ? (source.names.definitionOf(object) ?? object) : call;
  const maker = parseSpelling(spellings.make ?? spellings.wait)?.path.at(-1);
  if (!is(made, "CallExpression", "NewExpression") || exportedName(source, made.callee) !== maker) return undefined;
  const [cases] = made.arguments;
  return is(cases, "ArrayExpression") ? { spellings, cases, call, object } : undefined;
}

/** The channel that a case receives from. */
function channelOf(item: Node): Node {
  return isCall(item) && item.arguments.length === 1 && item.arguments[0] ? item.arguments[0] : item;
}

/** Turns a select that gives up at once into one that waits. */
function makeWait(proposal: Proposal, { spellings, call, object }: Select): void {
  const [cases, options] = call.arguments;
  if (object) {
    if (!canAwait(call)) proposal.decline();
    // The object stays in place, since its cases may be changing too.
    const [before = "", after = ""] = spellings.wait.split("select");
    proposal.prefix(call, before);
    proposal.replace([object.range[1], call.range[1]], after);
  } else if (cases && is(options, "ObjectExpression")) {
    const kept = options.properties.filter((option) => !is(option, "Property") || keyName(option.key) !== "default");
    const rest = kept.length > 0 ? `, { ${kept.map((option) => proposal.copy(option)).join(", ")} }` : "";
    proposal.replace([cases.range[1], options.range[1]], rest);
  } else proposal.decline();
}

/** The comparison by which the code tells that no case was ready. */
function defaultTestOf({ source }: Channel, around: readonly Node[]): NodeOf<"BinaryExpression"> | undefined {
  return around
    .flatMap((outer) => (is(outer, "IfStatement") ? [outer.test] : []))
    .filter((test) => is(test, "BinaryExpression"))
    .find((test) => /(?:^undefined|DEFAULT)$/.test(source.text(test.right)));
}

/** Makes a send in the default branch a case, so that the select waits for it and for the done channel together. */
export function* sendInSelect(fault: Fault): Candidates {
  const { channel, at } = fault;
  const select = selectBefore(channel, at);
  const step = soleStepOf(at);
  const lastCase = select?.cases.elements.at(-1);
  if (!select || !step || !lastCase || fault.reading.kind !== "blocking-default") return;
  // What the branch does before the send would come after it.
  const earlier = leadersOf(step).filter((sibling) => precedes(select.call, sibling));
  if (earlier.some((sibling) => !is(sibling, "IfStatement") || !isExit(stepsOf(sibling.consequent).at(-1)))) return;
  // The value of a case is computed whichever case is taken, unless the library takes a function for it.
  const isLazy = select.spellings.sendCase.includes("=> value");
  if (!isLazy && isCall(at) && !at.arguments.every((argument) => isPure(channel.source, argument))) return;
  const proposal = new Proposal(fault);
  const send = sendCaseOf(fault, proposal, select, select.cases);
  proposal.appendItem(lastCase, send.text);
  makeWait(proposal, select);
  const test = defaultTestOf(channel, [...localLineage(step), ...earlier]);
  if (test) proposal.replace(test.right, select.object ? String(select.cases.elements.length) : send.channel);
  if (siblingsOf(step).length > 1) proposal.remove(step);
  else if (is(step.parent, "SwitchCase")) proposal.replace(step, "break;");
  else proposal.replace(step, is(step.parent, "BlockStatement") ? "// The value was sent." : "{}");
  yield proposal.finish("sendInSelect");
}

function sendCaseOf(
  { channel, at }: Fault,
  proposal: Proposal,
  select: Select,
  place: Node,
): { text: string; channel: string } {
  const use = channel.useAt(at);
  const value = use?.call.arguments[use.pattern.arguments.indexOf("value")];
  const isMovable =
    use &&
    value &&
    [use.handle, value].every((part) => channel.source.isVisible(part, place) && !channel.source.pauses(part));
  if (!isMovable) return { text: proposal.decline(), channel: "" };
  const isArrowBody = select.spellings.sendCase.includes("=> value") && is(value, "ObjectExpression");
  const words = {
    ch: proposal.copy(use.handle),
    value: isArrowBody ? `(${proposal.copy(value)})` : proposal.copy(value),
  };
  return { text: proposal.fill(select.spellings.sendCase, words, at), channel: words.ch };
}

/** Wraps a send in a select of its own, which leaves as the outer one does when the done case is ready. */
export function* sendWithDone(fault: Fault): Candidates {
  const { channel, at } = fault;
  const select = selectBefore(channel, at);
  const step = soleStepOf(at);
  const done = select && doneBranchOf(channel, select);
  if (!select || !step || !done?.steps.every((each) => channel.source.isVisible(each, step))) return;
  const { spellings } = select;
  const proposal = new Proposal(fault);
  const name = proposal.copy(channelOf(done.item));
  const cases = `[${proposal.copy(done.item)}, ${sendCaseOf(fault, proposal, select, step).text}]`;
  const wait = proposal.fill(
    spellings.wait,
    { cases, select: spellings.make ? proposal.fill(spellings.make, { cases }, at) : "" },
    at,
  );
  // What a `yield` gives has no type of its own.
  const type = holderTypeOf(channel, select);
  const outcome = type ? `(${wait}) as ${type}` : wait;
  const leaving = done.steps.map((each) => proposal.copy(each));
  const leave = (result: string): string =>
    `if (${proposal.fill(spellings.chose, { result, index: "0", ch: name }, at)}) ` +
    (leaving.length > 1 ? block(...leaving) : leaving.join(""));
  // The cases of a switch share one scope.
  if (is(step.parent, "SwitchCase")) proposal.replace(step, leave(`(${outcome})`));
  else {
    const result = proposal.freshName(ownerOf(at) ?? channel.source.code.ast, "outcome", "chosen");
    proposal.justBefore(step, `const ${result} = ${outcome};`);
    proposal.replace(step, leave(result));
  }
  yield proposal.finish("sendWithDone", { done: name });
}

function holderTypeOf({ source }: Channel, { call }: Select): string | undefined {
  const whole = wrapped(call);
  return is(whole, "TSAsExpression") ? source.text(whole.typeAnnotation) : undefined;
}

/** The case whose branch leaves for good, and that branch. */
function doneBranchOf(channel: Channel, select: Select): { item: Node; steps: readonly Node[] } | undefined {
  const { source } = channel;
  const scope = stepOf(select.call).parent;
  const items = select.cases.elements.filter((item) => item !== null);
  const itemNamedBy = (label: Node): Node | undefined =>
    items.find((item, index) => source.text(label) === (select.object ? String(index) : source.text(item)));

  const branches = (scope ? source.ownedBy(scope) : []).flatMap((node) => {
    if (is(node, "SwitchCase") && node.test)
      return { item: itemNamedBy(node.test), steps: node.consequent.flatMap(stepsOf) };
    if (!is(node, "IfStatement") || !is(node.test, "BinaryExpression")) return [];
    const { operator, right } = node.test;
    const [equal, unequal] = operator.startsWith("=")
      ? [node.consequent, node.alternate]
      : [node.alternate, node.consequent];
    if (!defaultTestOf(channel, [node])) return equal ? { item: itemNamedBy(right), steps: stepsOf(equal) } : [];
    return unequal && items.length === 1 ? { item: items[0], steps: stepsOf(unequal) } : [];
  });
  for (const { item, steps } of branches) {
    const last = steps.at(-1);
    const leaves = is(last, "ReturnStatement", "ThrowStatement") || (is(last, "BreakStatement") && last.label !== null);
    if (item && leaves) return { item, steps };
  }
  return undefined;
}

/** Makes a select that spins wait, and removes the branch that did nothing. */
export function* waitInSelect(fault: Fault): Candidates {
  const select = selectBefore(fault.channel, fault.at);
  if (!select || !isWithin(select.call, stepOf(fault.at))) return;
  const proposal = new Proposal(fault);
  makeWait(proposal, select);
  const statement = stepOf(select.call);
  const [previous, fallback] = is(statement, "SwitchStatement") ? statement.cases.slice(-2) : [];
  const isIdle = fallback?.consequent.every((step) => is(step, "ContinueStatement", "BreakStatement"));
  if (previous && fallback?.test === null && isIdle) proposal.replace([previous.range[1], fallback.range[1]], "");
  yield proposal.finish("awaitReceive");
}

/** Replaces the second receive by the value that the select already took. */
export function* bindValue(fault: Fault): Candidates {
  const { channel, other } = fault;
  const use = channel.useAt(other);
  const select = other && selectBefore(channel, other);
  // A receive that can run several times takes several values.
  if (!use || !select || localLineage(use.call).some((outer) => isLoop(outer) && !isWithin(select.call, outer))) return;
  const { source } = channel;
  const index = select.cases.elements.findIndex(
    (item) => item && source.text(channelOf(item)) === source.text(withoutCasts(use.handle)),
  );
  const holder = select.object ?? holderOf(select.call);
  if (index < 0 || !is(holder, "Identifier", "MemberExpression")) return;
  const proposal = new Proposal(fault);
  const name = is(holder, "Identifier") ? holder.name : source.text(holder);
  const received = proposal.fill(
    select.spellings.received,
    { select: name, result: name, index: String(index) },
    use.call,
  );
  proposal.replace(is(use.call.parent, "AwaitExpression", "YieldExpression") ? use.call.parent : use.call, received);
  yield proposal.finish("bindValue");
}
