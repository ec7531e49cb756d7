import { expect, test } from "vitest";
import { judge } from "../../bench/fixes/judge.js";
import { FAULTY_GO, REPAIRED_GO } from "../support/samples.js";
import { Workspace } from "../support/workspace.js";

test.each([
  ["found", "a fix removes the report", REPAIRED_GO, 12],
  ["stays", "a fix only moves it", `// A new line.\n${FAULTY_GO}`, 12],
  ["missed", "the report is elsewhere", REPAIRED_GO, 6],
])("a bug is judged %s when %s", (verdict, _, fixed, line) => {
  const clone = Workspace.create();
  clone.must("git", ["init", "--quiet"]);
  for (const text of [FAULTY_GO, fixed]) {
    clone.write({ "cmd/main.go": text }).must("git", ["add", "."]);
    clone.must("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Edit"]);
  }
  const folder = Workspace.create();
  const bug = { commit: "HEAD", places: [{ file: "cmd/main.go", first: line, last: line }] };
  expect(judge(bug, clone.root, folder.root, "recommended")).toMatchObject({ verdict });
  expect(folder.read("cmd/main.go")).toBe(FAULTY_GO);
});
