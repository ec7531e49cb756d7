import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { ESLint } from "eslint";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = path.join(ROOT, "dist/cli/main.js");

export type Files = Record<string, string | Uint8Array>;

/** A scratch folder to run commands in. */
export class Workspace {
  constructor(readonly root: string) {}

  /** Outside the repository, and removed when the test ends. */
  static create(files: Files = {}) {
    const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "chanlint-")));
    onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
    return new Workspace(root).write(files);
  }

  path(name: string) {
    return path.join(this.root, name);
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
    return this;
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  run(command: string, args: string[], options: SpawnSyncOptions = {}) {
    // When the tests run in a git hook, git's variables would point these commands at the real repository.
    const inherited = Object.entries(process.env).filter(([name]) => !/^(GIT_(DIR|INDEX|WORK)|FORCE_COLOR)/.test(name));
    const env = { ...Object.fromEntries(inherited), ...options.env };
    const { status, stdout, stderr, error } = spawnSync(command, args, {
      cwd: this.root,
      maxBuffer: Infinity,
      ...options,
      env,
      encoding: "utf8",
    });
    if (error) throw error;
    return { status, stdout, stderr };
  }

  /** For a step that prepares a test. Gives its output. */
  must(command: string, args: string[], options?: SpawnSyncOptions) {
    const { status, stdout, stderr } = this.run(command, args, options);
    if (status !== 0) throw new Error(`${command} ${args.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
    return stdout;
  }

  chanlint(...args: string[]) {
    return this.run(process.execPath, [COMMAND, ...args]);
  }

  results(...args: string[]): ESLint.LintResult[] {
    const { status, stdout, stderr } = this.chanlint("--format", "json", ...args);
    if (status !== 0 && status !== 1) throw new Error(`chanlint exited with ${status}: ${stderr}`);
    return JSON.parse(stdout);
  }

  findings(...args: string[]) {
    return this.summarise(this.results(...args));
  }

  /** Each message as `file:line:column rule`. */
  summarise(results: ESLint.LintResult[]) {
    return results.flatMap(({ filePath, messages }) =>
      messages.map(({ line, column, ruleId, message }) => {
        return `${path.relative(this.root, filePath)}:${line}:${column} ${ruleId?.replace("chanlint/", "") ?? message}`;
      }),
    );
  }
}
