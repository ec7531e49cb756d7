import type { ESLint } from "eslint";
import { dropForeignRulesFrom } from "./foreign-rules.js";

type Language = NonNullable<ESLint.Plugin["languages"]>[string];

const EMPTY_PROGRAM = { type: "Program", sourceType: "module", body: [], tokens: [] };
const EMPTY_SCOPE = {
  block: EMPTY_PROGRAM,
  set: new Map(),
  variables: [],
  references: [],
  through: [],
  childScopes: [],
  upper: null,
};

/**
 * What JavaScript and TypeScript rules read while they are being created: an empty file, in a strict project with no
 * types. They do nothing more, since they listen for no `File`.
 */
const EMPTY_SCRIPT = {
  getAllComments: () => [],
  getFirstToken: () => null,
  getLastToken: () => null,
  getTokenBefore: () => null,
  getTokenAfter: () => null,
  getTokens: () => [],
  visitorKeys: { Program: ["body"] },
  getScope: () => EMPTY_SCOPE,
  scopeManager: { scopes: [EMPTY_SCOPE], globalScope: EMPTY_SCOPE, acquire: () => EMPTY_SCOPE },
  parserServices: {
    esTreeNodeToTSNodeMap: new WeakMap(),
    tsNodeToESTreeNodeMap: new WeakMap(),
    program: {
      getCompilerOptions: () => ({ strict: true }),
      getTypeChecker: () => ({}),
      getSourceFile: () => undefined,
    },
  },
};

/**
 * Presets such as `js.configs.recommended` name no files, so their rules are on for Go files too. Turning them off
 * would take a list of them all, and would work only when our preset comes last. This makes them harmless instead.
 */
export function tolerateScriptRules(language: Language): Language {
  const tolerant: Language = {
    ...language,
    defaultLanguageOptions: { ...language.defaultLanguageOptions, parserOptions: {} },
    validateLanguageOptions(options) {
      // ESLint checks the rules next. When the plugin was imported, it may not have been loaded yet.
      dropForeignRulesFrom(tolerant);
      language.validateLanguageOptions(options);
    },
    createSourceCode(...args) {
      const sourceCode = language.createSourceCode(...args);
      // Rules for any language, such as Prettier's, listen for whatever type the root has.
      return Object.assign(sourceCode, EMPTY_SCRIPT, { ast: { ...(sourceCode.ast as object), ...EMPTY_PROGRAM } });
    },
  };
  return tolerant;
}
