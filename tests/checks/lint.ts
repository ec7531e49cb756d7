import tsParser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { goLanguage } from "../../src/go/language/index.js";
import noMissingReturn from "../../src/rules/no-missing-return.js";
import noUnreachable from "../../src/rules/no-unreachable.js";
import preferDirectionalChannel from "../../src/rules/prefer-directional-channel.js";

const rules = [noMissingReturn, noUnreachable, preferDirectionalChannel].map((rule) => [rule.name, rule]);
const plugin = { languages: { go: goLanguage }, rules: Object.fromEntries(rules) };

export function configFor(rule: string, filename: string, ...options: unknown[]): Linter.Config {
  return {
    files: ["**/*.{go,ts,js}"],
    plugins: { chanlint: plugin },
    rules: { [`chanlint/${rule}`]: ["error", ...options] },
    ...(filename.endsWith(".go") && { language: "chanlint/go" }),
    ...(filename.endsWith(".ts") && { languageOptions: { parser: tsParser } }),
  };
}

export function verify(text: string, filename: string, ...configs: Linter.Config[]): Linter.LintMessage[] {
  return new Linter({ cwd: "/" }).verify(text, configs, filename);
}

/** The text of each report, and the file after each of its suggestions. */
export function findings(text: string, filename: string, ...configs: Linter.Config[]) {
  const lines = text.split(/(?<=\n)/);
  const offset = (line = 1, column = 1): number => lines.slice(0, line - 1).join("").length + column - 1;
  return verify(text, filename, ...configs).map((message) => {
    if (message.fatal) throw new Error(`${message.line}:${message.column} ${message.message}`);
    return {
      at: text.slice(offset(message.line, message.column), offset(message.endLine, message.endColumn)),
      message: message.message,
      repaired: (message.suggestions ?? []).map(
        ({ fix }) => text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]),
      ),
    };
  });
}
