import { describe, expect, it } from "vitest";
import { FAULTY_TS, REPAIRED_TS, TS_FINDING } from "../support/samples.js";
import { Workspace } from "../support/workspace.js";

const UNEXPORTED = FAULTY_TS.replace("export ", "");

describe("JavaScript as it is written", () => {
  it("is checked in each of its dialects", () => {
    const files = {
      "assertion.mjs": `${FAULTY_TS}import data from "./data.json" assert { type: "json" };`,
      "attribute.js": `${FAULTY_TS}import data from "./data.json" with { type: "json" };`,
      "decorator.js": `${FAULTY_TS}@sealed export class Store { @observable accessor size = <p />; }`,
      "return.js": `${UNEXPORTED}if (require.main !== module) return;`,
      "sloppy.js": `${UNEXPORTED}var package = require("./package.json"), mode = 0755;\nwith (package) name;`,
    };
    expect(Workspace.create(files).findings()).toEqual(Object.keys(files).map((name) => `${name}:${TS_FINDING}`));
  });

  it("gets the cause, and the way to leave it out, when it cannot be parsed", () => {
    const workspace = Workspace.create({
      "flow.js": "/**\n * @flow strict\n */\nexport type Props = {| size: ?number |};\n",
      "late.js": "var package = 1;\n\nif (package {}\n",
    });
    const { status, stdout, stderr } = workspace.chanlint("--format", "json");
    expect(workspace.summarise(JSON.parse(stdout))).toEqual([
      expect.stringMatching(/^flow\.js:4:1 .*Flow types.*--exclude/),
      "late.js:3:13 Parsing error: Unexpected token {",
    ]);
    expect(stderr).toMatch(/^chanlint: 2 files could not be parsed.* --exclude flow\.js /);
    expect(status).toBe(1);
  });
});

describe("components", () => {
  const vue = (script: string) => `<template>
  <!-- <script>not code</script> -->
  <template v-if="a > b"><p>é😀 {{ "<script>" }}</p></template>
  <script type="application/ld+json">{ "a": 1, "b": 2 }</script>
</template>
<script>export default { name: "Greeter" }</script>
<script setup lang="ts" generic="T extends Array<number>">
${script}let size: T;
</script>
`;
  const svelte = (script: string) => `<script>
${script}$: size = 1;
</script>
<svelte:head><script>not code</script></svelte:head>
{@html "<script>not code</script>"}
`;

  it("have their scripts checked and repaired in place", () => {
    const workspace = Workspace.create({
      "a.vue": vue(UNEXPORTED),
      "b.svelte": svelte(FAULTY_TS),
      "c.vue": "<template />",
    });
    expect(workspace.findings()).toEqual(["a.vue:13:7 no-double-close", "b.svelte:7:7 no-double-close"]);
    expect(workspace.findings("--apply-suggestions")).toEqual([]);
    expect(workspace.read("a.vue")).toBe(vue(REPAIRED_TS.replace("export ", "")));
    expect(workspace.read("b.svelte")).toBe(svelte(REPAIRED_TS));
  });

  it("may use a channel from their markup, and are refused when a script cannot be read", () => {
    const script = `import { Chan } from "ts-chan";
const clicks = new Chan();
async function count() {
  await clicks.recv();
}
count();
`;
    const workspace = Workspace.create({
      "clicks.js": script,
      "clicks.vue": `<script setup>\n${script}</script>\n<template><button @click="clicks.send(1)" /></template>`,
      "coffee.vue": '\n<script lang="coffee">\nsquare = (x) -> x * x\n</script>',
      "mac.vue": `<template />\n<script>\n${FAULTY_TS}</script>`.replaceAll("\n", "\r"),
      "open.svelte": "<script>\nlet a;",
      "open.vue": "<template>\n<script></script>",
    });
    expect(workspace.findings()).toEqual([
      expect.stringMatching(/^clicks\.js:4:\d+ no-deadlock/),
      'coffee.vue:2:1 Parsing error: This script is in "coffee", which chanlint cannot parse.',
      "mac.vue:8:7 no-double-close",
      "open.svelte:1:1 Parsing error: This <script> is never closed.",
      expect.stringMatching(/^open\.vue:1:1 Parsing error: A <template> .* never closed/),
    ]);
  });
});
