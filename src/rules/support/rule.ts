import { resolve } from "node:path";
import type { TSESLint } from "@typescript-eslint/utils";
import type { Rule } from "eslint";
import { publish } from "../../driver/observer.js";
import { isGenerated } from "../../go/language/generated.js";
import type { GoSourceCode } from "../../go/language/index.js";
import type { Repair } from "../../model/repair.js";
import { isChoice } from "../../repairs/message-ids.js";
import type { Candidate } from "../../repairs/unit.js";
import { readSettings } from "./settings.js";
import { describe } from "./suggestions.js";

export const GO = "chanlint/go";
export const JS = "js/js";

export type SourceCode = GoSourceCode | TSESLint.SourceCode;

/** ESLint's rule context, in either language. */
export interface Context<Id extends string = string, Options extends unknown[] = unknown[]> extends Pick<
  Rule.RuleContext,
  "id" | "cwd" | "filename" | "settings" | "languageOptions"
> {
  readonly sourceCode: SourceCode;
  readonly options: Options;
  report(descriptor: Rule.ReportDescriptor & { messageId: Id }): void;
}

/** A Go file has only the listeners `File` and `File:exit`. */
export type Listeners = TSESLint.RuleListener;

export interface RuleSpec<Id extends string = string, Options extends unknown[] = unknown[]> {
  readonly name: string;
  readonly meta: {
    readonly type: "problem" | "suggestion";
    /** A rule that is not `recommended` is on in `strict` alone. */
    readonly docs: { readonly description: string; readonly recommended: boolean };
    readonly languages: (typeof GO | typeof JS)[];
    readonly schema: NonNullable<Rule.RuleMetaData["schema"]>;
    readonly defaultOptions?: Options;
    /** Of reports and of suggestions. */
    readonly messages: Record<Id, string>;
  };
  /** The options that the `strict` preset gives it. */
  readonly strictOptions?: Options;
  create(context: Context<NoInfer<Id>, Options>): Listeners;
}

export interface PluginRule<Id extends string = string, Options extends unknown[] = unknown[]> extends RuleSpec<
  Id,
  Options
> {
  readonly meta: RuleSpec<Id, Options>["meta"] & {
    readonly docs: { readonly url: string };
    readonly hasSuggestions: true;
    readonly fixable: "code";
  };
}

/** Completes a rule with what all rules share: a docs page, suggestions, checked settings, silence on generated files. */
export function createRule<Id extends string, Options extends [] | unknown[] = []>(
  spec: RuleSpec<Id, Options>,
): PluginRule<Id, Options> {
  // The pages ship in the package, so the link works offline and matches the installed version.
  const url = new URL(`../../../docs/rules/${spec.name}.md`, import.meta.url).href;
  return {
    ...spec,
    meta: { ...spec.meta, docs: { ...spec.meta.docs, url }, hasSuggestions: true, fixable: "code" },
    create(context) {
      const { reportGenerated } = readSettings(context.settings);
      return !reportGenerated && isGenerated(context.sourceCode.text) ? {} : spec.create(context);
    },
  };
}

/** Not by class, since the language may come from another copy of the plugin, and not by the tree, which it hides. */
export function isGo(sourceCode: SourceCode): sourceCode is GoSourceCode {
  return "isSilenced" in sourceCode;
}

/** The absolute path of the linted file. */
export function pathOf({ cwd, filename }: Pick<Context, "cwd" | "filename">): string {
  return resolve(cwd, filename);
}

export interface Problem<Id extends string> {
  /** UTF-16 offsets in the linted file. */
  readonly start: number;
  readonly end: number;
  readonly messageId: Id;
  readonly data?: Readonly<Record<string, string>>;
  /** The best comes first. */
  readonly repairs?: readonly Repair[];
  /** A repair of another file, which only the command can make. */
  readonly elsewhere?: Candidate | undefined;
  /** Keeps every repair a suggestion even under `autofix`. */
  readonly postponeFix?: boolean;
}

/** Reports a problem with its repairs as suggestions. Under `autofix` the first that is no choice is the fix instead. */
export function report<Id extends string>(context: Context<Id>, problem: Problem<NoInfer<Id>>): void {
  const { sourceCode } = context;
  if (isGo(sourceCode) && sourceCode.isSilenced(context.id, problem.start)) return;
  const settings = readSettings(context.settings);
  const repairs = settings.suggestions === false ? [] : (problem.repairs ?? []);
  const suggestions = repairs.map((repair) => ({
    ...describe(repair),
    fix: () => repair.edits.map(({ start, end, text }): Rule.Fix => ({ range: [start, end], text })),
  }));
  const best = repairs.findIndex(({ id }) => !isChoice(id));
  const [automatic] = settings.autofix && !problem.postponeFix && best >= 0 ? suggestions.splice(best, 1) : [];
  const start = sourceCode.getLocFromIndex(problem.start);
  context.report({
    loc: { start, end: sourceCode.getLocFromIndex(problem.end) },
    messageId: problem.messageId,
    data: problem.data,
    fix: automatic?.fix,
    suggest: suggestions,
  });

  const repair = repairs[best] ?? problem.elsewhere;
  if (!repair || isChoice(repair.id)) return;
  const path = pathOf(context);
  const edited = (best < 0 ? problem.elsewhere?.file.path : undefined) ?? path;
  const message = { ruleId: context.id, line: start.line, column: start.column + 1 };
  publish({
    kind: "repair",
    path,
    message,
    repair: { path: edited, edits: repair.edits, isPostponed: edited !== path || problem.postponeFix === true },
  });
}
