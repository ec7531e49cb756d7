/** ESLint's configuration comments. Go style prefers line comments, so each works in both forms. */
import type { DirectiveType, RulesConfig } from "@eslint/core";
import { ConfigCommentParser, Directive } from "@eslint/plugin-kit";
import type { Comment, Span } from "../syntax/ast.js";
import type { Nolint } from "./nolint.js";

const commentParser = new ConfigCommentParser();

/** Asks for a rule and a colon after `eslint`, so that prose about ESLint stays prose. */
const configComment = /^\s*eslint(?:-(?:enable|disable(?:-line|-next-line)?)(?:\s|$)|\s+["']?[\w@/-]+["']?\s*:)/;

const typesByLabel = new Map<string, DirectiveType>([
  ["eslint-disable", "disable"],
  ["eslint-enable", "enable"],
  ["eslint-disable-line", "disable-line"],
  ["eslint-disable-next-line", "disable-next-line"],
]);

export interface CommentProblem {
  readonly comment: Comment;
  readonly message: string;
}

export function isConfigComment({ value }: Comment): boolean {
  return configComment.test(value);
}

export function readDisableComments(comments: readonly Comment[]): {
  directives: Directive[];
  problems: CommentProblem[];
} {
  const directives: Directive[] = [];
  const problems: CommentProblem[] = [];
  for (const comment of comments) {
    const parsed = commentParser.parseDirective(comment.value);
    const type = parsed && typesByLabel.get(parsed.label);
    if (!type) continue;
    if (type === "disable-line" && comment.value.includes("\n")) {
      problems.push({ comment, message: "eslint-disable-line comment should not span multiple lines." });
    } else {
      directives.push(new Directive({ type, node: comment, value: parsed.value, justification: parsed.justification }));
    }
  }
  return { directives, problems };
}

export function readRuleComments(comments: readonly Comment[]): {
  configs: { comment: Comment; rules: RulesConfig }[];
  problems: CommentProblem[];
} {
  const configs = [];
  const problems: CommentProblem[] = [];
  for (const comment of comments) {
    const parsed = commentParser.parseDirective(comment.value);
    if (parsed?.label !== "eslint") continue;
    const result = commentParser.parseJSONLikeConfig(parsed.value);
    if (result.ok) configs.push({ comment, rules: result.config });
    else problems.push({ comment, message: result.error.message });
  }
  return { configs, problems };
}

/**
 * Turns `//nolint:chanlint` into disable comments, so that ESLint records what it hides and reports it when unused.
 * The rest are left for the rules to honour: one that is not ours alone to call unused, and one that covers several
 * lines beside other disabled regions, which its `enable` would end too.
 */
export function translateNolints(
  nolints: readonly Nolint[],
  others: readonly Directive[],
): { directives: Directive[]; silenced: Span[] } {
  const directives: Directive[] = [];
  const silenced: Span[] = [];
  const hasRegions = others.some(({ type }) => type === "disable" || type === "enable");
  let coveredUntil = -1;
  for (const { comment, scope, mention, reason: justification } of nolints) {
    if (scope.end <= coveredUntil) continue;
    coveredUntil = scope.end;
    const ownLine = scope.end === comment.end;
    if (!mention || (hasRegions && !ownLine)) {
      silenced.push(scope);
    } else if (ownLine) {
      directives.push(new Directive({ type: "disable-line", node: mention, value: "", justification }));
    } else {
      directives.push(
        new Directive({ type: "disable", node: mention, value: "", justification }),
        new Directive({ type: "enable", node: { start: scope.end, end: scope.end }, value: "", justification }),
      );
    }
  }
  return { directives, silenced };
}
