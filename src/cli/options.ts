import { parseArgs } from "node:util";
import { type Target, targetProblem } from "../go/packages/target.js";
import { UsageError } from "./errors.js";

const FLAGS = {
  preset: { type: "string" },
  rule: { type: "string", multiple: true },
  config: { type: "string", short: "c" },
  exclude: { type: "string", multiple: true },
  tags: { type: "string" },
  changed: { type: "boolean" },
  "new-from-rev": { type: "string" },
  shard: { type: "string" },
  "stdin-filename": { type: "string" },
  format: { type: "string", short: "f" },
  "output-file": { type: "string", short: "o" },
  quiet: { type: "boolean" },
  color: { type: "boolean" },
  "no-color": { type: "boolean" },
  explain: { type: "boolean" },
  stats: { type: "boolean" },
  "print-model": { type: "boolean" },
  "apply-suggestions": { type: "boolean" },
  diff: { type: "boolean" },
  "suppress-all": { type: "boolean" },
  "prune-suppressions": { type: "boolean" },
  "suppressions-location": { type: "string" },
  "exit-zero": { type: "boolean" },
  "max-warnings": { type: "string" },
  cache: { type: "boolean" },
  "no-cache": { type: "boolean" },
  "cache-location": { type: "string" },
  concurrency: { type: "string" },
  "list-rules": { type: "boolean" },
  describe: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

type Flag = keyof typeof FLAGS;

const CONFLICTS: readonly (readonly [Flag, readonly Flag[]])[] = [
  ["diff", ["apply-suggestions", "explain", "format", "suppress-all", "prune-suppressions"]],
  ["print-model", ["apply-suggestions", "diff", "explain", "format", "suppress-all", "prune-suppressions"]],
  ["stdin-filename", ["apply-suggestions", "changed", "shard", "suppress-all", "prune-suppressions"]],
  ["new-from-rev", ["apply-suggestions", "diff", "print-model", "suppress-all", "prune-suppressions"]],
  ["color", ["no-color"]],
  ["suppress-all", ["prune-suppressions"]],
];

export const PRESETS = ["recommended", "strict"] as const;
const FORMATS = ["stylish", "json", "sarif", "github", "gitlab", "checkstyle", "junit"] as const;
const SEVERITIES = ["off", "warn", "error"] as const;

export const RULE_PREFIX = "chanlint/";

/** Job `index` of `count`, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Plain data, so that it can be sent to another process. */
export interface Options {
  readonly action: "help" | "version" | "rules" | "report" | "apply" | "diff" | "model";
  readonly paths: readonly string[];
  /** The rule whose page to show, in place of the list of rules. */
  readonly describe: string | undefined;
  readonly exclude: readonly string[];
  /** Holds only what was given, so that a config can supply the rest. */
  readonly target: Target;
  readonly changed: boolean;
  readonly newFromRev: string | undefined;
  readonly shard: Shard | undefined;
  readonly stdinFilename: string | undefined;
  readonly preset: (typeof PRESETS)[number] | undefined;
  /** By full rule id. */
  readonly rules: Readonly<Record<string, (typeof SEVERITIES)[number]>>;
  readonly config: string | undefined;
  readonly format: (typeof FORMATS)[number];
  readonly outputFile: string | undefined;
  readonly quiet: boolean;
  /** Absent when the terminal and the environment decide. */
  readonly color: boolean | undefined;
  readonly explain: boolean;
  readonly stats: boolean;
  readonly suppressions: "apply" | "record" | "prune";
  readonly suppressionsLocation: string | undefined;
  readonly exitZero: boolean;
  readonly maxWarnings: number;
  readonly cache: boolean;
  readonly cacheLocation: string | undefined;
  readonly concurrency: number | "auto";
}

export function parseOptions(args: string[]): Options {
  checkFlags(args);
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  for (const [flag, rivals] of CONFLICTS) {
    const rival = flag in values ? rivals.find((name) => name in values) : undefined;
    if (rival) throw new UsageError(`--${flag} cannot be used with --${rival}`);
  }
  if ("stdin-filename" in values && positionals.length > 0) {
    throw new UsageError("--stdin-filename cannot be used with paths");
  }
  if (positionals.includes("")) throw new UsageError("a path is empty");
  const changed = values.changed ?? false;
  const action = actionOf(values);
  const canCache = action === "report" && !("stdin-filename" in values) && !values["no-cache"];
  return {
    action,
    paths: positionals.length > 0 || changed ? positionals : ["."],
    describe: values.describe,
    exclude: values.exclude ?? [],
    target: parseTarget(values.tags),
    changed,
    newFromRev: values["new-from-rev"],
    shard: values.shard === undefined ? undefined : parseShard(values.shard),
    stdinFilename: values["stdin-filename"],
    preset: values.preset === undefined ? undefined : oneOf(PRESETS, values.preset, "preset"),
    rules: Object.fromEntries(values.rule?.map(parseRule) ?? []),
    config: values.config,
    format: oneOf(FORMATS, values.format ?? "stylish", "format"),
    outputFile: values["output-file"],
    quiet: values.quiet ?? false,
    color: values["no-color"] ? false : values.color,
    explain: values.explain ?? false,
    stats: values.stats ?? false,
    suppressions: values["suppress-all"] ? "record" : values["prune-suppressions"] ? "prune" : "apply",
    suppressionsLocation: values["suppressions-location"],
    exitZero: values["exit-zero"] ?? false,
    maxWarnings: parseMaxWarnings(values["max-warnings"] ?? "-1"),
    cache: canCache && (values.cache ?? "cache-location" in values),
    cacheLocation: values["cache-location"],
    concurrency: parseConcurrency(values.concurrency ?? "auto"),
  };
}

/** Finds what `parseArgs` would refuse, to say it in one line. */
function checkFlags(args: string[]): void {
  const types = new Map(Object.entries(FLAGS).map(([name, { type }]) => [name, type]));
  for (const token of parseArgs({ args, options: FLAGS, strict: false, tokens: true }).tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    const type = types.get(name);
    if (!type) {
      const advice = name === "fix" ? "use --apply-suggestions" : "see chanlint --help";
      throw new UsageError(`unknown option ${rawName}; ${advice}`);
    }
    if (type === "boolean" && value !== undefined) throw new UsageError(`${rawName} takes no value`);
    if (
      type === "string" &&
      (value === undefined || (value === "" && name !== "tags") || (!inlineValue && value.startsWith("-")))
    ) {
      throw new UsageError(`${rawName} needs a value`);
    }
  }
}

function actionOf(values: Partial<Record<Flag, unknown>>): Options["action"] {
  if (values.help) return "help";
  if (values.version) return "version";
  if (values["list-rules"] ?? values.describe) return "rules";
  if (values["print-model"]) return "model";
  if (values.diff) return "diff";
  return values["apply-suggestions"] ? "apply" : "report";
}

function oneOf<Choice extends string>(choices: readonly Choice[], value: string, what: string): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (!choice) throw new UsageError(`unknown ${what} "${value}"; choose from ${choices.join(", ")}`);
  return choice;
}

