/**
 * ESLint 10 stops when a rule is on for a language that the rule does not declare. A block with no `files` is on for
 * every file, so adding Go to a working config would break it. No setting says "only the rules for this language", and
 * a preset cannot see the other blocks. This therefore reaches into ESLint, and turns such rules off for Go files just
 * before it checks them. With an ESLint that is built otherwise, it does nothing.
 */
import { loadedInternals } from "../driver/host.js";

type Rules = Record<string, unknown>;

/** The part of ESLint's computed config that is used. */
interface Config {
  readonly language: unknown;
  getRuleDefinition?(id: string): { readonly meta?: { readonly languages?: unknown } } | undefined;
  validateRulesConfig?: (this: Config, rules: Rules) => void;
}

const adapted = new WeakSet<Config>();

/** Takes effect in each ESLint that is loaded by now, and only on files of that language. */
export function dropForeignRulesFrom(language: object): void {
  for (const exported of loadedInternals("lib/config/config.js")) {
    const prototype = (exported as { Config?: { prototype: Config } }).Config?.prototype;
    const validate = prototype?.validateRulesConfig;
    if (!prototype || !validate || adapted.has(prototype)) continue;
    adapted.add(prototype);
    prototype.validateRulesConfig = function (rules) {
      if (this.language === language) {
        for (const id of Object.keys(rules)) if (isForeign(this, id)) rules[id] = [0];
      }
      validate.call(this, rules);
    };
  }
}

/** The plugin may go by any name in a config, so only the language's own name is compared. */
function isForeign(config: Config, id: string): boolean {
  const languages = config.getRuleDefinition?.(id)?.meta?.languages;
  return Array.isArray(languages) && !languages.some((name) => /^(?:\*|chanlint\/\*|.*\/go)$/.test(String(name)));
}
