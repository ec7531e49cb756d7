import {
  type Call,
  is,
  isArrowResult,
  isExit,
  isFunction,
  isLoop,
  isWithin,
  lastNameOf,
  leadersOf,
  localLineage,
  type Node,
  ownerOf,
  repeats,
  siblingsOf,
  soleStepOf,
  statementsIn,
  stepOf,
  stepsOf,
  withoutCasts,
} from "../../typescript/source/syntax.js";
import { descendantsOf } from "../../typescript/source/tree.js";
import type { Channel } from "./channel.js";
import type { Proposal } from "./proposal.js";
import { cancelPlace, declareState, hoist } from "./state.js";

const LONGEST_GUARDED_LINE = 100;

/** A variable that says whether the channel has ended. */
export interface Flag {
  readonly name: string;
  /** What `cancel()` must add. */
  readonly onCancel: readonly string[];
}

/**
 * Sets a flag wherever the channel ends, and tests it before each close and before the `sends`. A flag that the code has
 * already is completed.
 */
export function guardWithFlag(channel: Channel, proposal: Proposal, sends: readonly Call[]): Flag {
  const { source } = channel;
  const guarded = [...sends, ...channel.closes];
  if (guarded.some((call) => isOnEachOfMany(channel, call))) proposal.decline();
  const cancel = cancelPlace(channel);
  const users = [...guarded, ...channel.fails];
  const name =
    existingFlag(channel, proposal, cancel ? [...users, cancel] : users) ??
    declareState(channel, proposal, { names: ["closed", "ended"], initial: "false", users });

  const isFlag = (node: Node): boolean => is(node, "Identifier", "MemberExpression") && source.text(node) === name;
  const setting = channel.reach(source.nodes.filter((node) => is(node, "AssignmentExpression") && isFlag(node.left)));
  const tests = (node: Node): boolean =>
    (is(node, "IfStatement", "WhileStatement") && descendantsOf(node.test).some(isFlag)) ||
    (is(node, "LogicalExpression") && descendantsOf(node.left).some(isFlag));

  const open = guarded.filter((call) => !isTested(channel, call, tests));
  for (const run of runsOf(channel, open)) guard(channel, proposal, run, name, open);
  for (const ending of channel.endings) {
    const step = stepOf(ending);
    if (!siblingsOf(step).some((sibling) => sibling !== step && setting.has(sibling))) {
      proposal.beforeEnding(step, `${name} = true;`);
    }
  }
  const hook = channel.hook("cancel");
  return { name, onCancel: hook && setting.has(hook.body) ? [] : [`${name} = true;`] };
}

/** Whether the call goes through a list of channels, for which one flag cannot speak. */
function isOnEachOfMany(channel: Channel, call: Call): boolean {
  const handle = channel.useAt(call)?.handle;
  const declaration = is(handle, "Identifier")
    ? channel.source.variable(handle.name, handle)?.defs[0]?.node
    : undefined;
  if (is(declaration, "VariableDeclarator")) return is(declaration.parent.parent, "ForOfStatement");
  return isFunction(declaration) && repeats(declaration.parent);
}

/**
 * A flag that starts as `false`, and is set only in `cancel()`, beside what ends the channel, and when a use of it has
 * failed. It will be set in more places, so it may be read only to decide whether code that uses the channel runs.
 */
