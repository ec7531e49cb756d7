import type { Finding, Reading } from "../../model/finding.js";
import type { Repair } from "../../model/repair.js";
import { parseSpelling } from "../../typescript/libraries/index.js";
import { originOf } from "../../typescript/source/origins.js";
import {
  canAwait,
  holderOf,
  is,
  isArrowResult,
  isAwaited,
  isWithin,
  type Node,
  ownerOf,
  withoutCasts,
} from "../../typescript/source/syntax.js";
import type { Channel } from "./channel.js";
import { mayBeAbsent } from "./declared-types.js";
import { Draft } from "./editing/draft.js";
import { importedName, removeOrphans } from "./editing/imports.js";
import type { SuggestionId } from "./messages.js";

/** A finding, located in the syntax tree. */
export interface Fault {
  readonly finding: Finding;
  readonly reading: Reading;
  readonly channel: Channel;
  /** The nodes at the reading's two sites. */
  readonly at: Node;
  readonly other: Node | undefined;
}

export type Candidates = Iterable<Repair<SuggestionId> | undefined>;

/** One way to repair. It gives nothing, or `undefined`, where the code does not have its shape. */
export type Strategy = (fault: Fault) => Candidates;

/** An error in hand. A `catch` clause gives one whose type is `unknown`. */
export interface Failure {
  readonly text: string;
  readonly isUnknown?: boolean;
}

/** The channel as the reported operation spells it, or else as its maker or its producer does. */
function nameOf({ finding, reading, channel, at }: Fault): string {
  if (channel.useAt(at) && reading.at.site.subject) return reading.at.site.subject;
  const holder = channel.made && holderOf(channel.made);
  const given = (channel.hook("start") ?? channel.hook("pull"))?.params[0] ?? channel.useAt(channel.sends[0])?.handle;
  const handle = is(holder, "Identifier", "MemberExpression") ? holder : given;
  if (handle && !channel.executor) return is(handle, "Identifier") ? handle.name : channel.source.text(handle);
  return finding.channel.made?.subject ?? finding.channel.name;
}

/** A draft that can write the operations of one channel in its library's spelling. */
export class Proposal extends Draft {
  readonly #fault: Fault;
  #addedParameter: string | undefined;

  constructor(fault: Fault) {
    super(fault.channel.source);
    this.#fault = fault;
  }

  finish(id: SuggestionId, data: Readonly<Record<string, string>> = {}): Repair<SuggestionId> | undefined {
    removeOrphans(this, this.edits() ?? []);
    const edits = this.edits();
    return edits && { id, data: { channel: nameOf(this.#fault), ...data }, edits };
  }

  /** Fills a template of the table. Names that are not among the words are exports of the library. */
  fill(template: string, words: Readonly<Record<string, string>>, at: Node): string {
    const { library, made, source } = this.#fault.channel;
    // A description's relative path is not the one by which this file imports it.
    const origin = is(made, "CallExpression", "NewExpression") ? originOf(source.names, made.callee) : undefined;
    const modules = origin?.module === undefined ? library.from : [...library.from, origin.module];
    return template.replace(/(?<![.\w$])[A-Za-z_$][\w$]*/g, (word) => {
      if (["await", "yield", "new", "null", "true"].includes(word)) return word;
      return words[word] ?? importedName(this, modules, word, at);
    });
  }

  /** The statement that closes the channel at a place, or that ends it with a failure if the library can. */
  ending(at: Node, failure?: Failure): string {
    const { keyword, call } = this.#ending(at, failure, ownerOf(at)?.generator ?? false);
    if (keyword !== "await") return `${keyword ? `${keyword} ` : ""}${call};`;
    // Where no send is awaited, a close that waited for them could wait for ever.
    const { sends } = this.#fault.channel;
    return `${canAwait(at) && (sends.length === 0 || sends.some(isAwaited)) ? "await" : "void"} ${call};`;
  }

  /** The same as the result of an arrow function that is written at the place. */
  endingCall(at: Node, failure?: Failure): string {
    return this.#ending(at, failure, false).call;
  }

  /** Puts lines right before a step that ends the channel. If that gives a promise, an arrow function still returns it. */
  beforeEnding(step: Node, lines: string): void {
    if (isArrowResult(step) && this.#fault.channel.library.close[0]?.startsWith("await"))
      this.beforeResult(step, lines);
    else this.justBefore(step, lines);
  }

  /** A name for the parameter of a handler that is written at the place. */
  errorName(at: Node): string {
    const isFree = (name: string): boolean => !this.source.variable(name, at);
    return ["error", "failure", "reason"].find(isFree) ?? this.freshName(at, "error");
  }

  #ending(at: Node, failure: Failure | undefined, canYield: boolean): { keyword: string | undefined; call: string } {
    const { library, sends, closes } = this.#fault.channel;
    const fails = failure !== undefined && library.fail.length > 0;
    const isYielded = canYield && (sends.length === 0 || [...sends, ...closes].some(isAwaited));
    const spellings = fails ? library.fail : library.close;
    const spelling = spellings.find((text) => isYielded || !text.startsWith("yield"));
    const pattern = spelling === undefined ? undefined : parseSpelling(spelling);
    if (!spelling || !pattern) return { keyword: undefined, call: this.decline() };

    const reason = failure?.text ?? "";
    const error = failure?.isUnknown && this.source.isTypeScript ? `${reason} as Error` : reason;
    const template = spelling.slice(pattern.keyword ? pattern.keyword.length + 1 : 0);
    const [head = ""] = pattern.path;
    const words: Record<string, string> =
      pattern.isMethod || pattern.arguments.includes("ch")
        ? { ch: this.#handle(at, pattern.isMethod) }
        : { [head]: this.#endingParameter(head, at) };
    return { keyword: pattern.keyword, call: this.fill(template, { ...words, error, reason }, at) };
  }

  #handle(at: Node, isReceiver: boolean): string {
    const handles = this.#fault.channel.handlesAt(at);
    const [handle] = handles;
    if (!handle) return this.decline();
    const text = is(handle, "Identifier") ? handle.name : this.source.text(handle);
    const namesakes = handles.filter((other) => this.source.text(withoutCasts(other)) === text);
    if (isReceiver && namesakes.some(({ parent }) => is(parent, "MemberExpression") && parent.optional))
      return `${text}?`;
    if (namesakes.some(({ parent }) => is(parent, "TSNonNullExpression"))) return `${text}!`;
    // Whichever test let the other uses compile may not cover this place.
    if (!mayBeAbsent(this.source, handle)) return text;
    return isReceiver ? `${text}?` : this.decline();
  }

  /** The executor's second parameter, which is added if it was left out. */
  #endingParameter(usualName: string, at: Node): string {
    const { executor } = this.#fault.channel;
    const [first, second] = executor?.params ?? [];
    if (!executor || !first || !isWithin(at, executor)) return this.decline();
    if (second) return is(second, "Identifier") ? second.name : this.decline();
    if (this.#addedParameter === undefined) {
      this.#addedParameter = this.freshName(executor, usualName, "finish", "end");
      const isBare = this.source.code.getTokenAfter(first)?.value === "=>";
      if (isBare) this.replace(first, `(${this.source.text(first)}, ${this.#addedParameter})`);
      else this.appendItem(first, this.#addedParameter);
    }
    return this.#addedParameter;
  }
}
