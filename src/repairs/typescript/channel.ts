import type { Finding } from "../../model/finding.js";
import { type CallPattern, type Library, type Operation, parseSpelling } from "../../typescript/libraries/index.js";
import { exportedName } from "./editing/imports.js";
import type { Identity, Source } from "./editing/source.js";
import {
  type Call,
  calls,
  type FunctionNode,
  holderOf,
  is,
  isCall,
  isFunction,
  isWithin,
  keyName,
  lastNameOf,
  lineage,
  type Node,
  type NodeOf,
  receiverOf,
  withoutCasts,
} from "../../typescript/source/syntax.js";

/** Words of a spelling that stand for themselves. */
const LITERALS = ["null", "true"];
const RECOGNISED: readonly Operation[] = ["send", "close", "fail", "receive", "next", "tryReceive"];

/** A call that is spelled like one of the library's operations, on whichever channel. */
export interface Use {
  readonly call: Call;
  readonly operation: Operation;
  readonly pattern: CallPattern;
  /** What stands for `ch`, or the callee where the spelling has no `ch`. */
  readonly handle: Node;
}

/**
 * The channel of a finding as the file spells it. A finding knows what one run did; a repair must also fit the other
 * runs, so this follows the channel through variables, fields and parameters. It may miss a use or take in a foreign
 * one, which costs a candidate and no more, since each candidate is analysed again.
 */
export class Channel {
  readonly sends: readonly Call[];
  readonly closes: readonly Call[];
  readonly fails: readonly Call[];
  /** Calls that pour another stream into it, and close it when that one ends. */
  readonly pipes: readonly Call[];
  /** The object with `start`, `pull` and `cancel` that the channel is made from. */
  readonly hooks: NodeOf<"ObjectExpression"> | undefined;
  /** The function that is handed the channel's operations as its parameters. */
  readonly executor: FunctionNode | undefined;
  /** How many steps, such as `.writable` and `.getWriter()`, lead from the channel to what each name holds. */
  readonly #depths = new Map<Identity, number>();

  constructor(
    readonly source: Source,
    readonly library: Library,
    readonly made: Node | undefined,
    finding: Finding,
  ) {
    const [word] = parseSpelling(library.make[0] ?? "")?.arguments ?? [];
    const argument = is(made, "NewExpression", "CallExpression") ? made.arguments[0] : undefined;
    this.hooks = word === "source" && is(argument, "ObjectExpression") ? argument : undefined;
    this.executor = word === "executor" && isFunction(argument) ? argument : undefined;

    const givers = [this.hook("start"), this.hook("pull")].flatMap((hook) => hook?.params[0] ?? []);
    for (const parameter of [...givers, ...(this.executor?.params ?? [])]) this.#bind(parameter, 0);
    if (made && word !== "source" && word !== "executor") this.#bind(holderOf(made) ?? made, 0);
    this.#follow();
    const { senders, closers } = finding.channel;
    const parties = [...senders, ...closers, ...finding.readings.flatMap(({ at, other }) => [at, other ?? at])];
    for (const { site } of parties) {
      const use = this.useAt(source.at(site));
      const isProducing = use && ["send", "close", "fail"].includes(use.operation);
      if (isProducing && site.subject !== undefined) this.#bind(use.handle, Math.max(0, ...this.#depths.values()));
    }
    this.#follow();

    const uses = source.calls.flatMap((call) => this.useAt(call) ?? []).filter(({ handle }) => this.isHandle(handle));
    const callsOf = (wanted: Operation): Call[] => uses.flatMap((use) => (use.operation === wanted ? use.call : []));
    this.sends = callsOf("send");
    this.closes = callsOf("close");
    this.fails = callsOf("fail");
    this.pipes = source.calls.filter((call) => calls(call, "pipe", "pipeTo") && this.isHandle(call.arguments[0]));
  }

  /** What ends it, in whichever way. */
  get endings(): Call[] {
    return [...this.closes, ...this.fails];
  }

  /** What puts values in. */
  get feeds(): Call[] {
    return [...this.sends, ...this.pipes];
  }

  hookProperty(name: string): NodeOf<"Property"> | undefined {
    return this.hooks?.properties
      .filter((property) => is(property, "Property"))
      .find(({ key }) => keyName(key) === name);
  }

  hook(name: string): FunctionNode | undefined {
    const property = this.hookProperty(name);
    return property && this.source.functionOf(property.value);
  }

  isHook(fn: Node | undefined): boolean {
    return fn !== undefined && [this.hook("start"), this.hook("pull"), this.executor].some((hook) => hook === fn);
  }

  isHandle(node: Node | undefined): boolean {
    return node !== undefined && this.#depthOf(node) !== undefined;
  }

