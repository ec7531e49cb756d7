import { createRequire } from "node:module";
import type { ESLint, Linter, Rule } from "eslint";
import { refuseOldESLint } from "./driver/host.js";
import { goLanguage } from "./go/language/index.js";
import { tolerateScriptRules } from "./presets/script-rules.js";
import { createPreset } from "./presets/presets.js";
import { RULES } from "./rules/index.js";

export type { Settings } from "./rules/support/settings.js";
export type { ChannelDescription } from "./typescript/libraries/index.js";

interface Plugin extends ESLint.Plugin {
  readonly meta: { readonly name: string; readonly namespace: string; readonly version: string };
  readonly rules: Record<string, Rule.RuleModule>;
  readonly configs: { recommended: Linter.Config[]; strict: Linter.Config[] };
}

refuseOldESLint();

const { name, version } = createRequire(import.meta.url)("../package.json") as { name: string; version: string };

const plugin: Plugin = {
  meta: { name, namespace: "chanlint", version },
  languages: { go: tolerateScriptRules(goLanguage) },
  // ESLint's type for a rule knows only JavaScript's source code.
  rules: Object.fromEntries(RULES.map((rule) => [rule.name, rule as unknown as Rule.RuleModule])),
  configs: { recommended: [], strict: [] },
};

// The presets hold the plugin itself, since ESLint refuses two objects under one name.
plugin.configs.recommended = createPreset("recommended", plugin, RULES);
plugin.configs.strict = createPreset("strict", plugin, RULES);

export default plugin;

// Lets a CommonJS configuration `require` the plugin, with no `.default`.
export const { meta, languages, rules, configs } = plugin;
