import { parseArgs } from "node:util";
import { UsageError } from "./errors.js";

export const HELP = `Usage: chanlint [options] [paths]

Finds channel misuse in Go, TypeScript and JavaScript.
A path is a file, a folder or ./... and the default is the current folder.

What to check
      --preset NAME                 recommended (default) or strict
      --rule NAME=off|warn|error    change one rule; may be repeated
  -c, --config FILE                 an ESLint config to apply after the preset
      --changed                     the paths are changed files: check each Go file's whole
                                    package, and pass over what a folder's search would skip
      --stdin-filename FILE         check standard input as if it were this file

Output
  -f, --format NAME                 stylish (default), json, sarif or github
  -o, --output-file FILE            write there and not to standard output
      --explain                     show the run that leads to each finding
      --stats                       show how much was explored, and where the time went
      --print-model                 show the model that the analysis runs, and no findings

Repairs
      --apply-suggestions           apply each finding's first suggestion, and report the rest
      --diff                        print those repairs as a patch, and change no file

Existing findings
      --suppress-all                record them in the suppressions file
      --prune-suppressions          forget the recorded ones that are gone
      --suppressions-location FILE  default: eslint-suppressions.json

Other
      --exit-zero                   exit with 0 even if there are findings
      --concurrency N               threads to use: a number, auto (default) or off
  -h, --help
  -v, --version

Exit status: 0 clean, 1 findings or syntax errors, 2 misuse or an internal error.
`;

const FLAGS = {
  preset: { type: "string" },
  rule: { type: "string", multiple: true },
  config: { type: "string", short: "c" },
  changed: { type: "boolean" },
  "stdin-filename": { type: "string" },
  format: { type: "string", short: "f" },
  "output-file": { type: "string", short: "o" },
  explain: { type: "boolean" },
  stats: { type: "boolean" },
  "print-model": { type: "boolean" },
  "apply-suggestions": { type: "boolean" },
  diff: { type: "boolean" },
  "suppress-all": { type: "boolean" },
  "prune-suppressions": { type: "boolean" },
  "suppressions-location": { type: "string" },
  "exit-zero": { type: "boolean" },
  concurrency: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

type Flag = keyof typeof FLAGS;

const CONFLICTS: readonly (readonly [Flag, readonly Flag[]])[] = [
  ["diff", ["apply-suggestions", "explain", "format", "suppress-all", "prune-suppressions"]],
  ["print-model", ["apply-suggestions", "diff", "explain", "format", "suppress-all", "prune-suppressions"]],
  ["stdin-filename", ["apply-suggestions", "changed", "suppress-all", "prune-suppressions"]],
  ["suppress-all", ["prune-suppressions"]],
];

const PRESETS = ["recommended", "strict"] as const;
const FORMATS = ["stylish", "json", "sarif", "github"] as const;
const SEVERITIES = ["off", "warn", "error"] as const;

export const RULE_PREFIX = "chanlint/";

/** Plain data, so that it can be sent to another thread. */
export interface Options {
  readonly action: "help" | "version" | "report" | "apply" | "diff" | "model";
  readonly paths: readonly string[];
  readonly changed: boolean;
  readonly stdinFilename: string | undefined;
  readonly preset: (typeof PRESETS)[number];
  /** By full rule id. */
  readonly rules: Readonly<Record<string, (typeof SEVERITIES)[number]>>;
  readonly config: string | undefined;
  readonly format: (typeof FORMATS)[number];
  readonly outputFile: string | undefined;
  readonly explain: boolean;
  readonly stats: boolean;
  readonly suppressions: "apply" | "record" | "prune";
  readonly suppressionsLocation: string | undefined;
  readonly exitZero: boolean;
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
  return {
    action: actionOf(values),
    paths: positionals.length > 0 || changed ? positionals : ["."],
    changed,
    stdinFilename: values["stdin-filename"],
    preset: oneOf(PRESETS, values.preset ?? "recommended", "preset"),
    rules: Object.fromEntries(values.rule?.map(parseRule) ?? []),
    config: values.config,
    format: oneOf(FORMATS, values.format ?? "stylish", "format"),
    outputFile: values["output-file"],
    explain: values.explain ?? false,
    stats: values.stats ?? false,
    suppressions: values["suppress-all"] ? "record" : values["prune-suppressions"] ? "prune" : "apply",
    suppressionsLocation: values["suppressions-location"],
    exitZero: values["exit-zero"] ?? false,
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
    if (type === "string" && (!value || (!inlineValue && value.startsWith("-")))) {
      throw new UsageError(`${rawName} needs a value`);
    }
  }
}

function actionOf(values: Partial<Record<Flag, unknown>>): Options["action"] {
  if (values.help) return "help";
  if (values.version) return "version";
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
  return [name.startsWith(RULE_PREFIX) ? name : RULE_PREFIX + name, oneOf(SEVERITIES, severity, "severity")];
}

function parseConcurrency(value: string): Options["concurrency"] {
  if (value === "auto") return value;
  if (value === "off") return 1;
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new UsageError(`--concurrency takes a positive number, auto or off, not "${value}"`);
}
