import type { VisitTraversalStep } from "@eslint/core";
import type { Node } from "../syntax/ast.js";
import { pushChildren } from "../syntax/walk.js";

const ENTER = 1;
const EXIT = 2;

/**
 * ESLint's traversal of a tree. It has no way to say which nodes its rules listen on, so it is shown all of them. It
 * is done with each step before it asks for the next, so one object serves as every step and nothing is allocated.
 */
export class Steps implements IterableIterator<VisitTraversalStep> {
  /** The nodes still to enter. A gap stands for leaving the innermost open node. */
  readonly #pending: (Node | undefined)[];
  readonly #open: Node[] = [];
  readonly #step: { kind: 1; target: Node; phase: 1 | 2; args: [Node] };
  readonly #result: IteratorYieldResult<VisitTraversalStep>;

  constructor(root: Node) {
    this.#pending = [root];
    this.#step = { kind: 1, target: root, phase: ENTER, args: [root] };
    this.#result = { done: false, value: this.#step };
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<VisitTraversalStep> {
    const entered = this.#pending.pop();
    const node = entered ?? this.#open.pop();
    if (!node) return { done: true, value: undefined };
    if (entered) {
      this.#open.push(node);
      this.#pending.push(undefined);
      pushChildren(node, this.#pending);
    }
    this.#step.target = this.#step.args[0] = node;
    this.#step.phase = entered ? ENTER : EXIT;
    return this.#result;
  }
}