function existingFlag(channel: Channel, proposal: Proposal, users: readonly Node[]): string | undefined {
  const { source } = channel;
  const using = channel.reach([...channel.sends, ...channel.closes]);
  const ending = channel.reach(channel.endings);
  const cancel = channel.hook("cancel");
  const marksTheEnd = (setting: Node): boolean =>
    is(setting, "AssignmentExpression") &&
    source.text(setting.right) === "true" &&
    ((cancel && isWithin(setting, cancel)) ||
      followsFailedUse(stepOf(setting)) ||
      siblingsOf(stepOf(setting)).some((step) => ending.has(step) && !is(step, "IfStatement", "SwitchStatement")));
  const followsFailedUse = ({ parent }: Node): boolean =>
    is(parent?.parent, "CatchClause") && using.has(parent.parent.parent.block);
  const isGuard = (read: Node): boolean => {
    const holder = localLineage(read).find(
      (outer) => !is(outer, "Identifier", "MemberExpression", "UnaryExpression", "LogicalExpression"),
    );
    const isTest = is(
      holder,
      "IfStatement",
      "WhileStatement",
      "DoWhileStatement",
      "ForStatement",
      "ExpressionStatement",
    );
    return isTest && using.has(ownerOf(read) ?? source.code.ast);
  };
  for (const node of source.nodes) {
    if (!is(node, "VariableDeclarator", "PropertyDefinition")) continue;
    const [id, initial] = is(node, "VariableDeclarator") ? [node.id, node.init] : [node.key, node.value];
    const identity = source.identityOf(id);
    if (!initial || source.text(initial) !== "false") continue;
    const settings = source.nodes.filter(
      (each) => is(each, "AssignmentExpression") && source.identityOf(each.left) === identity,
    );
    if (settings.length === 0 || !settings.every(marksTheEnd)) continue;
    const reads = source.mentionsOf(identity).filter((each) => !settings.some((setting) => each.parent === setting));
    if (!reads.every(isGuard)) continue;
    const mention = source.mentionsOf(identity).find((read) => using.has(ownerOf(read) ?? source.code.ast));
    if (!mention) continue;
    if (users.every((user) => source.isVisible(mention, user))) return source.text(mention);
    if (!is(node, "VariableDeclarator")) continue;
    hoist(channel, proposal, node, { initial: "false" });
    return lastNameOf(mention);
  }
  return undefined;
}

/** Whether a test comes before the call, with no pause between them. */
function isTested({ source }: Channel, call: Call, tests: (node: Node) => boolean): boolean {
  if (call.arguments.some((argument) => source.pauses(argument))) return false;
  for (const node of localLineage(call)) {
    if (node !== call && tests(node)) return true;
    if (isLoop(node) && source.pauses(node)) return false;
    for (const sibling of leadersOf(node).toReversed()) {
      if (source.pauses(sibling)) return false;
      if (tests(sibling) && descendantsOf(sibling).some(isExit)) return true;
    }
  }
  return false;
}

/** The steps to guard, in rows that one test can cover. */
function runsOf({ source }: Channel, open: readonly Call[]): Node[][] {
  const widen = (step: Node): Node => {
    const loop = siblingsOf(step).length === 1 && statementsIn(step.parent) ? step.parent?.parent : step.parent;
    return isLoop(loop) && stepsOf(loop.body).includes(step) && !source.pauses(loop) ? widen(loop) : step;
  };
  const steps = [...new Set(open.map((call) => widen(stepOf(call))))].sort((a, b) => a.range[0] - b.range[0]);
  const runs: Node[][] = [];
  for (const step of steps) {
    const run = runs.at(-1);
    const isAdjacent = run?.at(-1) === leadersOf(step).at(-1);
    if (run && isAdjacent && !source.pauses(step) && !is(step, "ReturnStatement")) run.push(step);
    else runs.push([step]);
  }
  return runs;
}

function guard(channel: Channel, proposal: Proposal, run: readonly Node[], flag: string, open: readonly Call[]): void {
  const { source } = channel;
  const [first] = run;
  if (!first) return;
  const held = open.filter((call) => run.some((step) => isWithin(call, step)));
  for (const argument of held.flatMap((call) => call.arguments).filter((item) => source.pauses(item))) {
    // The channel can end during the wait, so the test must come after it.
    const chunk = proposal.freshName(ownerOf(first)?.body ?? source.code.ast, "chunk", "data");
    proposal.before(first, `const ${chunk} = ${proposal.copy(argument)};`);
    proposal.replace(argument, chunk);
  }
  const [call] = held;
  if (is(first, "ReturnStatement") && call && first.argument && withoutCasts(first.argument) === call) {
    proposal.replace([first.range[0], first.argument.range[0]], "");
    proposal.after(first, "return;");
  } else if (held.some((item) => !soleStepOf(item))) proposal.decline();
  // Without its result, a promise would reject with nobody waiting.
  if (isArrowResult(first) && call && channel.useAt(call)?.pattern.keyword) proposal.decline();

  const closes = held.some((item) => channel.closes.includes(item));
  const loop = statementsIn(first.parent) ? first.parent?.parent : first.parent;
  const width = first.loc.end.column + flag.length + "if (!) ".length;
  const isShort = first.loc.start.line === first.loc.end.line && width <= LONGEST_GUARDED_LINE;
  if (!closes && isLoop(loop)) proposal.justBefore(first, `if (${flag}) break;`);
  else if (!closes && run.length === 1 && isShort && is(first, "ExpressionStatement") && statementsIn(first.parent)) {
    proposal.prefix(first, `if (!${flag}) `);
  } else proposal.wrap(run, `if (!${flag})`);
}
