import fs from "node:fs";
import path from "node:path";
import { describe, test } from "vitest";
import { ROOT, Workspace } from "../../support/workspace.js";
import { GOROOT } from "../syntax/goroot.js";
import { expectRealFacts, testModelledFacts } from "./compare.js";

/** The first two describe no real package. The last has to be downloaded, so `tests/install` runs the real one. */
const NOT_RUN_HERE = ["model", "unseen", "testify"];

const names = fs
  .readdirSync(path.join(ROOT, "runtime/go"))
  .map((file) => path.parse(file).name)
  .filter((name) => !NOT_RUN_HERE.includes(name));

test("the facts are true of the real packages", () => {
  const workspace = Workspace.create({
    "go.mod": "module facts\n\ngo 1.25\n\nrequire golang.org/x/sync v0.0.0\n\nreplace golang.org/x/sync => ./sync\n",
    "sync/go.mod": "module golang.org/x/sync\n\ngo 1.25\n",
  });
  // The go command carries a copy of x/sync for its own use.
  for (const name of ["errgroup", "semaphore"]) {
    const source = path.join(GOROOT, "src/cmd/vendor/golang.org/x/sync", name, `${name}.go`);
    workspace.write({ [`sync/${name}/${name}.go`]: fs.readFileSync(source) });
  }
  expectRealFacts(workspace, names);
});

describe.each([...names, "testify"])("runtime/go/%s.go", testModelledFacts);
