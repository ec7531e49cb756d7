import { styleText } from "node:util";
import { type Message, type Result, sum } from "../result.js";
import { counted, displayPath, printable } from "../text.js";
import { WIDTH, witnessTable } from "./witness.js";

const INDENT = "  ";
/** A terminal that is narrower has to wrap the lines itself. */
const NARROWEST = 40;

/** Each finding in full: its message, the run that leads to it, and its suggestions. */
export function explained(results: readonly Result[], width = WIDTH): string {
  const findings = results.flatMap(({ filePath, messages }) =>
    messages.map((message) => explain(filePath, message, Math.max(NARROWEST, width))),
  );
  if (findings.length === 0) return "";
  const errors = counted(
    sum(results, (result) => result.errorCount),
    "error",
  );
  const warnings = counted(
    sum(results, (result) => result.warningCount),
    "warning",
  );
  const summary = styleText("bold", `✖ ${counted(findings.length, "problem")} (${errors}, ${warnings})`);
  return `\n${[...findings, summary].join("\n\n")}\n`;
}

function explain(
  file: string,
  { line, column, severity, ruleId, message, witness, suggestions }: Message,
  width: number,
): string {
  const place = `${printable(displayPath(file))}:${String(line)}:${String(column)}`;
  const level = severity === 2 ? "error" : "warning";
  const fits = `${place}  ${level}  ${ruleId ?? ""}`.length <= width;
  const verdict = styleText(severity === 2 ? "red" : "yellow", level) + (ruleId ? `  ${styleText("dim", ruleId)}` : "");
  const room = width - INDENT.length;
  const paragraphs = [
    wrap(message, room),
    witness ? witnessTable(witness, room) : [],
    suggestions?.flatMap(({ desc }) => wrap(`Suggestion: ${desc}`, room)) ?? [],
  ];
  const body = paragraphs.filter((lines) => lines.length > 0).map((lines) => INDENT + lines.join(`\n${INDENT}`));
  return `${styleText("underline", place)}${fits ? "" : "\n"}  ${verdict}\n${body.join("\n\n")}`;
}

function wrap(text: string, width: number): string[] {
  const line = new RegExp(`\\S.{0,${String(width - 1)}}(?= |$)|\\S{1,${String(width)}}`, "gu");
  return printable(text).match(line) ?? [];
}
