import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { expect, test } from "vitest";
import type { Node } from "../../../src/go/syntax/ast.js";
import { GoSyntaxError, parse } from "../../../src/go/syntax/parse.js";
import { walk } from "../../../src/go/syntax/walk.js";
import { GOROOT } from "./goroot.js";

function detail(node: Node): string {
  if (node.type === "Ident") return `:${node.name}`;
  if (node.type === "BasicLit") return `:${node.kind}`;
  if (node.type === "AssignStmt") return `:${node.tok}`;
  if (node.type === "ChanType") return `:${node.dir}`;
  return "op" in node ? `:${node.op}` : "";
}

/** The same text as outline.go prints. */
function ourOutline(path: string): string {
  try {
    const tree = parse(readFileSync(path, "utf8"));
    let text = "";
    walk(tree, (node) => {
      if (node !== tree) text += `${node.type}${detail(node)} ${node.start} ${node.end}\n`;
    });
    return text + tree.comments.map(({ start }) => `Comment ${start}\n`).join("");
  } catch (error) {
    if (error instanceof GoSyntaxError) return "syntax error\n";
    throw error;
  }
}

function goOutlines(paths: string[], ...flags: string[]): string {
  const options = { cwd: import.meta.dirname, input: paths.join("\n"), encoding: "utf8", maxBuffer: 1 << 28 } as const;
  return execFileSync("go", ["run", "outline.go", ...flags], options);
}

function expectSameTrees(paths: string[]): void {
  const digests = goOutlines(paths).trimEnd().split("\n");
  expect(digests).toHaveLength(paths.length);
  const differing = paths.filter((path, i) => createHash("md5").update(ourOutline(path)).digest("hex") !== digests[i]);
  const [first] = differing;
  if (first) expect(ourOutline(first), differing.join("\n")).toBe(goOutlines([first], "-full"));
}

test("every file of the Go distribution has the tree that go/parser gives it", () => {
  const paths = readdirSync(join(GOROOT, "src"), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith(".go"))
    .filter((entry) => !entry.parentPath.split(sep).includes("testdata"))
    .map((entry) => join(entry.parentPath, entry.name));
  expect(paths.length).toBeGreaterThan(3000);
  expectSameTrees(paths);
});

test("so do the corners of the grammar that the distribution leaves out", () => {
  const path = join(import.meta.dirname, "fixtures", "corners.go");
  expect(ourOutline(path)).not.toBe("syntax error\n");
  expectSameTrees([path]);
});
