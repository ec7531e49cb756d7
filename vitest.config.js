import { defineConfig } from "vitest/config";

const toolchainTests = "tests/toolchain/**/*.test.ts";

export default defineConfig({
  test: {
    projects: [
      { test: { name: "node", include: ["tests/**/*.test.ts"], exclude: [toolchainTests], testTimeout: 120_000 } },
      { test: { name: "go", include: [toolchainTests], testTimeout: 1_200_000, hookTimeout: 1_200_000 } },
    ],
  },
});
