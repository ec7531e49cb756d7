/** What the command says about the rules themselves. */
import fs from "node:fs";
import { styleText } from "node:util";
import { RULES } from "../rules/index.js";
import { GO, JS, type PluginRule } from "../rules/support/rule.js";
import { UsageError } from "./errors.js";
import { RULE_PREFIX, ruleIdOf } from "./options.js";

const LANGUAGE_NAMES = { [GO]: "Go", [JS]: "TS/JS" };

export function ruleNamed(given: string): PluginRule {
  const wanted = ruleIdOf(given).slice(RULE_PREFIX.length);
  const rule = RULES.find(({ name }) => name === wanted);
  if (!rule) throw new UsageError(`unknown rule "${wanted}"; choose from ${RULES.map(({ name }) => name).join(", ")}`);
  return rule;
}

export function ruleList(): string {
  const width = Math.max(...RULES.map(({ name }) => name.length));
  const line = (rule: PluginRule): string =>
    `${styleText("bold", rule.name.padEnd(width))}  ${styleText("dim", scopeOf(rule).padEnd(22))}  ${rule.meta.docs.description}\n`;
  return RULES.map(line).join("");
}

export function rulePage(name: string): string {
  const rule = ruleNamed(name);
  const title = `${styleText("bold", RULE_PREFIX + rule.name)}  ${styleText("dim", scopeOf(rule))}`;
  return `${title}\n${rule.meta.docs.description}.\n\n${forTerminal(markdownOf(rule) ?? "")}`;
}

/** The page without its header. It ships in the package, though some tools strip Markdown from `node_modules`. */
export function markdownOf({ meta }: PluginRule): string | undefined {
  const page = new URL(meta.docs.url);
  if (!fs.existsSync(page)) return undefined;
  return fs.readFileSync(page, "utf8").replace(/^[^]*<!-- end auto-generated rule header -->\s*/, "");
}

/** The mildest preset that turns the rule on, and its languages. */
function scopeOf({ meta }: PluginRule): string {
  const languages = meta.languages.map((language) => LANGUAGE_NAMES[language]);
  return `${meta.docs.recommended ? "recommended" : "strict"}: ${languages.join(", ")}`;
}

/** Indents the examples, and drops the markup that only a browser can use. */
function forTerminal(markdown: string): string {
  const prose = (text: string): string =>
    text
      .replace(/^<!--.*-->\n+/gm, "")
      .replace(/\[([^\]]+)\]\([^)]+\)/g, "$1")
      .replace(/^#+ (.*)/gm, (_, heading: string) => styleText("bold", heading));
  const parts = markdown.split(/^```.*\n/m);
  return parts.map((part, index) => (index % 2 === 0 ? prose(part) : part.replace(/^(?=.)/gm, "    "))).join("");
}
