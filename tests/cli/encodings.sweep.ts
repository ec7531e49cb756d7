import { describe, expect, it } from "vitest";
import { BROKEN_GO, FAULTY_GO, FAULTY_TS, GO_FINDING, TS_FINDING } from "../support/samples.js";
import { Workspace } from "../support/workspace.js";

const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe("files as people save them", () => {
  it.each([
    ["a byte-order mark", (text: string) => `\uFEFF${text}`],
    ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
    ["no final newline", (text: string) => text.trimEnd()],
    ["text outside ASCII", (text: string) => text.replace("\n", " // größe 😀\n").replaceAll(/values|greet/g, "数值")],
    ["a legacy code page", (text: string) => Buffer.from(text.replace("\n", " // größe\n"), "latin1")],
    ["a //line directive", (text: string) => text.replace("\n\n", "\n//line other.go:900\n")],
    ["cgo", (text: string) => text.replace("main\n\n", 'main // #include <stdio.h>\nimport "C"\n')],
  ])("finds the same with %s", (_, save) => {
    const workspace = Workspace.create({ "greet.ts": save(FAULTY_TS), "main.go": save(FAULTY_GO) });
    expect(workspace.findings()).toEqual([`greet.ts:${TS_FINDING}`, `main.go:${GO_FINDING}`]);
  });

  it("counts columns in UTF-16 units, as editors do", () => {
    const workspace = Workspace.create({ "main.go": FAULTY_GO.replace("\tfor", "\t/* é😀 */ for") });
    expect(workspace.findings()).toEqual(["main.go:12:25 no-unclosed-range"]);
  });

  it.each([
    ["little-endian", (text: string) => utf16(`\uFEFF${text}`)],
    ["big-endian", (text: string) => utf16(`\uFEFF${text}`).swap16()],
    ["unmarked", utf16],
  ])("names %s UTF-16 as the cause", (_, save) => {
    const workspace = Workspace.create({ "greet.ts": save(FAULTY_TS), "main.go": save(FAULTY_GO) });
    const named = expect.stringMatching(/:1:1 .*UTF-16.*UTF-8/);
    expect(workspace.findings()).toEqual([named, named]);
  });

  it("reports broken files beside the findings in the others", () => {
    const workspace = Workspace.create({
      "a/main.go": BROKEN_GO,
      "b/main.go": FAULTY_GO,
      "broken.ts": "const = 1;",
      "greet.ts": FAULTY_TS,
    });
    expect(workspace.findings()).toEqual([
      expect.stringMatching(/^a\/main\.go:4:7 Parsing error/),
      `b/main.go:${GO_FINDING}`,
      expect.stringMatching(/^broken\.ts:1:\d+ Parsing error/),
      `greet.ts:${TS_FINDING}`,
    ]);
    expect(workspace.chanlint("a").status).toBe(1);
  });
});
