// Loaded into each measured Node process, and into those that it starts. Each adds a line to a file as it ends.
import { appendFileSync } from "node:fs";
import { createRequire } from "node:module";
import { isMainThread } from "node:worker_threads";

if (isMainThread) {
  let crashed = false;
  process.on("uncaughtExceptionMonitor", () => (crashed = true));
  process.on("exit", () => {
    const loaded = Object.keys(createRequire(import.meta.url).cache);
    const loadedTypeScript = loaded.some((file) => /node_modules[\\/]typescript[\\/]/.test(file));
    const report = { crashed, loadedTypeScript, peakBytes: process.resourceUsage().maxRSS * 1024 };
    appendFileSync(process.env.CHANLINT_PROBE, `${JSON.stringify(report)}\n`);
  });
}