  /** The expressions through which a producer can operate it at a place, the nearest first. */
  handlesAt(at: Node): Node[] {
    const deepest = Math.max(...this.#handles().map((node) => this.#depthOf(node) ?? 0));
    const around = lineage(at);
    const distance = (node: Node): number => around.findIndex((outer) => isWithin(node, outer));
    return this.#handles()
      .filter((node) => this.#depthOf(node) === deepest && this.source.isVisible(node, at))
      .sort((a, b) => distance(a) - distance(b));
  }

  /** The operation that a call is spelled like. Of two that share a name, its arguments tell. */
  useAt(call: Node | undefined): Use | undefined {
    if (!isCall(call)) return undefined;
    const misfit = ({ pattern }: Use): number =>
      Math.abs(pattern.arguments.length - call.arguments.length) -
      pattern.arguments.filter((word) => LITERALS.includes(word)).length;
    return RECOGNISED.flatMap((operation) =>
      this.library[operation].flatMap((spelling): Use[] => {
        const pattern = parseSpelling(spelling);
        const handle = pattern && this.#handleIn(call, operation, pattern);
        return handle ? [{ call, operation, pattern, handle }] : [];
      }),
    ).sort((a, b) => misfit(a) - misfit(b))[0];
  }

  /**
   * The nodes whose evaluation may lead to one of the targets, at once or through a callback. Defining a function leads
   * nowhere; naming it does.
   */
  reach(targets: readonly Node[]): Set<Node> {
    const reached = new Set<Node>();
    const pending = [...targets];
    for (let target = pending.pop(); target; target = pending.pop()) {
      for (const node of lineage(target)) {
        if (reached.has(node)) break;
        reached.add(node);
        if (!isFunction(node)) continue;
        if (node.parent.parent === this.hooks || node === this.executor) break;
        const name = this.source.nameOf(node);
        pending.push(...this.source.mentionsOf(name));
        if (name && !is(node.parent, "Property")) break;
      }
    }
    return reached;
  }

  #handleIn(call: Call, operation: Operation, { isMethod, path, arguments: words }: CallPattern): Node | undefined {
    const textOf = (node: Node | undefined): string | undefined => node && this.source.text(node);
    if (words.some((word, index) => LITERALS.includes(word) && textOf(call.arguments[index]) !== word))
      return undefined;
    if (isMethod) return lastNameOf(call.callee) === path[0] ? receiverOf(call) : undefined;
    if (words.includes("ch")) {
      return exportedName(this.source, call.callee) === path.at(-1) ? call.arguments[words.indexOf("ch")] : undefined;
    }
    const parameter = this.executor?.params[operation === "send" ? 0 : 1];
    return parameter && this.source.identityOf(parameter) === this.source.identityOf(call.callee)
      ? call.callee
      : undefined;
  }

  #handles(): Node[] {
    const named = [...this.#depths.keys()].flatMap((identity) => [
      ...this.source.mentionsOf(identity),
      ...(typeof identity === "string" ? [] : identity.identifiers),
    ]);
    return [...named, ...this.source.mentionsOf("writable").filter((node) => this.isHandle(node))];
  }

  #depthOf(node: Node): number | undefined {
    const bare = withoutCasts(node);
    let from: Node | undefined;
    if (calls(bare, "getWriter")) from = receiverOf(bare);
    else if (is(bare, "MemberExpression") && lastNameOf(bare) === "writable") from = bare.object;
    const depth = from && (from === this.made ? 0 : this.#depthOf(from));
    if (depth !== undefined) return depth + 1;
    const identity = this.source.identityOf(bare);
    return identity ? this.#depths.get(identity) : undefined;
  }

  #bind(target: Node | undefined, depth: number): void {
    if (is(target, "ObjectPattern")) {
      const end = target.properties.find(
        (property) => is(property, "Property") && keyName(property.key) === "writable",
      );
      this.#bind(end?.value, depth + 1);
      return;
    }
    const identity = target && this.source.identityOf(target);
    if (identity && !this.#depths.has(identity)) this.#depths.set(identity, depth);
  }

  /** Adds the names that are given one of the known ones. */
  #follow(): void {
    for (let known = -1; known < this.#depths.size;) {
      known = this.#depths.size;
      for (const node of [...this.#handles(), ...this.source.calls.filter((call) => calls(call, "getWriter"))]) {
        const depth = this.#depthOf(node);
        const { parent } = node;
        if (depth === undefined) continue;
        const position = isCall(parent) ? parent.arguments.findIndex((argument) => argument === node) : -1;
        const callee = isCall(parent) ? this.source.functionOf(parent.callee) : undefined;
        this.#bind(callee?.params[position] ?? holderOf(node), depth);
      }
    }
  }
}
