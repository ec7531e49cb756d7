import type { TSESTree } from "@typescript-eslint/utils";
import type { Edit } from "../../../model/repair.js";
import { block, INDENT, layOut, lifted, OUTDENT, type Piece } from "./layout.js";
import type { Source } from "./source.js";
import { indentationAt, lineStartAt, startsLine } from "./style.js";
import { is, isArrowResult, isExit, type Node, statementsIn, stepsOf } from "../../../typescript/source/syntax.js";

type Range = readonly [start: number, end: number];
type Located = Node | TSESTree.Token;

/** What is put around one node, from the inside out. */
const LAYERS = ["expression", "terminator", "inner lines", "wrapper", "lines", "braces"] as const;
type Layer = (typeof LAYERS)[number];

/**
 * Collects the changes of one repair. They are given in terms of the original tree, in any order, and compose: a line
 * put into a statement that is also being wrapped gets the right indentation. See `Piece` for how to write text.
 */
export class Draft {
  readonly #pieces: Piece[] = [];
  readonly #braced = new Set<Node>();
  readonly #names = new Set<string>();
  #declined = false;

  constructor(readonly source: Source) {}

  /** Gives up: the change cannot be written here. It stands in for the text that could not be made. */
  decline(): string {
    this.#declined = true;
    return "";
  }

  /** Absent when it was declined, changes nothing or contradicts itself. */
  edits(): Edit[] | undefined {
    return this.#declined || this.#pieces.length === 0 ? undefined : layOut(this.source, this.#pieces);
  }

  /** A name for a variable that is declared in `scope`: the first of `preferred` that is free there, or a numbered one. */
  freshName(scope: Node, ...preferred: [string, ...string[]]): string {
    const isFree = (name: string): boolean => !this.#names.has(name) && this.source.isFree(name, scope);
    let name = preferred.find(isFree);
    for (let number = 2; name === undefined; number++) name = [preferred[0] + String(number)].find(isFree);
    this.#names.add(name);
    return name;
  }

  quote(text: string): string {
    const { quote } = this.source.style;
    return quote + text + quote;
  }

