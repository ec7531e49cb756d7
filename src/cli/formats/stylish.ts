import { styleText } from "node:util";
import { linesOf, type Message, type Result, spanOfMessage, sum } from "../result.js";
import { counted, displayPath, printable, widthOf } from "../text.js";

/** How many characters of a long line to show before a finding, and from its start on. */
const [MOST_BEFORE, MOST_AFTER] = [50, 70];

/** The layout of ESLint's formatter of that name. With `excerpts`, each finding has its line of code under it. */
export function stylish(results: readonly Result[], excerpts: boolean): string {
  const failing = results.filter(({ messages }) => messages.length > 0);
  if (failing.length === 0) return "";
  const errors = sum(failing, (result) => result.errorCount);
  const warnings = sum(failing, (result) => result.warningCount);
  const total = `✖ ${counted(errors + warnings, "problem")} (${counted(errors, "error")}, ${counted(warnings, "warning")})`;
  const summary = styleText(errors > 0 ? "red" : "yellow", styleText("bold", total));
  const hasFindings = failing.some(({ messages }) => messages.some(({ ruleId }) => ruleId !== null));
  const hint = hasFindings
    ? "  --explain shows how a finding comes about, and --diff the repairs that there are.\n"
    : "";
  return `\n${failing.map((result) => section(result, excerpts)).join("")}${summary}\n${hint}`;
}

function section(result: Result, excerpts: boolean): string {
  const rows = result.messages.map((message) => ({
    message,
    line: String(message.line || 0),
    column: String(message.column || 0),
    level: message.severity === 2 ? "error" : "warning",
    text: printable(message.message).replace(/([^ ])\.$/, "$1"),
  }));
  const widest = (key: "line" | "column" | "level" | "text"): number =>
    rows.reduce((width, row) => Math.max(width, row[key].length), 0);
  const widths = { line: widest("line"), column: widest("column"), level: widest("level"), text: widest("text") };
  const code = excerpts ? linesOf(result) : [];

  const lines = rows.flatMap(({ message, line, column, level, text }) => {
    const color = message.severity === 2 ? "red" : "yellow";
    const cells = [
      styleText("dim", `${line.padStart(widths.line)}:${column.padEnd(widths.column)}`),
      styleText(color, level.padEnd(widths.level)),
      // Code between the rows breaks the columns anyway, and padding would wrap the short messages too.
      excerpts ? text : text.padEnd(widths.text),
      message.ruleId ? styleText("dim", message.ruleId) : "",
    ];
    return [`  ${cells.join("  ")}`.trimEnd(), ...excerpt(code, message, color)];
  });
  return `${styleText("underline", printable(displayPath(result.filePath)))}\n${lines.join("\n")}\n\n`;
}

/** The finding's first line without its indentation, and marks under the part at fault. */
function excerpt(code: readonly string[], message: Message, color: "red" | "yellow"): string[] {
  const { line, column, endLine, endColumn } = spanOfMessage(message);
  const text = code[line - 1]?.trimEnd();
  if (!text) return [];
  const show = (part: string): string => printable(part.replaceAll("\t", " "));
  const lead = text.slice(0, column - 1).trimStart();
  const rest = text.slice(column - 1);
  const before = show(lead.length > MOST_BEFORE ? `…${lead.slice(-MOST_BEFORE)}` : lead);
  const after = rest.length > MOST_AFTER ? `${rest.slice(0, MOST_AFTER)}…` : rest;
  const marked = show(endLine === line ? after.slice(0, endColumn - column) : after);
  const margin = `    ${styleText("dim", "│")} `;
  const marks = " ".repeat(widthOf(before)) + styleText(color, "^".repeat(Math.max(1, widthOf(marked))));
  return [margin + before + show(after), margin + marks];
}
