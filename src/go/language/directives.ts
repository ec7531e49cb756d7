/** ESLint's configuration comments. Go style prefers line comments, so each works in both forms. */
import type { DirectiveType, RulesConfig } from "@eslint/core";
import { ConfigCommentParser, Directive } from "@eslint/plugin-kit";
import type { Comment } from "../syntax/ast.js";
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
): { directives: Directive[]; silenced: Nolint[] } {
  const directives: Directive[] = [];
  const silenced: Nolint[] = [];
  const hasRegions = others.some(({ type }) => type === "disable" || type === "enable");
  let enclosing: Nolint[] = [];
  for (const nolint of nolints) {
    const { comment, scope, mention, ruleId, reason: justification } = nolint;
    enclosing = enclosing.filter((outer) => scope.end <= outer.scope.end);
    if (enclosing.some((outer) => outer.ruleId === undefined || outer.ruleId === ruleId)) continue;
    const endsOthers = hasRegions || (ruleId === undefined && enclosing.length > 0);
    enclosing.push(nolint);
    const ownLine = scope.end === comment.end;
    const value = ruleId ?? "";
    if (!mention || (endsOthers && !ownLine)) {
      silenced.push(nolint);
    } else if (ownLine) {
      directives.push(new Directive({ type: "disable-line", node: mention, value, justification }));
    } else {
      directives.push(
        new Directive({ type: "disable", node: mention, value, justification }),
        new Directive({ type: "enable", node: { start: scope.end, end: scope.end }, value, justification }),
      );
    }
  }
  return { directives, silenced };
}
