import { expect, test } from "vitest";
import { mayHaveProblem } from "../../src/typescript/checks/screen.js";
import { mayMentionLibrary } from "../../src/typescript/libraries/mentions.js";

test.each([
  ["const jobs = new Jobs(); for await (const job of jobs) run(job);", true],
  ["class A { #jobs = new Jobs() as Queue; async run() { for await (const job of this.#jobs!) run(job); } }", true],
  ["async function run() { for await (const job of this.jobs) run(job); }\nthis.jobs = new Jobs();", true],
  ["for await (const job of new Jobs()) run(job);", true],
  ["const model = new Model(); for await (const text of model.texts) show(text);", false],
  ["const a = ;", true],
  ["function f(a): number { if (a) return 1; }", true],
  ["function f(a) { if (a) return 1; }", false],
  ["function f(a) { switch (a) { case 1: break; default: return; } run(); }", false],
  ["function f(a) { switch (a) { case 1: throw a; default: return; } run(); }", true],
])("the command's screen on %s", (text, isSuspect) => {
  expect(mayHaveProblem(text, "/file.ts", false)).toBe(isSuspect);
});

test.each([
  [`import "stream";`, true],
  [`const { Readable } = require( /* Node's */ "stream");`, true],
  [`import { Readable } from // Node's\n "stream";`, true],
  [`const modes = [\n "stream",\n "medium",\n];`, false],
  [`convertReadableStreamToArray(body);`, false],
])("the mention of a library in %s", (text, isMentioned) => {
  expect(mayMentionLibrary(text, {})).toBe(isMentioned);
});
