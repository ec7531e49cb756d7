import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { TestProject } from "vitest/node";
import { ROOT, Workspace } from "../support/workspace.js";
import { commitAll, install } from "./tools.js";

declare module "vitest" {
  interface ProvidedContext {
    /** A git repository that holds the working tree as its one commit. */
    repository: string;
    tarball: string;
    /** By major version of ESLint: a `node_modules` with the tarball and what a mixed project has beside it. */
    modules: Record<string, string>;
  }
}

const NEIGHBOURS = ["typescript-eslint@8.74.0", "jiti@2.7.0", "vscode-langservers-extracted@4.10.0", "pnpm@10.34.9"];
const VERSIONS = { 9: ["eslint@9.39.5", "@eslint/js@9.39.5"], 10: ["eslint@10.17.0", "@eslint/js@10.0.1"] };

export function setup(project: TestProject) {
  const scratch = new Workspace(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "chanlint-install-"))));
  const repository = snapshot(scratch.path("repository"));

  scratch.must("git", ["clone", "--quiet", repository.root, "clone"]);
  const packed = scratch.must("npm", ["pack", "--silent"], { cwd: scratch.path("clone") });
  const tarball = scratch.path(`clone/${packed.trim()}`);

  const modules = Object.entries(VERSIONS).map(([major, packages]) => {
    const consumer = new Workspace(scratch.path(`eslint-${major}`));
    install(consumer, tarball, ...packages, ...NEIGHBOURS, "typescript@6.0.3");
    return [major, consumer.path("node_modules")];
  });

  project.provide("repository", repository.root);
  project.provide("tarball", tarball);
  project.provide("modules", Object.fromEntries(modules));
  return () => fs.rmSync(scratch.root, { recursive: true, force: true });
}

/** Uncommitted work is included, so that the tests can be run before a commit. */
function snapshot(folder: string) {
  const names = new Workspace(ROOT).must("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const name of names.split("\0").filter((name) => name && fs.existsSync(path.join(ROOT, name)))) {
    fs.cpSync(path.join(ROOT, name), path.join(folder, name));
  }
  const repository = new Workspace(folder);
  repository.must("git", ["init", "--quiet"]);
  const { status, stderr } = commitAll(repository);
  if (status !== 0) throw new Error(stderr);
  return repository;
}
