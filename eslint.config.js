import path from "node:path";
import js from "@eslint/js";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The folders of `src`, from the top down. Each may import only from the rows below its own. */
const LAYERS = [
  ["cli"],
  ["presets"],
  ["rules"],
  ["driver"],
  ["repairs"],
  ["diagnose"],
  ["explore", "checks", "roots"],
  ["facts"],
  ["go", "typescript"],
  ["model"],
];

/** Several folders have a `go`, `typescript` or `checks` of their own, so an import is judged by where it resolves. */
const importsPointDown = {
  meta: { type: "problem", schema: [], messages: { upward: "`{{from}}` may not import from `{{to}}`." } },
  create(context) {
    const folderOf = (file) => path.relative(path.join(import.meta.dirname, "src"), file).split(path.sep)[0];
    const rowOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));
    const from = folderOf(context.filename);
    const check = ({ source }) => {
      if (typeof source?.value !== "string" || !source.value.startsWith(".")) return;
      const to = folderOf(path.resolve(path.dirname(context.filename), source.value));
      // The plugin's entry point lies between the command and the presets.
      const isAllowed = to === from || rowOf(to) > rowOf(from) || (from === "cli" && to === "index.js");
      if (!isAllowed) context.report({ node: source, messageId: "upward", data: { from, to } });
    };
    return { "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check };
  },
};

export default defineConfig(
  // Cases, fixtures and examples are faulty on purpose.
  globalIgnores(["dist", "examples", "tests/cases", "tests/**/fixtures"]),
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { layers: { rules: { "imports-point-down": importsPointDown } } },
    rules: {
      "layers/imports-point-down": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    // The enum of ESTree's node types would have to be loaded at start-up, and its strings narrow just as well.
    files: ["src/**/typescript/**/*.ts"],
    rules: { "@typescript-eslint/no-unsafe-enum-comparison": "off" },
  },
  { files: ["src/rules/*.ts"], extends: [eslintPlugin.configs.recommended] },
);
