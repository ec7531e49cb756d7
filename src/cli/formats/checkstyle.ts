import { kindOf, type Message, type Result, spanOfMessage } from "../result.js";
import { relativePath } from "../text.js";
import { xmlDocument, type XmlElement } from "./xml.js";

/** Checkstyle's report, which Jenkins, SonarQube and reviewdog read. */
export function checkstyle(results: readonly Result[]): string {
  const content = results.map(({ filePath, messages }) => ({
    name: "file",
    attributes: { name: relativePath(filePath) },
    content: messages.map(errorOf),
  }));
  return xmlDocument({ name: "checkstyle", attributes: { version: "4.3" }, content });
}

function errorOf(message: Message): XmlElement {
  const { line, column } = spanOfMessage(message);
  const severity = message.severity === 2 ? "error" : "warning";
  return { name: "error", attributes: { line, column, severity, message: message.message, source: kindOf(message) } };
}
