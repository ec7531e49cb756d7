import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Runs each module on Node, and gives its hangs, uncaught errors, unhandled rejections and lost chunks. */
export function faultsOnNode(sources: readonly string[]): string[][] {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "chanlint-node-"));
  try {
    const report = path.join(folder, "report.json");
    execFileSync(process.execPath, [path.join(import.meta.dirname, "runner.js"), report], {
      input: JSON.stringify(sources),
    });
    return JSON.parse(fs.readFileSync(report, "utf8"));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