function parseRule(setting: string): [string, Options["rules"][string]] {
  const [, name, severity] = /^([^=]+)=(.*)$/.exec(setting) ?? [];
  if (!name || !severity) throw new UsageError(`--rule takes NAME=off|warn|error, not "${setting}"`);
  return [ruleIdOf(name), oneOf(SEVERITIES, severity, "severity")];
}

/** The user may leave the prefix out. */
export function ruleIdOf(name: string): string {
  return name.startsWith(RULE_PREFIX) ? name : RULE_PREFIX + name;
}

/** The environment says which platform is meant, as it does to the go command. */
function parseTarget(tags: string | undefined): Target {
  const { GOOS: goos, GOARCH: goarch } = process.env;
  const target = {
    ...(tags !== undefined && { buildTags: tags.split(/[\s,]+/).filter(Boolean) }),
    ...(goos && { goos }),
    ...(goarch && { goarch }),
  };
  const problem = targetProblem(target, (key) => (key === "buildTags" ? "--tags" : key.toUpperCase()));
  if (problem !== undefined) throw new UsageError(problem);
  return target;
}

function parseShard(value: string): Shard {
  const [index = 0, count = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(value)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new UsageError(`--shard takes K/N with K from 1 to N, such as 2/4, not "${value}"`);
}

/** As in ESLint, -1 means no limit. */
function parseMaxWarnings(value: string): number {
  if (value === "-1") return Infinity;
  if (/^\d+$/.test(value)) return Number(value);
  throw new UsageError(`--max-warnings takes a number, not "${value}"`);
}

function parseConcurrency(value: string): Options["concurrency"] {
  if (value === "auto") return value;
  if (value === "off") return 1;
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new UsageError(`--concurrency takes a positive number, auto or off, not "${value}"`);
}
