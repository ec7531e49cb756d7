import { Linter } from "eslint";
import { describe, expect, test } from "vitest";
import { isGenerated } from "../../src/go/language/generated.js";
import { configFor, verify } from "../checks/lint.js";

const PATH = "/nowhere/file.go";
const config = configFor("no-unreachable", PATH);
const quiet: Linter.Config = { linterOptions: { reportUnusedDisableDirectives: "off" } };

/** Each `dead(n)` is a finding. Gives the numbers that are reported. */
function reported(text: string, ...configs: Linter.Config[]): (number | string)[] {
  const lines = text.split("\n");
  return verify(text, PATH, config, ...configs).map(({ line, ruleId, message }) =>
    ruleId ? Number(/dead\((\d)\)/.exec(lines[line - 1])?.[1]) : message,
  );
}

const file = (marks: Record<string, string>): string =>
  `<top>
package p

<above f>
func f() {
	if a {
		return
		<above 1>
		dead(1) <after 1>
	}
	<above if>
	if b {
		return
		dead(2)
	}
}

func g() { return; dead(3) }
`.replace(/<(.*?)>/g, (_, name) => marks[name] ?? "");

describe.each(["\n", "\r\n"])("comments in a file with %j", (newline) => {
  test.each<[Record<string, string>, number[]]>([
    [{}, [1, 2, 3]],
    [{ "after 1": "// eslint-disable-line" }, [2, 3]],
    [{ "above 1": "// eslint-disable-next-line chanlint/no-unreachable -- why" }, [2, 3]],
    [{ top: "/* eslint-disable */", "above if": "// eslint-enable" }, [2, 3]],
    [{ top: "// eslint chanlint/no-unreachable: off" }, []],
    [{ top: "// eslint is not what Go programmers usually run" }, [1, 2, 3]],
    [{ "after 1": "//nolint:chanlint" }, [2, 3]],
    [{ "after 1": "// nolint: errcheck, chanlint // why" }, [2, 3]],
    [{ "after 1": "//nolint" }, [2, 3]],
    [{ "after 1": "//nolint:errcheck,chanlinter // not chanlint" }, [1, 2, 3]],
    [{ "after 1": "//nolinting" }, [1, 2, 3]],
    [{ "above 1": "//nolint:chanlint" }, [2, 3]],
    [{ "above if": "//nolint:chanlint,gosec" }, [1, 3]],
    [{ "above if": "//nolint:chanlint\n" }, [1, 2, 3]],
    [{ "above f": "//nolint:chanlint\n// More about f.", "above 1": "//nolint:chanlint" }, [3]],
    [{ "above f": "//nolint:all" }, [3]],
    [{ top: "//nolint:chanlint" }, []],
    [{ "after 1": "//nolint:chanlint/no-unreachable // why" }, [2, 3]],
    [{ "after 1": "//nolint:chanlint/no-missing-return" }, [1, 2, 3]],
    [{ "above if": "//nolint:gosec,chanlint/no-missing-return,chanlint/no-unreachable" }, [1, 3]],
    [{ "above f": "//nolint:chanlint/no-missing-return", "after 1": "//nolint:chanlint" }, [2, 3]],
    [{ top: "//nolint:chanlint/no-unreachable", "above f": "//nolint:chanlint" }, []],
    [{ top: "// eslint-enable", "above f": "//nolint:chanlint/no-missing-return" }, [1, 2, 3]],
    [{ top: "// eslint-enable", "above f": "//nolint:chanlint/no-unreachable" }, [3]],
    [{ top: "// eslint-disable chanlint/no-unreachable", "above f": "//nolint:chanlint" }, []],
  ])("%j leaves %j", (marks, numbers) => {
    expect(reported(file(marks).replaceAll("\n", newline), quiet)).toEqual(numbers);
  });
});

