import type { ESLint, Linter } from "eslint";
import { GO, JS, type PluginRule } from "../rules/support/rule.js";
import { lazyTypescriptParser } from "./typescript-parser.js";

type PresetName = "recommended" | "strict";

const TYPESCRIPT_FILES = ["**/*.ts", "**/*.tsx", "**/*.mts", "**/*.cts"];
const JSX_FILES = ["**/*.js", "**/*.jsx"];
const SCRIPT_FILES = [...TYPESCRIPT_FILES, ...JSX_FILES, "**/*.mjs", "**/*.cjs"];

/** What the go command leaves out of `./...`, and what it never builds. */
const SKIPPED_GO_FILES = [
  "**/vendor/**/*.go",
  "**/testdata/**/*.go",
  "**/_*/**/*.go",
  "**/.*/**/*.go",
  "**/_*.go",
  "**/.*.go",
];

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
    { name: "chanlint/skipped-go-files", ignores: SKIPPED_GO_FILES },
    { name: "chanlint/plugin", plugins: { chanlint: plugin } },
    { name: `chanlint/${name}/go`, files: ["**/*.go"], language: GO, rules: rulesFor(GO) },
    {
      name: `chanlint/${name}/scripts`,
      files: SCRIPT_FILES,
      // Ours reports the same dead code, and with suggestions.
      rules: { ...rulesFor(JS), "no-unreachable": "off" },
    },
    {
      name: "chanlint/typescript",
      files: TYPESCRIPT_FILES,
      languageOptions: { parser: lazyTypescriptParser(plugin.meta.version) },
    },
    { name: "chanlint/jsx", files: JSX_FILES, languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  ];
}
