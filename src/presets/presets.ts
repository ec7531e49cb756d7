import type { ESLint, Linter } from "eslint";
import { GO, JS, type PluginRule } from "../rules/support/rule.js";
import { REPLACE_CORE_RULE } from "./core-rule.js";
import {
  allBut,
  COMPONENT_FILES,
  GO_FILES,
  JSX_FILES,
  SCRIPT_FILES,
  SKIPPED_GO_FILES,
  TYPESCRIPT_FILES,
} from "./files.js";
import { lazyTypescriptParser } from "./typescript-parser.js";

type PresetName = "recommended" | "strict";

export const SKIP_GO_FILES: Linter.Config = { name: "chanlint/skipped-go-files", ignores: SKIPPED_GO_FILES };

export function createPreset(
  name: PresetName,
  plugin: ESLint.Plugin & { meta: { version: string } },
  rules: readonly PluginRule[],
): Linter.Config[] {
  const chosen = rules.filter((rule) => name === "strict" || rule.meta.docs.recommended);
  const rulesFor = (language: typeof GO | typeof JS): Linter.RulesRecord =>
    Object.fromEntries(
      chosen
        .filter((rule) => rule.meta.languages.includes(language))
        .map((rule): [string, Linter.RuleEntry] => [
          `chanlint/${rule.name}`,
          name === "strict" && rule.strictOptions ? ["error", ...rule.strictOptions] : "error",
        ]),
    );
  return [
    SKIP_GO_FILES,
    { name: "chanlint/plugin", plugins: { chanlint: plugin } },
    {
      name: `chanlint/${name}/go`,
      files: GO_FILES,
      language: GO,
      languageOptions: { rootOnly: true },
      rules: rulesFor(GO),
    },
    { name: `chanlint/${name}/scripts`, files: SCRIPT_FILES, rules: rulesFor(JS) },
    // With no `files`, this reaches a component only if another block does, which then brings the parser too.
    { name: `chanlint/${name}/components`, ignores: [allBut(COMPONENT_FILES)], rules: rulesFor(JS) },
    REPLACE_CORE_RULE,
    {
      name: "chanlint/typescript",
      files: TYPESCRIPT_FILES,
      languageOptions: { parser: lazyTypescriptParser(plugin.meta.version) },
    },
    { name: "chanlint/jsx", files: JSX_FILES, languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  ];
}
