import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, inject, it } from "vitest";
import { FAULTY_GO, FAULTY_TS, GO_FINDING, TS_FINDING } from "../support/samples.js";
import { Workspace } from "../support/workspace.js";
import { findingsOf, install } from "./tools.js";

/** The most used plugins. Several of them do not run on ESLint 10 yet. */
const PACKAGES = [
  "eslint@9.39.5",
  "@eslint/js@9.39.5",
  "typescript@5.4.5",
  "typescript-eslint@8.74.0",
  "eslint-config-prettier@10.1.8",
  "eslint-plugin-import@2.32.0",
  "eslint-plugin-react@7.37.5",
  "eslint-plugin-react-hooks@7.1.1",
  "eslint-plugin-jsx-a11y@6.10.2",
  "eslint-plugin-prettier@5.5.7",
  "eslint-plugin-jest@29.18.2",
  "eslint-plugin-n@18.6.0",
  "eslint-plugin-promise@7.3.0",
  "eslint-plugin-unicorn@65.0.1",
  "eslint-plugin-sonarjs@4.2.3",
  "eslint-plugin-jsdoc@62.9.0",
  "eslint-plugin-vue@10.13.0",
  "eslint-plugin-svelte@3.24.1",
  "@stylistic/eslint-plugin@6.1.0",
  "prettier@3.10.3",
  "svelte@5.61.1",
  "vue-eslint-parser@10.5.1",
];

const IMPORTS = `import js from "@eslint/js";
import stylistic from "@stylistic/eslint-plugin";
import chanlint from "eslint-plugin-chanlint";
import imports from "eslint-plugin-import";
import jest from "eslint-plugin-jest";
import jsdoc from "eslint-plugin-jsdoc";
import a11y from "eslint-plugin-jsx-a11y";
import node from "eslint-plugin-n";
import prettier from "eslint-plugin-prettier/recommended";
import promise from "eslint-plugin-promise";
import react from "eslint-plugin-react";
import hooks from "eslint-plugin-react-hooks";
import sonarjs from "eslint-plugin-sonarjs";
import svelte from "eslint-plugin-svelte";
import unicorn from "eslint-plugin-unicorn";
import vue from "eslint-plugin-vue";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
`;

/** Each preset as its manual gives it, most with no `files`, and the widest where there is a choice. */
const OTHERS = `js.configs.recommended, tseslint.configs.recommended, stylistic.configs.all,
  imports.flatConfigs.recommended, jest.configs["flat/recommended"], jsdoc.configs["flat/recommended"], a11y.flatConfigs.strict,
  node.configs["flat/recommended"], promise.configs["flat/recommended"], react.configs.flat.all,
  hooks.configs.flat.recommended, sonarjs.configs.recommended, unicorn.configs.all, vue.configs["flat/recommended"],
  svelte.configs.recommended, prettier, { settings: { jest: { version: 29 }, react: { version: "19" } } }`;

const STREAM = "const stream = new ReadableStream({\n  start(c) {\n    c.close();\n    c.close();\n  },\n});\n";

const SOURCES = {
  "src/main.go": `${FAULTY_GO}\n/** TODO: a comment\u00a0that rules for scripts dislike. */ \n\n\n// use client\n`,
  "src/greet.ts": FAULTY_TS,
  "src/old.js": "export function one() {\n  return 1;\n  // eslint-disable-next-line no-unreachable\n  one();\n}\n",
  "src/page.tsx": "export const Page = () => <div>// x</div>;\n",
  "src/Stream.svelte": `<script>\n${STREAM}</script>\n\n<p>{stream}</p>\n`,
  "src/Stream.vue": `<script setup>\n${STREAM}</script>\n\n<template><p>{{ stream }}</p></template>\n`,
};

const FINDINGS = [
  "src/Stream.svelte:5:5 no-double-close",
  "src/Stream.vue:5:5 no-double-close",
  `src/greet.ts:${TS_FINDING}`,
  `src/main.go:${GO_FINDING}`,
];

describe("beside the most used plugins, and TypeScript 5.4", () => {
  let workspace: Workspace;
  let before: string[];

  function findingsUnder(blocks: string) {
    workspace.write({ "eslint.config.mjs": `${IMPORTS}export default defineConfig(${blocks});` });
    return findingsOf(workspace, "eslint", "src").toSorted();
  }

  beforeAll(() => {
    workspace = new Workspace(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "chanlint-plugins-"))));
    install(workspace, inject("tarball"), ...PACKAGES);
    workspace.write(SOURCES);
    before = findingsUnder(OTHERS);
    return () => fs.rmSync(workspace.root, { recursive: true, force: true });
  });

  it.each([
    ["first", `chanlint.configs.recommended, ${OTHERS}`],
    ["last", `${OTHERS}, chanlint.configs.recommended`],
  ])("the preset, placed %s, adds its findings and changes nothing else", (_, blocks) => {
    expect(before.join()).toMatch(/prettier\/prettier[^]*unicorn\//);
    expect(findingsUnder(blocks)).toEqual([...before, ...FINDINGS].toSorted());
  });

  it("a copy of the plugin whose own ESLint is version 10 works under the project's version 9", () => {
    const copy = pathToFileURL(path.join(inject("modules")[10], "eslint-plugin-chanlint/dist/index.js"));
    const config = `import chanlint from "${copy}";
      import svelte from "eslint-plugin-svelte";
      export default [...svelte.configs.base, ...chanlint.configs.recommended];`;
    workspace.write({ "eslint.config.mjs": config });
    expect(findingsOf(workspace, "eslint", "src/Stream.svelte")).toEqual([FINDINGS[0]]);
  });

  it("the command finds the same", () => {
    expect(findingsOf(workspace, "chanlint", "src")).toEqual(FINDINGS);
  });
});

describe("beside rules that declare their languages, on ESLint 10", () => {
  it("the preset adds its findings and changes nothing else, wherever it is placed", () => {
    const workspace = Workspace.create();
    // This unicorn needs Node 22, which npx takes from the project.
    install(workspace, inject("tarball"), "eslint@10.17.0", "eslint-plugin-unicorn@81.0.2", "node@22.23.3");
    workspace.write({
      "src/Old_Name.js": "export default null;\n",
      "src/Old_Name.go": `${FAULTY_GO}\n// TODO [2000-01-01]: see http://example.com\n`,
    });
    const findingsUnder = (blocks: string) => {
      const imports = IMPORTS.split("\n").filter((line) => /chanlint|unicorn|defineConfig/.test(line));
      workspace.write({ "eslint.config.mjs": `${imports.join("\n")}\nexport default defineConfig(${blocks});` });
      return findingsOf(workspace, "eslint", "src").toSorted();
    };
    const before = findingsUnder("unicorn.configs.all");
    expect(before.join()).toMatch(/unicorn\/filename-case/);
    const wanted = [...before, `src/Old_Name.go:${GO_FINDING}`].toSorted();
    expect(findingsUnder("unicorn.configs.all, chanlint.configs.recommended")).toEqual(wanted);
    expect(findingsUnder("chanlint.configs.recommended, unicorn.configs.all")).toEqual(wanted);
  });
});
