import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, test } from "vitest";

test("the runtime's type check rejects a misspelt field, whatever the type of its object", () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "chanlint-runtime-"));
  fs.writeFileSync(
    path.join(folder, "flags.js"),
    `export function end(flow) { flow.$isEnded = true; flow.$hasFaild = true; }
     export function test(flow) { return flow.$isEnded || flow.$isEndd || end(flow, 1); }`,
  );
  const script = path.join(import.meta.dirname, "../../scripts/check-runtime.js");
  const { status, stdout } = spawnSync(process.execPath, [script, folder], { encoding: "utf8" });
  fs.rmSync(folder, { recursive: true });
  expect(status).toBe(1);
  expect(stdout.match(/(?<=error TS\d+: ).*/g)).toEqual([
    "Expected 0-1 arguments, but got 2.",
    "'$isEndd' is read here and never set.",
    "'$hasFaild' is set here and never read.",
  ]);
});
