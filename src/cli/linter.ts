import path from "node:path";
import { ESLint } from "eslint";
import chanlint from "../index.js";
import { RULES } from "../rules/index.js";
import { GO, JS } from "../rules/support/rule.js";
import { SettingsError } from "../typescript/libraries/index.js";
import { reasonFor, UsageError } from "./errors.js";
import { type Options, RULE_PREFIX } from "./options.js";
import { emptyResult, type Message, type Result, withMessages } from "./result.js";
import type { Source } from "./source.js";
import { isInside } from "./text.js";

const GO_FILES = "**/*.go";

const UTF_16: Message = {
  ruleId: null,
  fatal: true,
  severity: 2,
  message: "Parsing error: This file is encoded as UTF-16. Save it as UTF-8.",
  line: 1,
  column: 1,
};

export function checkRuleNames(ruleIds: readonly string[]): void {
  const names = RULES.map(({ name }) => name);
  const unknown = ruleIds.map((id) => id.slice(RULE_PREFIX.length)).find((name) => !names.includes(name));
  if (unknown !== undefined) throw new UsageError(`unknown rule "${unknown}"; choose from ${names.join(", ")}`);
}

/** ESLint, set up to run our rules and no others, on files anywhere. */
export class Linter {
  private readonly enginesByBase = new Map<string, ESLint>();

  constructor(private readonly options: Options) {}

  /** Gives nothing for a file that the user's config ignores. */
  async lint({ path: filePath, text, encoding }: Source): Promise<Result | undefined> {
    const engine = await this.engineFor(filePath);
    if (this.options.config !== undefined && (await this.isIgnored(engine, filePath))) return undefined;
    if (encoding === "utf-16") return withMessages(emptyResult(filePath), [UTF_16]);
    try {
      const [result] = await engine.lintText(text, { filePath });
      return result && withMessages(result, result.messages.filter(isOurs));
    } catch (error) {
      // ESLint has put the rule's name in front of the message, and the file's name after it.
      const setting = error instanceof SettingsError && /settings\.chanlint.*/.exec(error.message);
      throw setting ? this.configError(setting[0]) : error;
    }
  }

  private async isIgnored(engine: ESLint, file: string): Promise<boolean> {
    try {
      return await engine.isPathIgnored(file);
    } catch (error) {
      throw this.configError(reasonFor(error));
    }
  }

  private configError(reason: string): UsageError {
    return new UsageError(`cannot use ${this.options.config ?? "the preset"}: ${reason}`);
  }

  private async engineFor(file: string): Promise<ESLint> {
    const base = this.baseOf(file);
    let engine = this.enginesByBase.get(base);
    if (!engine) {
      engine = this.createEngine(base, "with preset");
      if (this.options.config !== undefined && (await bringsOwnPlugin(engine, file))) {
        engine = this.createEngine(base, "config alone");
      }
      this.enginesByBase.set(base, engine);
    }
    return engine;
  }

  /** ESLint reads a config's patterns from its base folder, and refuses files outside it. */
  private baseOf(file: string): string {
    const { config } = this.options;
    const folders = config === undefined ? [] : [process.cwd(), path.dirname(path.resolve(config))];
    return folders.find((folder) => isInside(folder, file)) ?? path.parse(file).root;
  }

  private createEngine(base: string, layers: "with preset" | "config alone"): ESLint {
    const { preset, rules, config, action, format, explain } = this.options;
    const showsRepairs = action === "apply" || action === "diff" || explain || format === "json" || format === "sarif";
    // The command has chosen its files already, so nothing here may pass over one.
    const presetBlocks = chanlint.configs[preset].filter((block) => !block.ignores);
    return new ESLint({
      cwd: base,
      baseConfig: layers === "with preset" ? presetBlocks : null,
      overrideConfigFile: config === undefined || path.resolve(config),
      overrideConfig: [
        { settings: { chanlint: { reportGenerated: true, suggestions: showsRepairs } } },
        { files: [GO_FILES], languageOptions: { rootOnly: true }, rules: rulesFor(GO, rules) },
        { ignores: [GO_FILES], rules: rulesFor(JS, rules) },
      ],
      ignorePatterns: ["!**/node_modules/"],
      ruleFilter: ({ ruleId }) => ruleId.startsWith(RULE_PREFIX),
    });
  }
}

/** ESLint refuses a rule in a language that the rule does not declare. */
function rulesFor(language: string, severities: Options["rules"]): Options["rules"] {
  const speaks = (id: string): boolean | undefined =>
    RULES.find(({ name }) => RULE_PREFIX + name === id)?.meta.languages.some((declared) => declared === language);
  return Object.fromEntries(Object.entries(severities).filter(([id]) => speaks(id)));
}

/** A config may import another installation of the plugin, and ESLint allows only one under a name. */
async function bringsOwnPlugin(engine: ESLint, file: string): Promise<boolean> {
  return engine.isPathIgnored(file).then(
    () => false,
    (error: unknown) => reasonFor(error).includes('Cannot redefine plugin "chanlint"'),
  );
}

/** Comments written for a project's own ESLint set-up name rules that are not here. They are not our business. */
function isOurs({ ruleId, message }: Message): boolean {
  if (ruleId !== null) return ruleId.startsWith(RULE_PREFIX);
  return message.startsWith("Parsing error:") || message.includes("chanlint");
}
