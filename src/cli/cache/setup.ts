/** All that a result depends on besides the user's code: the installation, the options and the config. */
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import type { Job } from "../batch.js";
import type { Config } from "../config.js";
import { detailsOf } from "../details.js";
import { digestOf, fingerprintOf } from "./fingerprints.js";

const PACKAGE = fileURLToPath(new URL("../../..", import.meta.url));
const load = createRequire(import.meta.url);

/** Absent if the config is more than data. Its plugins, parsers and functions could depend on anything. */
export function digestOfSetup({ options, config: file }: Job, config: Config | undefined): string | undefined {
  if (file && !(config && isPlainData(config.blocks))) return undefined;
  const { preset = config?.preset, rules, target, quiet, stats } = options;
  const choices = [preset, rules, target, quiet, stats, detailsOf(options), file?.bases, config?.blocks];
  return digestOf(JSON.stringify([process.version, installation(), choices]));
}

function isPlainData(value: unknown): boolean {
  try {
    return isDeepStrictEqual(JSON.parse(JSON.stringify(value)), value);
  } catch (error) {
    // A plugin holds its presets, which hold the plugin.
    if (!(error instanceof TypeError)) throw error;
    return false;
  }
}

/** By content, since all builds from git between two releases have one version. */
function installation(): string[] {
  const own = ["dist/chunks", "runtime"].flatMap((folder) =>
    fs
      .readdirSync(path.join(PACKAGE, folder), { recursive: true, encoding: "utf8" })
      .map((name) => `${folder}/${name}`),
  );
  const { dependencies } = load("../../../package.json") as { dependencies: object };
  const manifests = Object.keys(dependencies).flatMap((name) => {
    const places = (load.resolve.paths(name) ?? []).map((folder) => path.join(folder, name, "package.json"));
    return places.find((place) => fs.existsSync(place)) ?? [];
  });
  return [...own.sort(), "dist/index.js", "dist/cli/worker.js", "package.json", ...manifests].map(
    (file) => fingerprintOf({ kind: "file", path: path.resolve(PACKAGE, file) }).digest,
  );
}
