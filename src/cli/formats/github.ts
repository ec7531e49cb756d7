import { type Message, type Result, spanOfMessage } from "../result.js";
import { printable, relativePath } from "../text.js";
import { WIDTH, witnessTable } from "./witness.js";

/** The workflow commands by which GitHub Actions annotates a pull request. */
export function github(results: readonly Result[]): string {
  return results.flatMap(({ filePath, messages }) => messages.map((message) => annotation(filePath, message))).join("");
}

function annotation(file: string, message: Message): string {
  const { witness } = message;
  const { line, column, endLine, endColumn } = spanOfMessage(message);
  // GitHub takes columns only for an annotation on a single line.
  const columns = endLine === line ? { col: column, endColumn } : {};
  const properties = { file: relativePath(file), line, endLine, ...columns, title: message.ruleId ?? "chanlint" };
  const head = Object.entries(properties).map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`);
  const body = [message.message, ...(witness ? ["", ...witnessTable(witness, WIDTH)] : [])].join("\n");
  return `::${message.severity === 2 ? "error" : "warning"} ${head.join(",")}::${escape(body, /[%\r\n]/g)}\n`;
}

function escape(text: string, reserved: RegExp): string {
  return printable(text.replace(reserved, encodeURIComponent));
}
