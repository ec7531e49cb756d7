// Compiles src into dist; `npm run typecheck` checks the types. This prints only to standard error, because older
// versions of pre-commit take all the output of `npm pack` as a file name.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import "./install.js";

const root = new URL("..", import.meta.url);

rmSync(new URL("dist", root), { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--noCheck"], {
  cwd: root,
  stdio: ["ignore", process.stderr, process.stderr],
});
await import("./bundle.js");
chmodSync(new URL("dist/cli/main.js", root), 0o755);
