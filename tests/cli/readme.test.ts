import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT, Workspace } from "../support/workspace.js";

const repository = new Workspace(ROOT);

describe("the README", () => {
  // After a change to the output, `npx vitest run tests/cli/readme.test.ts --update` rewrites the README.
  it("shows what the command really prints", async () => {
    const [before, shown] = repository.read("README.md").split("$ chanlint --explain examples/trees\n");
    const output = repository.chanlint("--explain", "examples/trees").stdout.trimStart();
    expect(output).toContain("chanlint/no-unclosed-range");
    const readme = `${before}$ chanlint --explain examples/trees\n${output}${shown.slice(shown.indexOf("```"))}`;
    await expect(readme).toMatchFileSnapshot(repository.path("README.md"));
  });

  it("links only to files that exist, as do the pages under docs", () => {
    const pages = fs.readdirSync(repository.path("docs"), { recursive: true, encoding: "utf8" });
    const links = ["README.md", ...pages.filter((page) => page.endsWith(".md")).map((page) => `docs/${page}`)].flatMap(
      (page) => {
        const prose = repository.read(page).replace(/```[^]*?```|`.*?`/g, "");
        return Array.from(prose.matchAll(/\]\((?!https?:)([^)#]+)/g), ([, link]) => path.join(page, "..", link));
      },
    );
    expect(links).toContain("docs/command.md");
    expect(links.filter((link) => !fs.existsSync(repository.path(link)))).toEqual([]);
  });
});

describe("the examples", () => {
  it("each have the one fault that they describe, and can be repaired", () => {
    const workspace = Workspace.create();
    fs.cpSync(repository.path("examples"), workspace.root, { recursive: true });
    expect(workspace.findings()).toEqual([
      "streams/clock.ts:6:9 no-send-after-close",
      "streams/report.ts:10:9 no-double-close",
      "timeout/fetch.go:9:3 no-leaked-sender",
      "trees/trees.go:26:15 no-unclosed-range",
    ]);
    expect(workspace.findings("--apply-suggestions")).toEqual([]);
  });
});
