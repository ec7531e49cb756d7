/** Finds and reads `chanlint.config.*`. Any other file that `--config` names is ESLint's to read. */
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Linter } from "eslint";
import { reasonFor, UsageError } from "./errors.js";
import { offerInstallationTo } from "./installation.js";
import { type Options, PRESETS, ruleIdOf } from "./options.js";
import { isRepository } from "./search/gitignore.js";
import { statOf } from "./search/index.js";
import { decode, withoutMark } from "./source.js";
import { displayPath } from "./text.js";

const NAMES = ["chanlint.config.js", "chanlint.config.mjs", "chanlint.config.json"];

/** Plain data. */
export interface ConfigFile {
  readonly path: string;
  /** A file's patterns are read from the first of these folders that holds it. */
  readonly bases: readonly string[];
}

export interface Config {
  readonly preset?: Options["preset"];
  readonly exclude: readonly string[];
  readonly blocks: readonly Linter.Config[];
}

/** The file that was named, or the nearest one from the current folder up to the repository's root. */
export function findConfig(named: string | undefined): ConfigFile | undefined {
  if (named !== undefined) statOf(named);
  const file = named === undefined ? nearestConfig(process.cwd()) : path.resolve(named);
  if (file === undefined) return undefined;
  return { path: file, bases: isOurs(file) ? [path.dirname(file)] : [process.cwd(), path.dirname(file)] };
}

function nearestConfig(folder: string): string | undefined {
  const found = NAMES.map((name) => path.join(folder, name)).filter((file) => fs.existsSync(file));
  if (found.length > 1) throw new UsageError(`keep one config of ${found.map(displayPath).join(" and ")}`);
  if (found.length > 0 || isRepository(folder) || folder === path.dirname(folder)) return found[0];
  return nearestConfig(path.dirname(folder));
}

function isOurs(file: string): boolean {
  return NAMES.includes(path.basename(file)) || file.endsWith(".json");
}

/** Absent if the file is an ESLint config. */
export async function readConfig(file: string): Promise<Config | undefined> {
  if (!isOurs(file)) return undefined;
  try {
    const content = await load(file);
    return Array.isArray(content) ? { exclude: [], blocks: content as Linter.Config[] } : interpret(content);
  } catch (error) {
    throw configError(file, reasonFor(error));
  }
}

export function configError(file: string, reason: string): UsageError {
  return new UsageError(`cannot use ${displayPath(file)}: ${reason}`);
}

async function load(file: string): Promise<unknown> {
  const { text, encoding } = decode(file, fs.readFileSync(file));
  if (encoding !== "utf-8") throw new TypeError("it is not encoded as UTF-8");
  if (file.endsWith(".json")) return JSON.parse(withoutMark(text));
  offerInstallationTo(file);
  return ((await import(pathToFileURL(file).href)) as { default: unknown }).default;
}

function interpret(content: unknown): Config {
  const keys = ["preset", "exclude", "rules", "settings", "overrides"];
  const { preset, exclude = [], overrides = [], ...common } = recordOf(content, "the config", keys);
  const chosen = PRESETS.find((name) => name === preset);
  if (preset !== undefined && !chosen)
    throw new TypeError(`preset must be ${PRESETS.join(" or ")}, not ${JSON.stringify(preset)}`);
  if (!Array.isArray(overrides)) throw new TypeError("overrides must be a list");
  const overriding = overrides.map((override: unknown, index) => {
    const where = `overrides[${String(index)}]`;
    const { files, ...rest } = recordOf(override, where, ["files", "rules", "settings"]);
    return { files: stringsOf(files, `${where}.files`), ...blockOf(rest, `${where}.`) };
  });
  return { preset: chosen, exclude: stringsOf(exclude, "exclude"), blocks: [blockOf(common, ""), ...overriding] };
}

/** ESLint and the rules check the values. */
function blockOf({ rules = {}, settings = {} }: Record<string, unknown>, where: string): Linter.Config {
  const entries = Object.entries(recordOf(rules, `${where}rules`));
  return {
    rules: Object.fromEntries(entries.map(([name, entry]) => [ruleIdOf(name), entry as Linter.RuleEntry])),
    settings: recordOf(settings, `${where}settings`, ["chanlint"]),
  };
}

function recordOf(value: unknown, what: string, keys?: readonly string[]): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new TypeError(`${what} must be an object`);
  }
  const unknown = keys && Object.keys(value).find((key) => !keys.includes(key));
  if (keys && unknown !== undefined) {
    throw new TypeError(`${what} has an unknown key "${unknown}"; choose from ${keys.join(", ")}`);
  }
  return value as Record<string, unknown>;
}

function stringsOf(value: unknown, what: string): string[] {
  if (Array.isArray(value) && value.every((item) => typeof item === "string")) return value;
  throw new TypeError(`${what} must be a list of patterns`);
}
