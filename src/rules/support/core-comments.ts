import { ConfigCommentParser, type Directive } from "@eslint/plugin-kit";
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";

const parser = new ConfigCommentParser();

/** What ESLint's source code object has read from the comments. Its public types leave these out. */
interface Commented {
  getDisableDirectives(): { directives: Directive[] };
  applyInlineConfig(): { configs: { config: { rules: Record<string, unknown> } }[] };
}

/** Whether a script's comments turn one of ESLint's own rules off at an offset. Ours then stay silent in its place. */
export function isCoreRuleDisabled(sourceCode: TSESLint.SourceCode, ruleId: string, offset: number): boolean {
  if (!sourceCode.text.includes(ruleId)) return false;
  const commented = sourceCode as unknown as Commented;
  const isOff = (entry: unknown): boolean => [0, "off"].includes([entry].flat()[0] as string);
  if (commented.applyInlineConfig().configs.some(({ config }) => isOff(config.rules[ruleId]))) return true;

  const { line } = sourceCode.getLocFromIndex(offset);
  let isInRegion = false;
  for (const { type, node, value } of commented.getDisableDirectives().directives) {
    const { range, loc } = node as TSESTree.Comment;
    const namesRule = ruleId in parser.parseListConfig(value);
    if (namesRule && type === "disable-line" && loc.start.line === line) return true;
    if (namesRule && type === "disable-next-line" && loc.end.line + 1 === line) return true;
    if (namesRule && type === "disable" && range[0] < offset) isInRegion = true;
    if ((namesRule || value === "") && type === "enable" && range[0] < offset) isInRegion = false;
  }
  return isInRegion;
}
