import fs from "node:fs";
import { Linter } from "eslint";
import { describe, expect, test } from "vitest";
import chanlint from "../../src/index.js";
import { ruleOf } from "../support/cases.js";
import { Workspace } from "../support/workspace.js";

const APP = `package app

import "example.com/m/feed"

func Sum() (total int) {
	for n := range feed.Numbers() {
		total += n
	}
	return total
}
`;

const feed = (body: string, imports = "") => `package feed
${imports}
func Numbers() <-chan int {
	out := make(chan int)
	go func() { ${body} }()
	return out
}
`;

const CLOSING = feed("out <- 1; close(out)");
const OPEN = feed("out <- 1");
const FAULT = ["no-unclosed-range"];

function moduleWith(files: Record<string, string>) {
  const workspace = Workspace.create({ "go.mod": "module example.com/m\n\ngo 1.25\n", "app/app.go": APP, ...files });
  const linter = new Linter({ cwd: workspace.root });
  const lint = () => linter.verify(APP, chanlint.configs.recommended, workspace.path("app/app.go")).map(ruleOf);
  return { workspace, lint };
}

describe("a running process notices", () => {
  test("an edit to an imported package", () => {
    const { workspace, lint } = moduleWith({ "feed/feed.go": CLOSING });
    expect(lint()).toEqual([]);
    workspace.write({ "feed/feed.go": OPEN });
    expect(lint()).toEqual(FAULT);
    workspace.write({ "feed/feed.go": CLOSING });
    expect(lint()).toEqual([]);
  });

  test("an edit two imports away", () => {
    const finish = (body: string) => ({ "end/end.go": `package end\nfunc Finish(c chan int) { ${body} }` });
    const files = { "feed/feed.go": feed("end.Finish(out)", 'import "example.com/m/end"'), ...finish("close(c)") };
    const { workspace, lint } = moduleWith(files);
    expect(lint()).toEqual([]);
    workspace.write(finish(""));
    expect(lint()).toEqual(FAULT);
  });

  test("a package that appears and goes", () => {
    const { workspace, lint } = moduleWith({});
    expect(lint()).toEqual([]);
    workspace.write({ "feed/feed.go": OPEN });
    expect(lint()).toEqual(FAULT);
    fs.rmSync(workspace.path("feed"), { recursive: true });
    expect(lint()).toEqual([]);
  });

  test("a new name for the module", () => {
    const { workspace, lint } = moduleWith({ "feed/feed.go": OPEN });
    expect(lint()).toEqual(FAULT);
    workspace.write({ "go.mod": "module example.com/other\n" });
    expect(lint()).toEqual([]);
  });
});

test.each([
  ["its tests", { "feed/feed.go": OPEN, "feed/feed_test.go": "package feed_test" }, FAULT],
  ["an ignored program", { "feed/feed.go": OPEN, "feed/gen.go": "//go:build ignore\n\npackage main" }, FAULT],
  ["a variant for another system", { "feed/a_linux.go": CLOSING, "feed/a_plan9.go": OPEN }, []],
  ["a syntax error", { "feed/feed.go": `${OPEN}func {` }, []],
  ["an import of its importer", { "feed/feed.go": feed("app.Sum()", 'import "example.com/m/app"') }, FAULT],
])("an imported package with %s", (_, files, expected) => {
  expect(moduleWith(files).lint()).toEqual(expected);
});
