import { describe, expect, it } from "vitest";
import { FAULTY_GO, FAULTY_TS, GO_FINDING, TS_FINDING } from "../support/samples.js";
import { ESLINT_VERSIONS, findingsOf, npx, projectWith } from "./tools.js";

const IMPORTS = `import js from "@eslint/js";
import chanlint from "eslint-plugin-chanlint";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
`;
const REQUIRES = IMPORTS.replace(/import (.*) from (.*);/g, "const $1 = require($2);");

const OTHERS = `js.configs.recommended,
  tseslint.configs.recommendedTypeChecked,
  { languageOptions: { parserOptions: { projectService: true } } },`;
const OURS_LAST = `defineConfig(${OTHERS} chanlint.configs.recommended);`;

const PROJECT = {
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, target: "es2023", module: "nodenext", allowJs: true, skipLibCheck: true },
    include: ["src"],
  }),
  "src/main.go": FAULTY_GO,
  "src/greet.ts": FAULTY_TS,
  "src/dead.js": "export function one() {\n  return 1;\n  one();\n}\n",
  "src/typed.ts": "export function later() {\n  Promise.resolve();\n  debugger;\n}\n",
};

const FINDINGS = [
  "src/dead.js:3:3 no-unreachable",
  `src/greet.ts:${TS_FINDING}`,
  `src/main.go:${GO_FINDING}`,
  "src/typed.ts:2:3 @typescript-eslint/no-floating-promises",
  "src/typed.ts:3:3 no-debugger",
];

describe.each(ESLINT_VERSIONS)("beside other presets on ESLint %s", (version) => {
  it.each([
    ["eslint.config.js", "module", `${IMPORTS}export default ${OURS_LAST}`],
    ["eslint.config.cjs", "commonjs", `${REQUIRES}module.exports = ${OURS_LAST}`],
    ["eslint.config.ts", "module", `${IMPORTS}export default ${OURS_LAST}`],
  ])("every preset reports, and dead code once, from %s", (name, type, config) => {
    const workspace = projectWith(version, { ...PROJECT, "package.json": JSON.stringify({ type }), [name]: config });
    expect(findingsOf(workspace, "eslint", "src")).toEqual(FINDINGS);
  });

  it("gives the same with ESLint's own threads, and through the command's --config", () => {
    const workspace = projectWith(version, {
      ...PROJECT,
      "eslint.config.mjs": `${IMPORTS}export default ${OURS_LAST}`,
    });
    expect(findingsOf(workspace, "eslint", "--concurrency", "2", "src")).toEqual(FINDINGS);
    expect(findingsOf(workspace, "chanlint", "--config", "eslint.config.mjs", "src")).toEqual(FINDINGS.slice(0, 3));
  });

  it("works when it comes first", () => {
    const config = `${IMPORTS}export default defineConfig(chanlint.configs.recommended, ${OTHERS});`;
    const workspace = projectWith(version, { ...PROJECT, "eslint.config.mjs": config });
    expect(new Set(findingsOf(workspace, "eslint", "src"))).toEqual(new Set(FINDINGS));
  });

  it("type-checks inside defineConfig", () => {
    const workspace = projectWith(version, {
      "eslint.config.mts": `${IMPORTS}
        defineConfig({ plugins: { chanlint }, extends: [chanlint.configs.strict] });
        // @ts-expect-error The plugin has real types, and no such preset.
        defineConfig(chanlint.configs.all);
        export default ${OURS_LAST}`,
    });
    const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
    expect(npx(workspace, "tsc", ...flags, "eslint.config.mts")).toMatchObject({ status: 0, stdout: "" });
  });
});
