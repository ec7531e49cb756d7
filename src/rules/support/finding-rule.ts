import { mayHaveChannels } from "../../driver/typescript.js";
import type { FindingKind } from "../../model/finding.js";
import { ELSEWHERE } from "../../repairs/message-ids.js";
import { enlist, type MessageChooser, reportFindings } from "./report-findings.js";
import { createRule, GO, isGo, JS, type PluginRule, type RuleSpec } from "./rule.js";
import { CHANNEL_SUGGESTIONS, messagesOf } from "./suggestions.js";

type FindingOptions = [{ readonly possible: boolean }];

interface FindingRuleSpec<Id extends string> {
  readonly kind: FindingKind;
  readonly description: string;
  readonly recommended: boolean;
  /** Both, when absent. */
  readonly languages?: RuleSpec["meta"]["languages"];
  /** See `namesOf` for the placeholders. */
  readonly messages: Record<Id, string>;
  readonly choose: MessageChooser<NoInfer<Id>>;
}

/** Makes the rule that reports one kind of finding of the shared analysis. */
export function createFindingRule<Id extends string>(spec: FindingRuleSpec<Id>): PluginRule<string, FindingOptions> {
  const { kind, description, recommended, languages = [GO, JS], messages, choose } = spec;
  const pointingElsewhere = Object.entries<string>(messages).map(([id, text]): [string, string] => [
    id + ELSEWHERE,
    `${text} The repair is in {{repairLine}}: {{repair}}`,
  ]);
  return createRule<string, FindingOptions>({
    name: `no-${kind}`,
    meta: {
      type: "problem",
      docs: { description, recommended },
      languages,
      schema: [
        {
          type: "object",
          properties: {
            possible: { type: "boolean", description: "Also report findings that are possible but not certain." },
          },
          additionalProperties: false,
        },
      ],
      defaultOptions: [{ possible: false }],
      messages: { ...messages, ...Object.fromEntries(pointingElsewhere), ...messagesOf(CHANNEL_SUGGESTIONS) },
    },
    strictOptions: [{ possible: true }],
    create(context) {
      if (!isGo(context.sourceCode) && !mayHaveChannels(context, context.sourceCode)) return {};
      enlist(kind, { context, choose, possible: context.options[0].possible });
      // Only once every rule has been created is it known which are on.
      return {
        [isGo(context.sourceCode) ? "File:exit" : "Program:exit"]: () => {
          reportFindings(context);
        },
      };
    },
  });
}
