import parser from "@typescript-eslint/parser";

export default [
  { files: ["**/*.{ts,tsx,mts,cts}"], languageOptions: { parser } },
  { files: ["**/*.jsx"], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
];
