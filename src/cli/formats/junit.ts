import { kindOf, type Message, type Result, spanOfMessage } from "../result.js";
import { relativePath } from "../text.js";
import { xmlDocument, type XmlElement } from "./xml.js";

/** A suite for each file, with a failed test for each finding. A clean file passes one, so the report is never empty. */
export function junit(results: readonly Result[], failures: readonly string[]): string {
  const suites = results.map(({ filePath, messages }) => {
    const file = relativePath(filePath);
    const tests = messages.length > 0 ? messages.map((message) => failedTest(file, message)) : [test(file, "chanlint")];
    return suite(file, tests, { failures: messages.length, errors: 0 });
  });
  if (failures.length > 0) {
    const tests = failures.map((message) => test("chanlint", message, { name: "error", attributes: { message } }));
    suites.push(suite("chanlint", tests, { failures: 0, errors: tests.length }));
  }
  return xmlDocument({ name: "testsuites", attributes: { name: "chanlint" }, content: suites });
}

function suite(name: string, tests: XmlElement[], counts: { failures: number; errors: number }): XmlElement {
  return { name: "testsuite", attributes: { name, tests: tests.length, ...counts }, content: tests };
}

function test(classname: string, name: string, ...outcome: XmlElement[]): XmlElement {
  return { name: "testcase", attributes: { classname, name }, content: outcome };
}

/** The name holds the place, since some viewers show one test of each name. */
function failedTest(file: string, message: Message): XmlElement {
  const { line, column } = spanOfMessage(message);
  const place = `${file}:${String(line)}:${String(column)}`;
  return test(file, `${kindOf(message)} at ${place}`, {
    name: "failure",
    attributes: { type: message.severity === 2 ? "error" : "warning", message: message.message },
    content: `${place}: ${message.message}`,
  });
}
