import type { ESLint, Linter } from "eslint";
import type { Step } from "../model/finding.js";
import { positionOf, textOf } from "../model/place.js";
import { isWordedAsChoice } from "../repairs/message-ids.js";
import { RULE_PREFIX } from "./options.js";
import { withoutMark } from "./source.js";
import { isGo } from "./text.js";

export interface Span {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** A step of a witness, with no hold on the file that it came from. */
export interface WitnessStep extends Span, Pick<Step, "task" | "taskName" | "action"> {
  readonly filePath: string;
  /** The first line of the operation. */
  readonly text: string;
}

export interface Message extends Linter.LintMessage {
  readonly witness?: readonly WitnessStep[];
}

export interface Result extends ESLint.LintResult {
  messages: Message[];
}

export function spanOf(place: Step["place"]): Span {
  const end = positionOf({ ...place, start: place.end });
  return { ...positionOf(place), endLine: end.line, endColumn: end.column };
}

/** A parse error has no end, and some have no place at all, or the column 0. */
export function spanOfMessage(message: Message): Span {
  const [line, column] = [message.line || 1, message.column || 1];
  return { line, column, endLine: message.endLine ?? line, endColumn: message.endColumn ?? column };
}

/** The lines of a file that has messages, numbered as its language numbers them. */
export function linesOf({ filePath, source = "" }: Result): string[] {
  return withoutMark(source).split(isGo(filePath) ? /\r?\n/ : /\r\n|[\r\n\u2028\u2029]/);
}

/** The rule, or a name for the two kinds of message to which ESLint gives none. */
export function kindOf({ ruleId, fatal }: Message): string {
  return ruleId ?? RULE_PREFIX + (fatal ? "syntax-error" : "directive");
}

export function witnessStep({ task, taskName, action, place }: Step): WitnessStep {
  const [text = ""] = textOf(place).split(/\r?\n/, 1);
  return { task, taskName, action, filePath: place.file.path, ...spanOf(place), text };
}

export function emptyResult(filePath: string): Result {
  return { filePath, messages: [], suppressedMessages: [], ...countsOf([]), usedDeprecatedRules: [] };
}

export function withMessages(result: Result, messages: Message[]): Result {
  return { ...result, messages, ...countsOf(messages) };
}

function countsOf(messages: readonly Message[]): Pick<Result, Extract<keyof Result, `${string}Count`>> {
  const errors = messages.filter(({ severity }) => severity === 2);
  const warnings = messages.filter(({ severity }) => severity === 1);
  return {
    errorCount: errors.length,
    fatalErrorCount: errors.filter(({ fatal }) => fatal).length,
    warningCount: warnings.length,
    fixableErrorCount: errors.filter(({ fix }) => fix).length,
    fixableWarningCount: warnings.filter(({ fix }) => fix).length,
  };
}

/** The first suggestion that is no choice, which `settings.chanlint.autofix` presents as a fix. */
export function bestRepair({ ruleId, fix, suggestions }: Message): Message["fix"] {
  return ruleId === null ? undefined : (fix ?? suggestions?.find((each) => !isWordedAsChoice(each))?.fix);
}

export function sum<Item>(items: readonly Item[], valueOf: (item: Item) => number): number {
  return items.reduce((total, item) => total + valueOf(item), 0);
}
