import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const ROOT = path.join(import.meta.dirname, "../..");

/** Folders count too, since deleting a file changes only its folder. */
function latestChange(name: string): number {
  const entry = path.join(ROOT, name);
  const stats = fs.statSync(entry);
  const inside = stats.isDirectory() ? fs.readdirSync(entry).map((child) => latestChange(path.join(name, child))) : [];
  return Math.max(stats.ctimeMs, ...inside);
}

/** Vitest calls this before the tests that start the command. It builds the command, unless that is up to date. */
export function setup() {
  // The last step of a build makes the command executable.
  const command = fs.statSync(path.join(ROOT, "dist/cli/main.js"), { throwIfNoEntry: false });
  const inputs = ["src", "scripts", "package.json", "package-lock.json", "tsconfig.json"];
  if (command && command.mode & 0o100 && inputs.every((input) => latestChange(input) < command.mtimeMs)) return;
  execFileSync(process.execPath, [path.join(ROOT, "scripts/build.js")]);
}
