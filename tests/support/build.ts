import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Vitest calls this once a run, if any of the tests that start the command are in it. */
export function setup() {
  execFileSync(process.execPath, [fileURLToPath(new URL("../../scripts/build.js", import.meta.url))]);
}
