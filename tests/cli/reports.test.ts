import fs from "node:fs";
import Ajv from "ajv";
import { describe, expect, it } from "vitest";
import { validateXML } from "xmllint-wasm";
import { junit } from "../../src/cli/formats/junit.js";
import { CLEAN_GO, FAULTY_GO, FAULTY_TS } from "../support/samples.js";
import { Workspace } from "../support/workspace.js";

const schema = (name: string) => fs.readFileSync(new URL(`schemas/${name}`, import.meta.url), "utf8");

/** Its name, and the text that its syntax error quotes, are both markup. */
const AWKWARD = `a/"><x>&]]>\u001b\uFFFF.go`;
const FILES = {
  [AWKWARD]: "package a\nvar <-",
  "b/main.go": FAULTY_GO,
  "c/main.go": CLEAN_GO,
  "greet.js": FAULTY_TS + FAULTY_TS.replace("greet", "hi"),
};
const ESCAPED = "a/&quot;&gt;&lt;x&gt;&amp;]]&gt;\\u001b\uFFFD.go";

function report(format: string, files: Record<string, string> = FILES) {
  return Workspace.create(files).chanlint("--format", format, "--rule", "no-double-close=warn").stdout;
}

async function errorsIn(xml: string, name: string) {
  return (await validateXML({ xml, schema: schema(name) })).errors.map(({ message }) => message);
}

describe("checkstyle", () => {
  it("is valid, and keeps names and messages as text", async () => {
    const xml = report("checkstyle");
    expect(await errorsIn(xml, "checkstyle.xsd")).toEqual([]);
    expect(await errorsIn(xml.replace('"warning"', '"fatal"'), "checkstyle.xsd")).not.toEqual([]);
    expect(xml).toContain(`<file name="${ESCAPED}">`);
    expect(xml).toMatch(/message="[^"]*'&lt;-'\." source="chanlint\/syntax-error"/);
    expect(xml).toMatch(
      /b\/main\.go">\s*<error line="12" column="15" severity="error" .* source="chanlint\/no-unclosed-range"/,
    );
  });
});

describe("junit", () => {
  it("is valid, with a failed test for each finding and a passed one for a clean file", async () => {
    const xml = report("junit");
    expect(await errorsIn(xml, "junit.xsd")).toEqual([]);
    expect(await errorsIn(xml.replace(' errors="0"', ""), "junit.xsd")).not.toEqual([]);
    expect(
      Array.from(xml.matchAll(/<testsuite name="(.*)" tests="(\d)" failures="(\d)"/g), (row) => row.slice(1)),
    ).toEqual([
      [ESCAPED, "1", "1"],
      ["b/main.go", "1", "1"],
      ["c/main.go", "1", "0"],
      ["greet.js", "2", "2"],
    ]);
    expect(xml).toContain('name="chanlint/no-unclosed-range at b/main.go:12:15"');
  });

  it("has an error for a file that could not be checked", async () => {
    const xml = junit([], ["cannot read <a>.go"]);
    expect(await errorsIn(xml, "junit.xsd")).toEqual([]);
    expect(xml).toContain('<error message="cannot read &lt;a&gt;.go"/>');
  });
});

describe("gitlab", () => {
  const validate = new Ajv().compile(JSON.parse(schema("gitlab.json")));

  it("is valid, with fingerprints that differ from each other and survive a new line above", () => {
    const issues = JSON.parse(report("gitlab"));
    expect([validate(issues), validate([{ ...issues[0], severity: "error" }])]).toEqual([true, false]);
    expect(
      issues.map(({ check_name, severity, location }) => [check_name, severity, location.path, location.lines.begin]),
    ).toEqual([
      ["chanlint/syntax-error", "major", AWKWARD, 2],
      ["chanlint/no-unclosed-range", "major", "b/main.go", 12],
      ["chanlint/no-double-close", "minor", "greet.js", 6],
      ["chanlint/no-double-close", "minor", "greet.js", 15],
    ]);

    const fingerprints = issues.map(({ fingerprint }) => fingerprint);
    const moved = Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, `\n${text}`]));
    expect(new Set(fingerprints).size).toBe(4);
    expect(JSON.parse(report("gitlab", moved)).map(({ fingerprint }) => fingerprint)).toEqual(fingerprints);
  });
});