describe("an unused nolint", () => {
  const fixed = (comment: string): string =>
    new Linter({ cwd: "/" })
      .verifyAndFix(`package p ${comment}`, [config, { linterOptions: { reportUnusedDisableDirectives: true } }], PATH)
      .output.slice("package p".length)
      .replaceAll(" ", "");

  test.each([
    ["//nolint:chanlint // why", ""],
    ["//nolint:chanlint,gosec", "//nolint:gosec"],
    ["//nolint:gosec,chanlint", "//nolint:gosec"],
    ["//nolint:gosec,chanlint,lll", "//nolint:gosec,lll"],
    ["//nolint:gosec,chanlint/no-unreachable", "//nolint:gosec"],
    ["//nolint", "//nolint"],
  ])("%s is fixed without harm to other linters", (comment, rest) => {
    expect(fixed(comment)).toBe(rest);
  });

  test("is reported once, and a used one never", () => {
    const strict: Linter.Config = { linterOptions: { reportUnusedDisableDirectives: true } };
    expect(reported("package p\n//nolint:chanlint\nfunc f() {\n}", strict)).toEqual([
      expect.stringContaining("Unused"),
    ]);
    expect(reported(file({ "above f": "//nolint:chanlint" }), strict)).toEqual([3]);
  });
});

test("noInlineConfig turns every nolint off", () => {
  const text = file({ "above f": "//nolint", "after 1": "//nolint:chanlint" });
  expect(reported(text, { linterOptions: { noInlineConfig: true } })).toEqual([
    1,
    expect.stringContaining("has no effect"),
    2,
    3,
  ]);
});

test("a malformed configuration comment is reported", () => {
  expect(reported("// eslint chanlint/no-unreachable: [\npackage p")).toEqual([
    expect.stringContaining("Failed to parse"),
  ]);
});

test("places ignore a byte-order mark and //line, and count columns as editors do", () => {
  const text = '\uFEFFpackage p\r\n//line other.go:50\r\nfunc f() { panic("😀"); g() }';
  expect(verify(text, PATH, config)).toMatchObject([{ line: 3, column: 25, endLine: 3, endColumn: 28 }]);
});

test("a syntax error has a line and a column", () => {
  expect(verify("package p\n\nvar a = )", PATH, config)).toMatchObject([
    { fatal: true, line: 3, column: 9, message: "Parsing error: Expected an expression, found ')'." },
  ]);
});

test("options meant for JavaScript are tolerated, and ours is checked", () => {
  const foreign: Linter.Config = {
    languageOptions: { sourceType: "module", parser: { parse: () => ({}) }, globals: {} },
  };
  expect(reported(file({}), foreign)).toEqual([1, 2, 3]);
  expect(() => reported(file({}), { languageOptions: { rootOnly: "yes" } })).toThrow("rootOnly must be true or false");
});

describe("another plugin's rule", () => {
  function heard(languageOptions = {}): string[] {
    const events: string[] = [];
    const rule = {
      create: ({ sourceCode }) => ({
        File: () => events.push(sourceCode.ast.comments[0].value),
        "GoStmt > CallExpr": (node) => events.push(`${sourceCode.getText(node)} in ${sourceCode.getParent(node).type}`),
        "FuncDecl:exit": (node) => events.push(`left at line ${sourceCode.getLoc(node).end.line}`),
        "File:exit": () => events.push("end"),
      }),
    };
    const other = { plugins: { other: { rules: { rule } } }, rules: { "other/rule": 2 as const }, languageOptions };
    verify("package p //note\nfunc f() {\ng()\ngo h(g())\n}", PATH, config, other);
    return events;
  }

  test("hears inner nodes", () => {
    expect(heard()).toEqual(["note", "h(g()) in GoStmt", "left at line 5", "end"]);
  });

  test("hears only the file under rootOnly", () => {
    expect(heard({ rootOnly: true })).toEqual(["note", "end"]);
  });
});

test.each([
  ["// Code generated by a tool. DO NOT EDIT.\npackage p", true],
  ["/* Licence */\r\n\r\n//go:build a\r\n// Code generated by a tool; DO NOT EDIT.\r\n\r\npackage p", true],
  ["package p\n// Code generated by a tool. DO NOT EDIT.", false],
  ["/*\n// Code generated by a tool. DO NOT EDIT.\n*/\npackage p", false],
  ["\n//line lexer.rl:1\npackage p", true],
  ["package p\r\n\r\n//line parser.y:12:3\r\nvar a int", true],
  ["package p\n//line yacctab:1\nvar a int", true],
  ["package p\n//line other.go:12:3\nvar a int", false],
  ["package p\n//line up the columns: 3\nvar a int", false],
  ["package p\nconst header = `\n//line parser.y:1\n`", false],
  ["// Code generated by hand, so edit it.\npackage p", false],
])("%j is generated: %s", (text, generated) => {
  expect(isGenerated(text)).toBe(generated);
});
