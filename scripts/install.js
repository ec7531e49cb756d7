// Installs the development dependencies if they are missing, as they are in a fresh clone and when pre-commit installs
// this package globally from git.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const root = new URL("..", import.meta.url);

if (!existsSync(new URL("node_modules/vitest", root))) {
  // The flags undo what the npm command that called this script may have put in the environment.
  const command = "npm ci --global=false --dry-run=false --include=dev --ignore-scripts --no-audit --no-fund";
  execSync(command, { cwd: root, stdio: ["ignore", process.stderr, process.stderr] });
}
