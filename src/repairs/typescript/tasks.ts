import type { Party } from "../../model/finding.js";
import {
  type Call,
  calls,
  holderOf,
  is,
  isAwaited,
  isCall,
  isVoid,
  nextLinkOf,
  type Node,
  precedes,
  receiverOf,
  soleStepOf,
  statementsIn,
  stepOf,
  wrapped,
} from "../../typescript/source/syntax.js";
import type { Channel } from "./channel.js";
import { collectionKindOf } from "./declared-types.js";
import type { Source } from "./editing/source.js";
import type { Proposal } from "./proposal.js";

function isChainLink(node: Node | undefined): boolean {
  return calls(node, "then", "catch", "finally");
}

export function givesPromise(channel: Channel, call: Call): boolean {
  const callee = channel.source.functionOf(call.callee);
  const use = channel.useAt(call);
  if (use && channel.isHandle(use.handle)) return use.pattern.keyword === "await";
  if (callee) return callee.async && !callee.generator;
  return isChainLink(call) || calls(call, "pipeTo") || channel.source.text(call.callee).startsWith("Promise.");
}

/** Whether the call starts a task and drops its promise. */
export function isLaunch(channel: Channel, node: Call): boolean {
  if (!givesPromise(channel, node) || isAwaited(node)) return false;
  return is(soleStepOf(node), "ExpressionStatement") || isVoid(wrapped(node));
}

/** The last link of the promise chain that starts here. */
export function chainEndOf(call: Call): Call {
  const next = nextLinkOf(call);
  return next && isChainLink(next) ? chainEndOf(next) : call;
}

/** The links of a chain, from this one back to its start. */
export function linksOf(node: Node | undefined): Call[] {
  return isCall(node) ? [node, ...linksOf(receiverOf(node))] : [];
}

/** Adds a link to a chain, on a line of its own if the last one has that. */
export function extendChain(proposal: Proposal, call: Call, link: string): void {
  const { callee } = call;
  const isStacked = is(callee, "MemberExpression") && callee.object.loc.end.line < callee.property.loc.start.line;
  proposal.suffix(call, isStacked ? `\n${link}` : link);
}

/** The operation of a party and the calls that led to it in its task, innermost first. */
export function pathOf(source: Source, party: Party): Node[] {
  // The runtime's call of a root is placed on that function's name.
  const sites = [party.site, ...party.calls.toReversed()].flatMap((site) => source.at(site) ?? []);
  return sites.filter((node, index) => index === 0 || is(node, "CallExpression", "NewExpression"));
}

function mapsToTasks(channel: Channel, node: Node): boolean {
  if (!calls(node, "map", "forEach") || !node.arguments[0]) return false;
  const callback = channel.source.functionOf(node.arguments[0]);
  return callback !== undefined && (callback.async || (isCall(callback.body) && givesPromise(channel, callback.body)));
}

/** The tasks that a row of statements starts without waiting for them. */
export interface TaskGroup {
  /** Each starts one task, or one for each item of a list. */
  readonly starts: readonly Call[];
  /** The last statement that starts any. */
  readonly last: Node;
  /** The lone start, if there is only one task. */
  readonly lone: Call | undefined;
  /** Keeps their promises, and gives an expression for the list of them. */
  gather(proposal: Proposal): string;
}

/** The tasks that lead to a send, of those that these sibling statements start. */
export function taskGroupOf(channel: Channel, statements: readonly Node[]): TaskGroup | undefined {
  const { source } = channel;
  const feeding = channel.reach(channel.feeds);
  const isKept = (call: Call): boolean =>
    is(holderOf(call), "Identifier") && !isAwaited(call) && statements.includes(stepOf(call));
  const startsIn = (statement: Node): Call[] =>
    source
      .ownedBy(statement)
      .filter(isCall)
      .filter((call) => feeding.has(call))
      .filter((call) =>
        mapsToTasks(channel, call)
          ? isKept(call) || soleStepOf(call) === statement
          : isLaunch(channel, call) || (isKept(call) && givesPromise(channel, call)),
      );
  const starters = statements.filter((statement) => startsIn(statement).length > 0);
  const starts = starters.flatMap(startsIn);
  const [first] = starters;
  const last = starters.at(-1);
  if (!first?.parent || !last || !statementsIn(first.parent)) return undefined;
  const scope = first.parent;
  const isLone = starts.length === 1 && starts.every((call) => soleStepOf(call) === first && isLaunch(channel, call));

  function gather(proposal: Proposal): string {
    const items: string[] = [];
    let list: string | undefined;
    for (const call of starts) {
      const holder = holderOf(call);
      if (is(holder, "Identifier")) items.push(mapsToTasks(channel, call) ? `...${holder.name}` : holder.name);
      else if (mapsToTasks(channel, call)) items.push(`...${keepMapped(proposal, call, scope)}`);
      else {
        if (list === undefined) {
          list = proposal.freshName(scope, "tasks", "pending");
          const starter = starters.find((statement) => !precedes(statement, call)) ?? call;
          proposal.before(starter, `const ${list}${source.isTypeScript ? ": Promise<unknown>[]" : ""} = [];`);
          items.push(`...${list}`);
        }
        replaceVoid(proposal, call, `${list}.push(`);
        proposal.suffix(call, ")");
      }
    }
    const [only] = items;
    return items.length === 1 && only?.startsWith("...") ? only.slice(3) : `[${items.join(", ")}]`;
  }
  return { starts, last, lone: isLone ? starts[0] : undefined, gather };
}

/** Puts text before a call, in place of its `void` if it has one. */
export function replaceVoid(proposal: Proposal, call: Call, text: string): void {
  const whole = wrapped(call);
  const operand = isVoid(whole) ? proposal.source.code.getFirstToken(whole, 1) : undefined;
  if (operand) proposal.replace([whole.range[0], operand.range[0]], text);
  else proposal.prefix(call, text);
}

/** Turns `items.forEach(task)` into `const tasks = items.map(task)`, or has each turn keep its own promise. */
function keepMapped(proposal: Proposal, call: Call, scope: Node): string {
  const { source } = proposal;
  const {
    callee,
    arguments: [task],
  } = call;
  if (!is(callee, "MemberExpression") || callee.optional || !task) return proposal.decline();
  const name = proposal.freshName(scope, "tasks", "pending");
  if (calls(call, "map") || collectionKindOf(source, callee.object) === "array") {
    replaceVoid(proposal, call, `const ${name} = `);
    proposal.replace(callee.property, "map");
    return name;
  }
  const keyword = source.code.getFirstToken(task);
  const afterKeyword = keyword && source.code.getTokenAfter(keyword);
  if (
    !is(task, "ArrowFunctionExpression") ||
    !task.async ||
    task.returnType ||
    !is(task.body, "BlockStatement") ||
    !afterKeyword
  ) {
    return proposal.decline();
  }
  proposal.before(stepOf(call), `const ${name}${source.isTypeScript ? ": Promise<unknown>[]" : ""} = [];`);
  proposal.replace([task.range[0], afterKeyword.range[0]], "");
  const run = proposal.freshName(task, "run", "task");
  proposal.wrap(task.body.body, `const ${run} = async () =>`, `;\n${name}.push(${run}());`);
  return name;
}
