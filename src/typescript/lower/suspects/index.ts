import type { Suspect } from "../../../model/finding.js";
import type { Routine } from "../../../model/program.js";
import type { SpelledCall } from "../../libraries/imports.js";
import type { Library } from "../../libraries/library.js";
import { patternsOf } from "../../libraries/spelling.js";
import {
  type CallNode,
  closest,
  encloses,
  isCall,
  isFunction,
  isLoop,
  type Node,
  outcomeOf,
  ownNodesOf,
  sourceOf,
  wrapped,
} from "../../source/tree.js";
import { lazyRoutine } from "../build.js";
import type { Callers } from "../callers.js";
import { bodyOf } from "../routines.js";
import { callSiteOf, subjectOf } from "../sites.js";
import type { Unit } from "../unit.js";
import { operationOf } from "./channels.js";
import { type Poll, pollAt } from "./polls.js";
import { Reach } from "./reach.js";

type Sighting = Omit<Suspect, "routine">;

const DONE_NAME = /done|quit|stop|cancel|exit|shutdown|clos(?:e|ing)|abort|kill|halt/i;

/** The faults that show in the shape of a function. Library operations are calls, so the model cannot show them. */
export function suspectsOf(unit: Unit, nodes: readonly Node[], callers: Callers): Suspect[] {
  if (!unit.imports.libraries.some((library) => mayStrandSender(library) || library.tryReceive.length > 0)) return [];
  const suspects = new Map<string, Suspect>();
  for (const poll of nodes.flatMap((node) => pollAt(unit, node, nodes) ?? [])) {
    const owner = closest(poll.node, isFunction);
    const later = ownNodesOf(owner ?? unit.program)
      .filter(isCall)
      .filter((call) => call.range[0] >= poll.node.range[1]);
    const head = {
      place: unit.siteOf(owner ?? unit.program),
      parameters: [],
      exported: owner !== undefined && callers.isEntry(owner),
    };
    const routine: Routine = lazyRoutine({ ...head, name: owner && bodyOf(unit, owner).name }, () =>
      owner ? bodyOf(unit, owner).body : [],
    );
    for (const sighting of [
      ...unwatchedSends(unit, poll, later),
      ...droppedReceives(unit, poll, later),
      ...busyWaits(unit, poll),
    ]) {
      suspects.set(String(sighting.site.start), { ...sighting, routine });
    }
  }
  return [...suspects.values()];
}

/** Its sends can block, and the consumer's leaving does not release them. */
function mayStrandSender(library: Library): boolean {
  const isBounded =
    library.capacity !== "unbounded" || patternsOf(library, "make").some((make) => make.arguments.includes("capacity"));
  return isBounded && library.onBreak === "stays-open";
}

function blocksForGood(call: CallNode, { library, pattern }: SpelledCall): boolean {
  const takesSignal = call.arguments[pattern.arguments.indexOf("signal")] !== undefined;
  return mayStrandSender(library) && outcomeOf(call) !== wrapped(call) && !takesSignal;
}

/** A send that runs only while a done channel or a signal is quiet, and then stops watching it. */
function unwatchedSends(unit: Unit, poll: Poll, later: readonly CallNode[]): Sighting[] {
  const done = poll.cases.findIndex(
    (channel) => channel && (poll.kind === "signal" || DONE_NAME.test(unit.textOf(channel))),
  );
  const watched = poll.cases[done];
  if (!watched) return [];
  const related = {
    ...unit.siteOf(poll.node),
    ...subjectOf(unit, poll.kind === "signal" ? signalIn(watched) : watched),
  };
  return later.flatMap((call): Sighting[] => {
    const send = operationOf(unit, call, "send");
    if (!send || !blocksForGood(call, send) || new Reach(unit, poll, done).includes(call)) return [];
    const isDefault = poll.hasDefault && new Reach(unit, poll, "default").includes(call);
    return [{ kind: isDefault ? "blocking-default" : "uncancellable-send", site: callSiteOf(unit, call), related }];
  });
}

function signalIn(test: Node): Node {
  const member = isCall(test) ? test.callee : test;
  return member.type === "MemberExpression" ? member.object : member;
}

/** A case whose value nothing reads, and whose branch receives from the same channel. */
function droppedReceives(unit: Unit, poll: Poll, later: readonly CallNode[]): Sighting[] {
  if (poll.kind === "signal") return [];
  const reaches = [...poll.cases.keys(), ...(poll.hasDefault ? (["default"] as const) : [])].map(
    (outcome) => new Reach(unit, poll, outcome),
  );
  return poll.cases.flatMap((channel, position): Sighting[] => {
    const own = reaches[position];
    if (!channel || !own || poll.values.some((use) => own.includes(use))) return [];
    const again = later.find((call) => {
      const source = operationOf(unit, call, "receive", "next")?.channel;
      const isSame = source !== undefined && unit.textOf(source) === unit.textOf(channel);
      return isSame && reaches.length > 1 && reaches.every((reach) => reach.includes(call) === (reach === own));
    });
    if (!again) return [];
    return [
      {
        kind: "dropped-receive",
        site: { ...unit.siteOf(poll.node), ...subjectOf(unit, channel) },
        related: callSiteOf(unit, again),
      },
    ];
  });
}

/** A loop in which, while nothing is ready, nothing waits, works or leaves. */
function busyWaits(unit: Unit, poll: Poll): Sighting[] {
  const loop = closest(poll.node, (outer) => isLoop(outer) || isFunction(outer));
  if (poll.kind === "signal" || !poll.hasDefault || !loop || !("test" in loop)) return [];
  const idle = new Reach(unit, poll, "default");
  const goesOn =
    !loop.test || (loop.test.type === "Literal" && Boolean(loop.test.value)) || idle.judge(loop.test) === true;
  const isOwn = (node: Node): boolean => sourceOf(node) === poll.node || encloses(poll.node, node);
  const isIdle = ownNodesOf(loop).every((node) => !isProgress(node, loop) || isOwn(node) || !idle.includes(node));
  if (!isIdle || !(goesOn || waitsForFlag(unit, loop.test, idle, loop))) return [];
  const [channel] = poll.cases;
  const site = { ...callSiteOf(unit, poll.node), ...(channel && subjectOf(unit, channel)) };
  return [{ kind: "busy-wait", site, related: unit.siteOf(loop) }];
}

/** `while (!done)`, where only a ready case sets the flag. */
function waitsForFlag(unit: Unit, test: Node | null, idle: Reach, loop: Node): boolean {
  const flag = test?.type === "UnaryExpression" ? test.argument : test;
  const writes =
    (flag &&
      unit.names.bindingOf(flag)?.references.filter((each) => each.isWrite() && encloses(loop, each.identifier))) ??
    [];
  return writes.length > 0 && writes.every(({ identifier }) => !idle.includes(identifier));
}

function isProgress(node: Node, loop: Node): boolean {
  if (node.type === "BreakStatement") {
    return node.label !== null || closest(node, (outer) => isLoop(outer) || outer.type === "SwitchStatement") === loop;
  }
  return isCall(node) || /^(?:Await|Yield|TaggedTemplate)Expression$|^(?:Return|Throw)Statement$/.test(node.type);
}
