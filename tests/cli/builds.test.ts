import { expect, it } from "vitest";
import { CLOSING_PRODUCER_GO, CONSUMER_GO, FAULTY_PRODUCER_GO } from "../support/samples.js";
import { COMMAND, Workspace } from "../support/workspace.js";

it.each([
  [["--tags", "demo,slow"], {}, 1, ""],
  [["--tags="], {}, 0, ""],
  [[], { GOOS: "linux" }, 0, ""],
  [[], { GOOS: "macos" }, 2, "chanlint: GOOS must be one of"],
  [["--tags", "!demo"], {}, 2, "chanlint: --tags must be a list of build tags"],
])("the options %j and the environment %j choose the builds", (args, env, status, error) => {
  const workspace = Workspace.create({
    "main.go": CONSUMER_GO,
    "usual.go": `//go:build !(demo && windows)\n\n${CLOSING_PRODUCER_GO}`,
    "demo_windows.go": `//go:build demo\n\n${FAULTY_PRODUCER_GO}`,
  });
  const result = workspace.run(process.execPath, [COMMAND, ...args], { env });
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(error) });
});
