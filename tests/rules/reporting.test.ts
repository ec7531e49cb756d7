import type { Linter } from "eslint";
import { describe, expect, test } from "vitest";
import chanlint from "../../src/index.js";
import { isChoice, isWordedAsChoice } from "../../src/repairs/message-ids.js";
import { SUGGESTIONS } from "../../src/rules/support/suggestions.js";
import { applySuggestion, type Files, lintFiles, listCases, ruleOf } from "../support/cases.js";

const cases = ["go", "repairs", "trees", "ts"].flatMap(listCases);

function filesOf(name: string) {
  const found = cases.find((testCase) => testCase.name === name);
  if (!found) throw new Error(`There is no case ${name}.`);
  return found.files;
}

function lintWith(files: Files, config: Linter.Config) {
  return lintFiles(files, [...chanlint.configs.recommended, config]);
}

function summary(files: Files, rules: Linter.RulesRecord = {}) {
  return lintWith(files, { rules }).map((report) => `${report.file}:${report.line} ${ruleOf(report)}`);
}

describe("one defect gives one report", () => {
  test.each([
    ["go/recursive-producer-never-closes", ["main.go:21 no-unclosed-range", "main.go:21 no-deadlock"]],
    ["go/timeout-abandons-unbuffered-sender", ["main.go:12 no-leaked-sender", "main.go:12 no-deadlock"]],
    ["go/case-discards-then-receives-again", ["main.go:14 no-dropped-receive", "main.go:15 no-deadlock"]],
    ["go/consumer-closes-to-stop-producer", ["main.go:23 no-receiver-close", "main.go:11 no-send-after-close"]],
    [
      "go/split-consumer-closes-package-channel",
      ["packer.go:11 no-receiver-close", "filler.go:14 no-send-after-close"],
    ],
    [
      "go/default-send-ignores-done",
      ["main.go:17 no-blocking-default", "main.go:17 no-leaked-sender", "main.go:17 no-deadlock"],
    ],
    ["ts/tschan-consumer-closes", ["main.ts:15 no-receiver-close", "main.ts:7 no-send-after-close"]],
    ["ts/webstream-never-closed", ["main.ts:18 no-unclosed-range", "main.ts:18 no-deadlock"]],
  ])("%s passes from rule to rule as they are turned off", (name, reports) => {
    const off: Linter.RulesRecord = {};
    for (const report of reports) {
      expect(summary(filesOf(name), off)).toEqual([report]);
      off[`chanlint/${report.split(" ")[1]}`] = "off";
    }
    expect(summary(filesOf(name), off)).toEqual([]);
  });

  test("the general rule offers the specific rule's repair", () => {
    const [report] = lintWith(filesOf("go/recursive-producer-never-closes"), {
      rules: { "chanlint/no-unclosed-range": "off" },
    });
    expect(report.suggestions?.map(({ messageId }) => messageId)).toEqual(["closeInWrapper"]);
  });

  test("the order of the rules in a configuration does not matter", () => {
    const rules: Linter.RulesRecord = { "chanlint/no-deadlock": "error", "chanlint/no-unclosed-range": "warn" };
    const config = [{ files: ["*.go"], plugins: { chanlint }, language: "chanlint/go", rules }];
    const reports = lintFiles(filesOf("go/recursive-producer-never-closes"), config);
    expect(reports).toMatchObject([{ ruleId: "chanlint/no-unclosed-range", severity: 1 }]);
  });

  test.each(["eslint-disable-line chanlint/no-unclosed-range", "nolint:chanlint", "nolint"])(
    "//%s does not pass the defect on",
    (comment) => {
      const text = filesOf("go/recursive-producer-never-closes")["main.go"].replace("range names {", `$& //${comment}`);
      expect(summary({ "main.go": text })).toEqual([]);
    },
  );
});

