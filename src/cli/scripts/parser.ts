/** The command's parser. With no config to say which dialect a script is in, it tries each in turn. */
import { createRequire } from "node:module";
import path from "node:path";
import type { AST, Linter } from "eslint";
import type * as Espree from "espree";
import { COMPONENT_FILES, SCRIPT_FILES } from "../../presets/files.js";
import {
  isStackOverflow,
  isTooDense,
  Refusal,
  refuseIfTooDeep,
  TOO_DEEP,
  TOO_DENSE,
} from "../../typescript/source/limits.js";
import { parseTypescript } from "../../presets/typescript-parser.js";
import { scriptsOf } from "./components.js";

type Options = Linter.ParserOptions & { readonly filePath: string };
type Dialect = (text: string, options: Options) => Linter.ESLintParseResult;

const FLOW_MARK = /^\s*(?:\/\/|\/?\*+)\s*@(?:no)?flow\b|^\s*import\s+typeof\s/m;
const load = createRequire(import.meta.url);

function ecmascript(sourceType: "module" | "commonjs"): Dialect {
  return (text, options) => {
    const { parse, VisitorKeys } = load("espree") as typeof Espree;
    const ast = parse(text, { ...options, ecmaVersion: "latest", sourceType, ecmaFeatures: { jsx: true } });
    // ESLint's options ask for the comments and tokens that its type for a tree has.
    return { ast: ast as unknown as AST.Program, visitorKeys: VisitorKeys as Linter.ESLintParseResult["visitorKeys"] };
  };
}

/** The compiler goes by the file's extension, and by this option when it does not know that. */
function typescript(jsx: boolean): Dialect {
  return (text, options) => parseTypescript(text, { ...options, ecmaFeatures: { jsx } });
}

/** TypeScript's parser is slow to load, so it comes last. It knows decorators and import assertions. */
function dialectsOf(language: string): Dialect[] {
  if (language.includes("ts")) return [typescript(language === "tsx")];
  return [ecmascript("module"), ecmascript("commonjs"), typescript(true)];
}

function parseForESLint(file: string, options: Options): Linter.ESLintParseResult {
  const extension = path.extname(options.filePath).slice(1);
  const { text, language } = ["vue", "svelte"].includes(extension)
    ? scriptsOf(file)
    : { text: file, language: extension };
  if (isTooDense(text)) throw new Refusal(TOO_DENSE);
  const errors: unknown[] = [];
  for (const dialect of dialectsOf(language)) {
    try {
      const parsed = dialect(text, options);
      refuseIfTooDeep(parsed.ast, parsed.visitorKeys ?? {});
      return parsed;
    } catch (error) {
      if (error instanceof Refusal) throw error;
      if (isStackOverflow(error)) throw new Refusal(TOO_DEEP);
      errors.push(error);
    }
  }
  // The dialect that got furthest is the likeliest, so its error is the real one.
  const error = errors.reduce((best, other) => (lineOf(other) > lineOf(best) ? other : best));
  if (language.includes("ts") || !FLOW_MARK.test(text)) throw error;
  throw new Refusal(
    "This file has Flow types, which chanlint cannot parse. Leave it out with --exclude.",
    lineOf(error),
  );
}

function lineOf(error: unknown): number {
  return (error as { lineNumber?: number }).lineNumber ?? 1;
}

export const SCRIPT_PARSING: Linter.Config = {
  name: "chanlint/command/parser",
  files: [...SCRIPT_FILES, ...COMPONENT_FILES],
  languageOptions: { parser: { meta: { name: "chanlint/scripts" }, parseForESLint } },
};
