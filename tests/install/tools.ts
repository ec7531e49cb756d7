import fs from "node:fs";
import { inject } from "vitest";
import { type Files, Workspace } from "../support/workspace.js";

export const ESLINT_VERSIONS = ["9", "10"];

export const MINIMAL_CONFIG = `import chanlint from "eslint-plugin-chanlint";

export default chanlint.configs.recommended;
`;

export function install(workspace: Workspace, ...packages: string[]) {
  workspace.write({ "package.json": "{}\n" });
  workspace.must("npm", ["install", "--save-dev", "--prefer-offline", "--no-audit", "--no-fund", ...packages]);
}

export function commitAll(workspace: Workspace, env: NodeJS.ProcessEnv = {}) {
  const settings = ["user.name=chanlint", "user.email=chanlint@example.com", "commit.gpgsign=false"];
  workspace.must("git", ["add", "--all"]);
  return workspace.run("git", [...settings.flatMap((setting) => ["-c", setting]), "commit", "-m", "Save"], { env });
}

/** A project with the packed plugin installed beside that version of ESLint. */
export function projectWith(version: string, files: Files) {
  const workspace = Workspace.create({ "package.json": "{}\n", ...files });
  fs.symlinkSync(inject("modules")[version], workspace.path("node_modules"));
  return workspace;
}

/** Runs an installed command, and never fetches one. */
export function npx(workspace: Workspace, ...args: string[]) {
  return workspace.run("npx", ["--no", "--offline", "--", ...args]);
}

export function findingsOf(workspace: Workspace, command: "chanlint" | "eslint", ...args: string[]) {
  const { status, stdout, stderr } = npx(workspace, command, "--format", "json", ...args);
  if (status !== 0 && status !== 1) throw new Error(`${command} exited with ${status}: ${stderr}`);
  return workspace.summarise(JSON.parse(stdout));
}
