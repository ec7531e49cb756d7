import { spawnSync } from "node:child_process";
import path from "node:path";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));

/** These judge the text of one function, so they would land in a faulty stretch by luck. */
const NOT_ABOUT_CHANNELS = ["no-unreachable", "no-missing-return", "prefer-directional-channel"];

/** Runs the built command in a folder, and gives the file, line and rule of each channel finding. */
export function channelFindings(cwd, paths, preset) {
  const args = [COMMAND, "--format", "json", "--preset", preset, ...paths];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: Infinity });
  if (status !== 0 && status !== 1) throw new Error(`chanlint exited with ${status}: ${stderr.trim()}`);
  return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages
      .filter(({ ruleId }) => ruleId?.startsWith("chanlint/"))
      .map(({ ruleId, line }) => ({ file: path.relative(cwd, filePath), line, rule: ruleId.replace("chanlint/", "") }))
      .filter(({ rule }) => !NOT_ABOUT_CHANNELS.includes(rule)),
  );
}
