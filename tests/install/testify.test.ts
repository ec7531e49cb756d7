import { test } from "vitest";
import { Workspace } from "../support/workspace.js";
import { expectRealFacts } from "../toolchain/runtime/compare.js";

test("the facts that runtime/go/testify.go is checked against are true of the real testify", () => {
  const workspace = Workspace.create({
    "go.mod": "module facts\n\ngo 1.25\n\nrequire github.com/stretchr/testify v1.11.1\n",
    "imports.go": 'package facts\n\nimport _ "github.com/stretchr/testify/require"\n',
  });
  workspace.must("go", ["mod", "tidy"]);
  expectRealFacts(workspace, ["testify"]);
});
