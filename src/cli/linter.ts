import path from "node:path";
import { ESLint, type Linter as Flat } from "eslint";
import chanlint from "../index.js";
import { REPLACE_CORE_RULE } from "../presets/core-rule.js";
import { allBut, GO_FILES } from "../presets/files.js";
import { SKIP_GO_FILES } from "../presets/presets.js";
import { readSettings } from "../rules/support/settings.js";
import { mayHaveProblem } from "../typescript/checks/screen.js";
import { mayMentionLibrary } from "../typescript/libraries/mentions.js";
import { isTooDense, isTooLarge, TOO_LARGE } from "../typescript/source/limits.js";
import { RULES } from "../rules/index.js";
import { JS } from "../rules/support/rule.js";
import { SettingsError } from "../typescript/libraries/index.js";
import { type Config, configError, type ConfigFile, readConfig } from "./config.js";
import { reasonFor } from "./errors.js";
import { offerInstallationTo } from "./installation.js";
import { ourMessages } from "./messages.js";
import { type Options, RULE_PREFIX } from "./options.js";
import { emptyResult, type Result, withMessages } from "./result.js";
import { ruleNamed } from "./rules.js";
import { SCRIPT_PARSING } from "./scripts/parser.js";
import type { Source } from "./source.js";
import { isGo, isInside } from "./text.js";

const GO_ONLY_RULES = RULES.filter(({ meta }) => !meta.languages.includes(JS)).map(({ name }) => RULE_PREFIX + name);

const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;
const JAVASCRIPT = /\.(?:[cm]?js|jsx)$/;
/** A comment that names one of our rules, or configures any, may be at fault itself. */
const DIRECTIVE = /chanlint|\/\*\s*eslint\s/;

export type Depth = "findings only" | "with repairs";

/** ESLint, set up to run our rules and no others, on files anywhere. */
export class Linter {
  private readonly engines = new Map<string, ESLint>();

  private constructor(
    private readonly options: Options,
    private readonly file: ConfigFile | undefined,
    /** Absent when there is no file, or ESLint reads it. */
    private readonly config: Config | undefined,
  ) {}

  static async create(options: Options, file: ConfigFile | undefined): Promise<Linter> {
    Object.keys(options.rules).forEach(ruleNamed);
    const config = file && (await readConfig(file.path));
    if (file && !config) offerInstallationTo(file.path);
    return new Linter(options, file, config);
  }

  /** Gives nothing for a file that the user's config ignores. */
  async lint({ path: filePath, text, encoding }: Source, depth: Depth): Promise<Result | undefined> {
    const engine = await this.engineFor(filePath, depth);
    if (this.file && (await isIgnored(engine, filePath, this.file))) return undefined;
    if (encoding === "utf-16") return refusal(filePath, "This file is encoded as UTF-16. Save it as UTF-8.");
    if (!isGo(filePath) && isTooLarge(text)) return refusal(filePath, TOO_LARGE);
    try {
      if (await this.isSurelyClean(engine, filePath, text)) return emptyResult(filePath);
      const [result] = await engine.lintText(text, { filePath });
      return result && withMessages(result, ourMessages(result));
    } catch (error) {
      // ESLint has put the rule's name in front of the message, and the file's name after it.
      const setting = error instanceof SettingsError && /settings\.chanlint.*/.exec(error.message);
      throw setting ? configError(this.file?.path ?? filePath, setting[0]) : error;
    }
  }

  /** Most scripts have nothing for any rule, and need not go through ESLint. A config of ESLint's may name any parser. */
  private async isSurelyClean(engine: ESLint, file: string, text: string): Promise<boolean> {
    // JavaScript's own parser is quicker than loading the compiler, but could only refuse a huge table of data.
    const isScreened = TYPESCRIPT.test(file) || (JAVASCRIPT.test(file) && isTooDense(text));
    if (!isScreened || DIRECTIVE.test(text) || (this.file && this.config?.blocks.some(setsParsing) !== false))
      return false;
    const config = this.file && ((await engine.calculateConfigForFile(file)) as Flat.Config | undefined);
    readSettings(config?.settings ?? {});
    const { preset = this.config?.preset, rules } = this.options;
    const mayInfer = preset === "strict" || this.file !== undefined || Object.keys(rules).length > 0;
    return !mayMentionLibrary(text, config?.settings) && !mayHaveProblem(text, file, mayInfer);
  }

  private async engineFor(file: string, depth: Depth): Promise<ESLint> {
    // ESLint reads a config's patterns from its base folder, and refuses files outside it.
    const base = this.file?.bases.find((folder) => isInside(folder, file)) ?? path.parse(file).root;
    const key = `${depth} ${base}`;
    let engine = this.engines.get(key);
    if (!engine) {
      engine = this.createEngine(base, depth, "with preset");
      if (this.file && (await bringsOwnPlugin(engine, file))) engine = this.createEngine(base, depth, "config alone");
      this.engines.set(key, engine);
    }
    return engine;
  }

  private createEngine(base: string, depth: Depth, layers: "with preset" | "config alone"): ESLint {
    const { preset = this.config?.preset ?? "recommended", rules, target } = this.options;
    // The command has chosen its files already, and runs no core rule.
    const presetBlocks = chanlint.configs[preset].filter(
      (block) => block !== SKIP_GO_FILES && block !== REPLACE_CORE_RULE,
    );
    return new ESLint({
      cwd: base,
      baseConfig: [...(layers === "with preset" ? presetBlocks : []), SCRIPT_PARSING],
      overrideConfigFile: this.file && !this.config ? this.file.path : true,
      overrideConfig: [
        ...(this.config?.blocks.flatMap(byLanguage) ?? []),
        { settings: { chanlint: { reportGenerated: true, suggestions: depth === "with repairs", ...target } } },
        ...byLanguage({ rules }),
      ],
      ignorePatterns: ["!**/node_modules/"],
      ruleFilter: ({ ruleId }) => ruleId.startsWith(RULE_PREFIX),
    });
  }
}

/** ESLint refuses a rule in a language that the rule does not declare, so Go's own rules get a block of their own. */
function byLanguage(block: Flat.Config): Flat.Config[] {
  const entries = Object.entries(block.rules ?? {});
  const forGo = entries.filter(([id]) => GO_ONLY_RULES.includes(id));
  if (forGo.length === 0) return [block];
  return [
    { ...block, rules: Object.fromEntries(entries.filter((entry) => !forGo.includes(entry))) },
    { ...block, ignores: [...(block.ignores ?? []), allBut(GO_FILES)], rules: Object.fromEntries(forGo) },
  ];
}

function setsParsing({ language, languageOptions, processor, plugins }: Flat.Config): boolean {
  return (language ?? languageOptions ?? processor ?? plugins) !== undefined;
}

/** This is where ESLint first reads and checks the config. */
async function isIgnored(engine: ESLint, file: string, config: ConfigFile): Promise<boolean> {
  try {
    return await engine.isPathIgnored(file);
  } catch (error) {
    throw configError(config.path, reasonFor(error));
  }
}

/** A config may import another installation of the plugin, and ESLint allows only one under a name. */
async function bringsOwnPlugin(engine: ESLint, file: string): Promise<boolean> {
  return engine.isPathIgnored(file).then(
    () => false,
    (error: unknown) => reasonFor(error).includes('Cannot redefine plugin "chanlint"'),
  );
}

function refusal(file: string, reason: string): Result {
  const message = `Parsing error: ${reason}`;
  return withMessages(emptyResult(file), [{ ruleId: null, fatal: true, severity: 2, message, line: 1, column: 1 }]);
}
