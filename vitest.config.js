import { defineConfig } from "vitest/config";

const MINUTE = 60_000;

const commandTests = "tests/cli/**/*.test.ts";
const toolchainTests = "tests/toolchain/**/*.test.ts";
const installTests = "tests/install/**/*.test.ts";

function project(name, minutes, options) {
  return { test: { name, testTimeout: minutes * MINUTE, hookTimeout: minutes * MINUTE, ...options } };
}

export default defineConfig({
  test: {
    reporters: ["default", "./tests/support/count-reporter.ts"],
    projects: [
      // These two need Node alone.
      project("node", 2, { include: ["tests/**/*.test.ts"], exclude: [commandTests, toolchainTests, installTests] }),
      project("command", 2, { include: [commandTests], globalSetup: "tests/support/build.ts" }),
      // Needs the Go toolchain.
      project("go", 20, { include: [toolchainTests] }),
      // Needs the npm registry, git and pre-commit.
      project("install", 20, { include: [installTests], globalSetup: "tests/install/setup.ts" }),
    ],
  },
});
