import type * as Sarif from "sarif";
import chanlint from "../../index.js";
import { RULES } from "../../rules/index.js";
import { RULE_PREFIX } from "../options.js";
import { kindOf, type Message, type Result, type Span, spanOf, spanOfMessage, type WitnessStep } from "../result.js";
import { markdownOf } from "../rules.js";
import { withoutMark } from "../source.js";
import { relativePath } from "../text.js";

/** Code scanning services want a rule for every result, and ESLint gives these two kinds none. */
const SYNTAX_ERROR = briefRule("syntax-error", "The file could not be parsed, so it was not checked");
const DIRECTIVE = briefRule("directive", "A comment that configures or disables a rule has no effect");

export function sarif(results: readonly Result[], failures: readonly string[]): Sarif.Log {
  const findings = results.flatMap((result) => result.messages.map((message) => sarifResult(result, message)));
  const rules = [
    ...RULES.map(describeRule),
    ...[SYNTAX_ERROR, DIRECTIVE].filter(({ id }) => findings.some(({ ruleId }) => ruleId === id)),
  ];
  const notifications = failures.map((failure): Sarif.Notification => ({ level: "error", message: plain(failure) }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "chanlint", version: chanlint.meta.version, rules } },
        invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: notifications }],
        columnKind: "utf16CodeUnits",
        results: findings.map((result) => ({
          ...result,
          ruleIndex: rules.findIndex(({ id }) => id === result.ruleId),
        })),
      },
    ],
  };
}

function briefRule(name: string, text: string): Sarif.ReportingDescriptor {
  return { id: RULE_PREFIX + name, shortDescription: { text }, fullDescription: { text }, help: { text } };
}

function describeRule(rule: (typeof RULES)[number]): Sarif.ReportingDescriptor {
  const brief = briefRule(rule.name, rule.meta.docs.description);
  const markdown = markdownOf(rule);
  return markdown === undefined ? brief : { ...brief, help: { text: markdown, markdown } };
}

function sarifResult(result: Result, message: Message): Sarif.Result {
  const { witness } = message;
  const fixes = fixesOf(result, message);
  return {
    ruleId: kindOf(message),
    level: message.severity === 2 ? "error" : "warning",
    message: plain(message.message),
    locations: [location(result.filePath, spanOfMessage(message))],
    codeFlows: witness && [codeFlow(witness)],
    fixes: fixes.length > 0 ? fixes : undefined,
  };
}

/** One thread for each task. `executionOrder` says how they interleave. */
function codeFlow(steps: readonly WitnessStep[]): Sarif.CodeFlow {
  const threads = new Map<number, Sarif.ThreadFlow>();
  steps.forEach((step, index) => {
    const thread = threads.get(step.task) ?? { id: String(step.task), message: plain(step.taskName), locations: [] };
    const message = plain(`${step.taskName} ${step.action}`);
    thread.locations.push({ executionOrder: index + 1, location: { ...location(step.filePath, step), message } });
    threads.set(step.task, thread);
  });
  return { threadFlows: [...threads.values()] };
}

function fixesOf({ filePath, source = "" }: Result, { fix, suggestions = [] }: Message): Sarif.Fix[] {
  const file = { path: filePath, text: withoutMark(source) };
  const repairs = fix ? [{ desc: "Apply the fix.", fix }, ...suggestions] : suggestions;
  return repairs.map(({ desc, fix: { range, text } }) => {
    const deletedRegion = region(spanOf({ file, start: range[0], end: range[1] }));
    const replacements = [{ deletedRegion, insertedContent: { text } }];
    return { description: plain(desc), artifactChanges: [{ artifactLocation: artifact(filePath), replacements }] };
  });
}

function location(file: string, span: Span): Sarif.Location {
  return { physicalLocation: { artifactLocation: artifact(file), region: region(span) } };
}

function artifact(file: string): Sarif.ArtifactLocation {
  return { uri: relativePath(file).split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" };
}

function region({ line, column, endLine, endColumn }: Span): Sarif.Region {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

/** In a message, `{0}` is a placeholder and `[text](target)` a link, as `handlers[i](event)` would become. */
function plain(text: string): Sarif.Message {
  const literal = text.replace(/[{}]/g, "$&$&");
  return { text: literal.includes("](") ? literal.replace(/[\\[\]]/g, "\\$&") : literal };
}