describe("a finding that is only possible", () => {
  const files = {
    "box.go": `package box

type Box struct{ letters chan string }

func New() *Box { return &Box{letters: make(chan string, 1)} }

func (b *Box) Post(letter string) {
	select {
	case b.letters <- letter:
	default:
	}
}

func (b *Box) Close() { close(b.letters) }
`,
  };

  test("needs the option, which strict turns on", () => {
    expect(summary(files)).toEqual([]);
    const asked = summary(files, { "chanlint/no-send-after-close": ["error", { possible: true }] });
    expect(asked).toEqual(["box.go:9 no-send-after-close"]);
    expect(lintFiles(files, chanlint.configs.strict).map(ruleOf)).toEqual(["no-send-after-close"]);
  });
});

test.each(["go/close-twice-in-sequence", "go/update-after-return", "go/split-producer-never-closes"])(
  "with suggestions off, %s has the same message and none",
  (name) => {
    const [plain] = lintWith(filesOf(name), {});
    const [bare] = lintWith(filesOf(name), { settings: { chanlint: { suggestions: false } } });
    expect(bare.message).toBe(plain.message);
    expect(bare.suggestions).toBeUndefined();
  },
);

describe("autofix", () => {
  const autofix = { settings: { chanlint: { autofix: true } } };

  test.each(["go/close-twice-in-sequence", "ts/webstream-close-after-pipeto"])(
    "makes the first suggestion for %s a fix, and leaves the others",
    (name) => {
      const [plain] = lintWith(filesOf(name), {});
      const [automatic] = lintWith(filesOf(name), autofix);
      const [first, ...rest] = plain.suggestions ?? [];
      expect(plain.fix).toBeUndefined();
      expect(automatic.fix).toEqual(first.fix);
      expect(automatic.suggestions).toEqual(rest);
    },
  );

  test("passes over a choice, which stays a suggestion", () => {
    const [{ suggestions }] = lintWith(filesOf("go/update-after-return"), {});
    const [automatic] = lintWith(filesOf("go/update-after-return"), autofix);
    expect(suggestions.map(({ messageId }) => messageId)).toEqual(["moveBefore", "remove"]);
    expect(automatic).toMatchObject({ fix: suggestions[1].fix, suggestions: [suggestions[0]] });
  });

  test("can tell a choice by its wording", () => {
    const messages = Object.entries(SUGGESTIONS);
    const idsOf = (entries: string[][]) => entries.map(([id]) => id);
    expect(idsOf(messages.filter(([, text]) => isWordedAsChoice({ desc: text })))).toEqual(
      idsOf(messages).filter(isChoice),
    );
  });

  test("fixes one of the findings of a function in each pass, since each repair was checked alone", () => {
    const reports = lintWith(filesOf("trees/closing-wrapper"), autofix);
    expect(reports.map(({ fix }) => fix !== undefined).sort()).toEqual([false, true]);
  });
});

describe("the Tour's trees", () => {
  test.each(["trees/no-close", "trees/no-close-tests-children", "trees/no-close-collects"])(
    "%s: the range is reported, and the suggestion wraps the go call",
    (name) => {
      const isRange = (report: Linter.LintMessage) => ruleOf(report) === "no-unclosed-range";
      const [report] = lintFiles(filesOf(name)).filter(isRange);
      const [first] = report.suggestions ?? [];
      const repaired = applySuggestion(report.text, first);
      expect(repaired).toMatch(/go func\(\) \{\n\t\tdefer close\((ch1?)\)\n\t\tWalk\(t1?, \1\)\n\t\}\(\)/);
      expect(lintFiles({ "main.go": repaired }).filter(isRange)).toEqual([]);
    },
  );
});

test("a message stands when the other party cannot be seen", () => {
  const code = `package sample

import (
	"context"
	"time"
)

func Show(ctx context.Context) {
	tick := time.NewTicker(time.Second)
	for {
		select {
		case <-tick.C:
			return
		case <-ctx.Done():
		}
	}
}
`;
  expect(lintWith({ "sample.go": code }, {}).map(({ message }) => message)).toEqual([
    "Once other code has closed `ctx.Done()`, this receive is always ready, and the loop around it spins.",
  ]);
});
