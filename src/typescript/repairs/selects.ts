import { parseSpelling, type SelectSpellings } from "../libraries/index.js";
import type { Channel } from "./channel.js";
import { exportedName } from "./editing/imports.js";
import { block } from "./editing/layout.js";
import {
  type Call,
  canAwait,
  holderOf,
  is,
  isCall,
  isExit,
  isWithin,
  keyName,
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
} from "./editing/syntax.js";
import { type Candidates, Proposal, type Scene } from "./proposal.js";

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
function selectBefore({ source, library }: Channel, node: Node): Select | undefined {
  const spellings = library.select;
  const name = spellings && parseSpelling(spellings.make ?? spellings.wait)?.path.at(-1);
  if (!spellings) return undefined;
  const casesOf = (made: Node | null | undefined): NodeOf<"ArrayExpression"> | undefined => {
    if (!is(made, "CallExpression", "NewExpression") || exportedName(source, made.callee) !== name) return undefined;
    return is(made.arguments[0], "ArrayExpression") ? made.arguments[0] : undefined;
  };
  return source.calls
    .filter((call) => ownerOf(call) === ownerOf(node) && !precedes(node, call))
    .flatMap((call): Select[] => {
      const object = spellings.make === undefined ? undefined : receiverOf(call);
      const declarator = is(object, "Identifier") ? source.variable(object.name, object)?.defs[0]?.node : undefined;
      const made =
        spellings.make === undefined ? call : is(declarator, "VariableDeclarator") ? declarator.init : object;
      const cases = casesOf(made);
      // The object's other methods take a case.
      return cases && !(object && call.arguments.some((argument) => source.text(argument).includes("cases")))
        ? [{ spellings, cases, call, object }]
        : [];
    })
    .at(-1);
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
    const isReceiver = is(call.parent, "MemberExpression");
    const wait = proposal.fill(spellings.wait, { select: "" }, call);
    proposal.prefix(call, `${isReceiver ? "(" : ""}${wait.slice(0, wait.indexOf("."))}`);
    proposal.replace([object.range[1], call.range[1]], `${wait.slice(wait.indexOf("."))}${isReceiver ? ")" : ""}`);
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
export function* sendInSelect(scene: Scene): Candidates {
  const { channel, at } = scene;
  const select = selectBefore(channel, at);
  const step = soleStepOf(at);
  const lastCase = select?.cases.elements.at(-1);
  if (!select || !step || !lastCase || scene.reading.kind !== "blocking-default") return;
  // What the branch does before the send would come after it.
  const earlier = siblingsOf(step).filter((sibling) => precedes(sibling, step) && precedes(select.call, sibling));
  if (earlier.some((sibling) => !is(sibling, "IfStatement") || !isExit(stepsOf(sibling.consequent).at(-1)))) return;
  const proposal = new Proposal(scene);
  const send = sendCaseOf(scene, proposal, select, select.cases);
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
  { channel, at }: Scene,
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
export function* sendWithDone(scene: Scene): Candidates {
  const { channel, at } = scene;
  const select = selectBefore(channel, at);
  const step = soleStepOf(at);
  const done = select && doneBranchOf(channel, select);
  if (!select || !step || !done) return;
  const { spellings } = select;
  const proposal = new Proposal(scene);
  const name = proposal.copy(channelOf(done.item));
  const cases = `[${proposal.copy(done.item)}, ${sendCaseOf(scene, proposal, select, step).text}]`;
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

/** The case whose branch returns or throws, and that branch. */
function doneBranchOf(channel: Channel, select: Select): { item: Node; steps: readonly Node[] } | undefined {
  const { source } = channel;
  const scope = stepOf(select.call).parent;
  const items = select.cases.elements.filter((item) => item !== null);
  for (const branch of scope ? source.ownedBy(scope) : []) {
    let label: Node | null | undefined;
    let steps: readonly Node[] = [];
    if (is(branch, "SwitchCase")) [label, steps] = [branch.test, branch.consequent.flatMap(stepsOf)];
    if (is(branch, "IfStatement") && is(branch.test, "BinaryExpression") && branch.test.operator.startsWith("=")) {
      const isDefault = defaultTestOf(channel, [branch]) !== undefined;
      if (!isDefault) [label, steps] = [branch.test.right, stepsOf(branch.consequent)];
      else if (branch.alternate && items.length === 1)
        [label, steps] = [select.object ? undefined : items[0], stepsOf(branch.alternate)];
    }
    const last = steps.at(-1);
    const leaves = is(last, "ReturnStatement", "ThrowStatement") || (is(last, "BreakStatement") && last.label !== null);
    if (!label || !leaves) continue;
    const text = source.text(label);
    const item = items.find((candidate, index) => text === (select.object ? String(index) : source.text(candidate)));
    if (item) return { item, steps };
  }
  return undefined;
}

/** Makes a select that spins wait, and removes the branch that did nothing. */
export function* waitInSelect(scene: Scene): Candidates {
  const select = selectBefore(scene.channel, scene.at);
  if (!select || !isWithin(select.call, stepOf(scene.at))) return;
  const proposal = new Proposal(scene);
  makeWait(proposal, select);
  const statement = stepOf(select.call);
  const [previous, fallback] = is(statement, "SwitchStatement") ? statement.cases.slice(-2) : [];
  const isIdle = fallback?.consequent.every((step) => is(step, "ContinueStatement", "BreakStatement"));
  if (previous && fallback?.test === null && isIdle) proposal.replace([previous.range[1], fallback.range[1]], "");
  yield proposal.finish("awaitReceive");
}

/** Replaces the second receive by the value that the select already took. */
export function* bindValue(scene: Scene): Candidates {
  const { channel, other } = scene;
  const use = channel.useAt(other);
  const select = other && selectBefore(channel, other);
  if (!use || !select) return;
  const { source } = channel;
  const index = select.cases.elements.findIndex(
    (item) => item && source.text(channelOf(item)) === source.text(withoutCasts(use.handle)),
  );
  const holder = select.object ?? holderOf(select.call);
  if (index < 0 || !is(holder, "Identifier", "MemberExpression")) return;
  const proposal = new Proposal(scene);
  const name = is(holder, "Identifier") ? holder.name : source.text(holder);
  const received = proposal.fill(
    select.spellings.received,
    { select: name, result: name, index: String(index) },
    use.call,
  );
  proposal.replace(is(use.call.parent, "AwaitExpression", "YieldExpression") ? use.call.parent : use.call, received);
  yield proposal.finish("bindValue");
}
