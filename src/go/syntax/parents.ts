import type { Node } from "./ast.js";
import { childrenOf, walk } from "./walk.js";

/** The parent of each node below a root. */
export class Parents {
  readonly #parents = new Map<Node, Node>();

  constructor(root: Node) {
    walk(root, (parent) => {
      for (const child of childrenOf(parent)) this.#parents.set(child, parent);
    });
  }

  /** Looks through parentheses. */
  of(node: Node): Node | undefined {
    const parent = this.#parents.get(node);
    return parent?.type === "ParenExpr" ? this.of(parent) : parent;
  }
}
