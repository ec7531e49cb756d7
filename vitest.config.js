import { defineConfig } from "vitest/config";

const MINUTE = 60_000;

const commandTests = "tests/cli/**/*.test.ts";
/** These two go through every main use of the command, so `npm test` runs them. */
const tourTests = "tests/cli/{readme,released}.test.ts";
const toolchainTests = "tests/toolchain/**/*.test.ts";
const installTests = "tests/install/**/*.test.ts";

/** Vitest turns each use of an import into a call of a getter, which slows the explorer, so Node loads `src` itself. */
const nativeSource = {
  server: { deps: { external: [/\/src\/.*\.ts$/] } },
  execArgv: ["--enable-source-maps", "--import", new URL("tests/support/source-hooks.js", import.meta.url).href],
};

function project(name, minutes, options) {
  const limits = { testTimeout: minutes * MINUTE, hookTimeout: minutes * MINUTE };
  // Test files share a process, so that ESLint, TypeScript and the plugin are loaded and warmed up once.
  return { test: { name, isolate: false, unstubEnvs: true, ...nativeSource, ...limits, ...options } };
}

export default defineConfig({
  test: {
    maxWorkers: "100%",
    reporters: ["default", "./tests/support/count-reporter.ts"],
    projects: [
      // These four need Node alone.
      project("node", 2, { include: ["tests/**/*.test.ts"], exclude: [commandTests, toolchainTests, installTests] }),
      project("tour", 2, { include: [tourTests], globalSetup: "tests/support/build.ts" }),
      // Slow, since it starts the command some hundreds of times.
      project("command", 2, { include: [commandTests], exclude: [tourTests], globalSetup: "tests/support/build.ts" }),
      // Slow, since each test goes over many inputs.
      project("sweeps", 10, { include: ["tests/**/*.sweep.ts"], globalSetup: "tests/support/build.ts" }),
      // Needs the Go toolchain.
      project("go", 20, { include: [toolchainTests], globalSetup: "tests/support/build.ts" }),
      // Needs the npm registry, git and pre-commit.
      project("install", 20, { include: [installTests], globalSetup: "tests/install/setup.ts" }),
    ],
  },
});