  /** The text of a node, ready to go elsewhere. */
  copy(node: Node): string {
    return lifted(this.source, ...node.range, this.#marginAt(node.range[0]));
  }

  copyWithComments(step: Node): string {
    return lifted(this.source, ...this.#extent(step), this.#marginAt(step.range[0])) + (isArrowResult(step) ? ";" : "");
  }

  replace(target: Located | Range, text: string): void {
    const [start, end] = "range" in target ? target.range : target;
    this.#pieces.push({ start, end, text, margin: this.#marginAt(start), rank: 0 });
  }

  insertAt(offset: number, text: string): void {
    this.replace([offset, offset], text);
  }

  prefix(node: Node, text: string): void {
    this.#open(node, "expression", node.range[0], text);
  }

  suffix(node: Node, text: string): void {
    this.#close(node, "expression", node.range[1], text, this.#marginAt(node.range[1]));
  }

  /** Puts lines before a step and the comments that introduce it. */
  before(step: Node, lines: string): void {
    this.#brace(step);
    this.#open(step, "lines", this.#extent(step)[0], `${lines}\n`);
  }

  /** The same, where an arrow function must go on giving its result. */
  beforeResult(step: Node, lines: string): void {
    if (isArrowResult(step) && !this.#braced.has(step)) {
      const [start, end] = this.#extent(step);
      this.#open(step, "terminator", start, "return ");
      // An object needed its parentheses only as the body.
      if (start === step.range[0] - 1 && end === step.range[1] + 1) {
        this.replace([start, start + 1], "");
        this.replace([end - 1, end], "");
      }
    }
    this.before(step, lines);
  }

  after(step: Node, lines: string): void {
    this.#brace(step);
    this.#close(step, "lines", this.#extent(step)[1], `\n${lines}`);
  }

  /** Puts lines right before a step, inside any wrapper around it. */
  justBefore(step: Node, lines: string): void {
    this.#brace(step);
    this.#open(step, "inner lines", this.#extent(step)[0], `${lines}\n`);
  }

  justAfter(step: Node, lines: string): void {
    this.#brace(step);
    this.#close(step, "inner lines", this.#extent(step)[1], `\n${lines}`);
  }

  /** Encloses a row of steps: `head {`, the steps, and `}tail`. */
  wrap(steps: readonly Node[], head: string, tail = ""): void {
    const [first] = steps;
    const last = steps.at(-1);
    if (!first || !last) {
      this.decline();
      return;
    }
    this.#brace(first);
    // Of two wrappers that share an edge, the one with more steps is outside.
    const outside = steps.length / 1000;
    this.#open(first, "wrapper", this.#extent(first)[0], `${head} {${INDENT}\n`, outside);
    this.#close(last, "wrapper", this.#extent(last)[1], `${OUTDENT}\n}${tail}`, undefined, outside);
  }

  /** Adds lines to a body, before any jump that ends it. */
  append(body: Node, lines: string): void {
    const last = stepsOf(body).at(-1);
    if (last && isExit(last)) this.before(last, lines);
    else if (last) this.after(last, lines);
    else {
      const comments = this.source.code.getCommentsInside(body).map(({ range }) => range);
      const kept = comments.map((range) => lifted(this.source, ...range, this.#marginAt(range[0])));
      this.replace(body, block(...kept, lines));
    }
  }

  /** Adds a member to a class, next to another. */
  addMember(neighbour: Node, side: "before" | "after", text: string): void {
    const [start, end] = this.#extent(neighbour);
    if (side === "before") this.#open(neighbour, "lines", start, `${text}\n`);
    else this.#close(neighbour, "lines", end, `\n${text}`);
  }

  /** Adds to a list in brackets: properties, elements, arguments or imported names. */
  appendItem(last: Node, item: string): void {
    const { code } = this.source;
    if (item.includes("\n") && is(last.parent, "ObjectExpression") && this.#isOneLine(last.parent)) {
      this.#spread(last.parent, last.parent.properties, ",", `,\n${item},`);
      return;
    }
    const comma = code.getTokenAfter(last);
    const hasComma = comma?.value === ",";
    const margin = this.#marginAt(last.range[0]);
    const gap = startsLine(code.text, last.range[0]) ? "\n" : " ";
    if (!hasComma) this.#close(last, "braces", last.range[1], ",", margin, 0.25);
    const end = this.#withTrailingComment(hasComma ? comma : last);
    this.#close(last, "braces", end, `${gap}${item}${hasComma ? "," : ""}`, margin, 0.5);
  }

  /** Removes a step and leaves its comments. */
  remove(step: Node): void {
    this.#delete(step, step.range);
  }

  /** Removes a step with its comments, and gives their text. */
  cut(step: Node): string {
    this.#delete(step, this.#extent(step));
    return this.copyWithComments(step);
  }

  #delete(step: Node, [start, end]: Range): void {
    if (!statementsIn(step.parent)) {
      this.replace([start, end], "{}");
      return;
    }
    const { text } = this.source.code;
    const rest = /^[ \t]*/.exec(text.slice(end, end + 200))?.[0].length ?? 0;
    const isAlone = startsLine(text, start) && /^(?:\r?\n|$)/.test(text.slice(end + rest, end + rest + 2));
    if (!isAlone || lineStartAt(text, start) === 0) {
      this.replace([start, end + rest], "");
      return;
    }
    // A blank line goes too if it would be left at the end of a block, or next to another.
    const isLast = /^\s*\}|^\r?\n\r?\n/.test(text.slice(end + rest, end + rest + 200));
    const above = text.slice(0, lineStartAt(text, start));
    const breaks = (isLast ? /(?:\r?\n){1,2}$/ : /\r?\n$/).exec(above.slice(-4))?.[0].length ?? 0;
    this.replace([above.length - breaks, end + rest], "");
  }

  /** Gives a step room for neighbours: braces if it has none, and lines of its own inside them. */
  #brace(step: Node): void {
    const { parent } = step;
    const { code } = this.source;
    if (is(parent, "BlockStatement")) {
      if (!this.#isOneLine(parent) || this.#braced.has(parent)) return;
      this.#braced.add(parent);
      this.#spread(parent, parent.body);
      return;
    }
    if (!parent || statementsIn(parent) || this.#braced.has(step)) return;
    this.#braced.add(step);
    const [start, end] = this.#extent(step);
    if (isArrowResult(step)) this.#close(step, "terminator", end, ";");
    if (startsLine(code.text, start)) {
      const headEnd = code.text.slice(0, start).trimEnd().length;
      this.insertAt(headEnd, " {");
      this.#close(step, "braces", end, "\n}", this.#marginAt(parent.range[0]));
    } else {
      this.#open(step, "braces", start, `{${INDENT}\n`);
      this.#close(step, "braces", end, `${OUTDENT}\n}`);
    }
  }

  /** Gives each item between a pair of braces a line of its own. */
  #spread({ range: [start, end] }: Node, items: readonly Node[], separator = "", added = ""): void {
    let from = start + 1;
    for (const [index, item] of items.entries()) {
      this.replace([from, item.range[0]], index === 0 ? `${INDENT}\n` : `${separator}\n`);
      from = item.range[1];
    }
    this.replace([from, end], `${added}${OUTDENT}\n}`);
  }

  #isOneLine(node: Node): boolean {
    return node.loc.start.line === node.loc.end.line && this.source.code.getCommentsInside(node).length === 0;
  }

  /** A step with the comments that belong to it, or an arrow's result with its parentheses. */
  #extent(step: Node): Range {
    const { code } = this.source;
    if (isArrowResult(step) && step.parent) {
      const arrow = code.getTokenBefore(step, ({ value }) => value === "=>");
      return [(arrow && code.getTokenAfter(arrow))?.range[0] ?? step.range[0], step.parent.range[1]];
    }
    let first: Located = step;
    // What stands at the top of a file is about the file.
    for (const comment of code.getTokenBefore(step) ? code.getCommentsBefore(step).reverse() : []) {
      if (!startsLine(code.text, comment.range[0]) || comment.loc.end.line < first.loc.start.line - 1) break;
      first = comment;
    }
    return [first.range[0], this.#withTrailingComment(step)];
  }

  #withTrailingComment(last: Located): number {
    const { code } = this.source;
    const comment = code.getCommentsAfter(last).findLast(({ loc }) => loc.start.line === last.loc.end.line);
    const endsLine = comment && code.getTokenAfter(comment)?.loc.start.line !== comment.loc.end.line;
    return (endsLine ? comment : last).range[1];
  }

  #open(node: Node, layer: Layer, at: number, text: string, outside = 0): void {
    const rank = Number.MAX_SAFE_INTEGER / 4096 - reachOf(node, layer) - outside;
    this.#pieces.push({ start: at, end: at, text, margin: this.#marginAt(node.range[0]), rank });
  }

  #close(
    node: Node,
    layer: Layer,
    at: number,
    text: string,
    margin = this.#marginAt(node.range[0]),
    outside = 0,
  ): void {
    this.#pieces.push({ start: at, end: at, text, margin, rank: reachOf(node, layer) + outside });
  }

  #marginAt(offset: number): string {
    return indentationAt(this.source.code.text, offset);
  }
}

/** Grows from the inside out. At one offset, what ends comes first and inner before outer; what begins, the reverse. */
function reachOf({ range: [start, end] }: Node, layer: Layer): number {
  return (end - start) * LAYERS.length + LAYERS.indexOf(layer);
}
