// Loaded into each measured Node process. Reports on file descriptor 3 as the process ends.
import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { isMainThread } from "node:worker_threads";

if (isMainThread) {
  let crashed = false;
  process.on("uncaughtExceptionMonitor", () => (crashed = true));
  process.on("exit", () => {
    const loaded = Object.keys(createRequire(import.meta.url).cache);
    const loadedTypeScript = loaded.some((file) => /node_modules[\\/]typescript[\\/]/.test(file));
    writeSync(3, JSON.stringify({ crashed, loadedTypeScript, peakBytes: process.resourceUsage().maxRSS * 1024 }));
  });
}
