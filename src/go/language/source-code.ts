import type { FileProblem, Position, RulesConfig, SourceLocation, TraversalStep } from "@eslint/core";
import { CallMethodStep, type Directive, TextSourceCodeBase } from "@eslint/plugin-kit";
import { positionOf } from "../../model/place.js";
import type { GoFile } from "../packages/index.js";
import type { Comment, File, Node, Span } from "../syntax/ast.js";
import { childrenOf, walk } from "../syntax/walk.js";
import {
  type CommentProblem,
  isConfigComment,
  readDisableComments,
  readRuleComments,
  translateNolints,
} from "./directives.js";
import { findNolints, type Nolint } from "./nolint.js";
import { Steps } from "./steps.js";

/** Other keys are ignored, since a configuration block with no `files` gives JavaScript's options to Go files too. */
export interface GoLanguageOptions extends Record<string, unknown> {
  /** Calls only the `File` listeners, which are all that chanlint's rules have. Others cannot then trip over Go nodes. */
  readonly rootOnly?: boolean;
}

export class GoSourceCode extends TextSourceCodeBase<{
  LangOptions: GoLanguageOptions;
  RootNode: File;
  SyntaxElementWithLoc: Span;
  ConfigNode: Comment;
}> {
  readonly file: GoFile;
  readonly #rootOnly: boolean;
  readonly #configComments: readonly Comment[];
  readonly #nolints: readonly Nolint[];
  /** Filled when ESLint asks for the directives, which it does not under `noInlineConfig`. */
  #silenced: readonly Nolint[] = [];
  #parents: Map<Span, Node> | undefined;

  constructor(file: GoFile, { rootOnly = false }: GoLanguageOptions = {}) {
    const { source, tree } = file;
    super({ text: source.text, ast: tree });
    this.file = file;
    this.#rootOnly = rootOnly;
    this.#configComments = source.text.includes("eslint") ? tree.comments.filter(isConfigComment) : [];
    this.#nolints = source.text.includes("nolint") ? findNolints(tree, source.text) : [];
  }

  override getRange({ start, end }: Span): [number, number] {
    return [start, end];
  }

  override getLoc({ start, end }: Span): SourceLocation {
    return { start: this.getLocFromIndex(start), end: this.getLocFromIndex(end) };
  }

  override getLocFromIndex(index: number): Position {
    const { line, column } = positionOf({ file: this.file.source, start: index, end: index });
    return { line, column: column - 1 };
  }

  override getParent(node: Span): Node | undefined {
    if (!this.#parents) {
      const parents = (this.#parents = new Map<Span, Node>());
      walk(this.file.tree, (parent) => {
        for (const child of childrenOf(parent)) parents.set(child, parent);
      });
    }
    return this.#parents.get(node);
  }

  override traverse(): Iterable<TraversalStep> {
    const { tree } = this.file;
    if (!this.#rootOnly) return new Steps(tree);
    // A call reaches only the listener of that name. A visit would also reach selectors such as `*`.
    return ["File", "File:exit"].map((target) => new CallMethodStep({ target, args: [tree] }));
  }

  getInlineConfigNodes(): Comment[] {
    const nolints = this.#nolints.filter(({ mention }) => mention).map(({ comment }) => comment);
    return [...this.#configComments, ...new Set(nolints)];
  }

  getDisableDirectives(): { directives: Directive[]; problems: FileProblem[] } {
    const { directives, problems } = readDisableComments(this.#configComments);
    const nolints = translateNolints(this.#nolints, directives);
    this.#silenced = nolints.silenced;
    return { directives: [...directives, ...nolints.directives], problems: this.#located(problems) };
  }

  applyInlineConfig(): { configs: { loc: SourceLocation; config: { rules: RulesConfig } }[]; problems: FileProblem[] } {
    const { configs, problems } = readRuleComments(this.#configComments);
    return {
      configs: configs.map(({ comment, rules }) => ({ loc: this.getLoc(comment), config: { rules } })),
      problems: this.#located(problems),
    };
  }

  /** Whether a `//nolint` that ESLint knows nothing of covers this rule at this offset. */
  isSilenced(id: string, offset: number): boolean {
    return this.#silenced.some(
      ({ ruleId = id, scope }) => ruleId === id && scope.start <= offset && offset <= scope.end,
    );
  }

  #located(problems: readonly CommentProblem[]): FileProblem[] {
    return problems.map(({ comment, message }) => ({ ruleId: null, message, loc: this.getLoc(comment) }));
  }
}
