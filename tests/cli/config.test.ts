import { describe, expect, it } from "vitest";
import { FAULTY_GO, FAULTY_TS, GO_FINDING, TS_FINDING, UNDIRECTED_GO } from "../support/samples.js";
import { Workspace } from "../support/workspace.js";

const FILES = {
  "app/main.go": FAULTY_GO.replace("(values chan int)", "(values chan<- int)"),
  "app/old/main.go": FAULTY_GO,
  "app/relay/relay.go": UNDIRECTED_GO,
  "app/web/greet.js": FAULTY_TS,
  "app/web/greet.test.js": FAULTY_TS,
};

const CONFIG = JSON.stringify({
  preset: "strict",
  exclude: ["app/old"],
  rules: { "no-unclosed-range": ["warn", { possible: false }], "chanlint/no-unjoined-goroutine": "warn" },
  settings: { chanlint: { autofix: false } },
  overrides: [{ files: ["app/**/*.test.js"], rules: { "no-double-close": "off" } }],
});

describe("chanlint.config", () => {
  it.each([
    ["json", `\uFEFF${CONFIG}`],
    ["mjs", `export default ${CONFIG};`],
    ["js", `module.exports = ${CONFIG};`],
  ])(".%s is found from a folder below, and its patterns start from its own", (extension, text) => {
    const workspace = Workspace.create({ ...FILES, [`chanlint.config.${extension}`]: text });
    const results = new Workspace(workspace.path("app")).results();
    expect(workspace.summarise(results)).toEqual([
      `app/main.go:${GO_FINDING}`,
      expect.stringMatching(/^app\/relay\/relay\.go:.* prefer-directional-channel$/),
      `app/web/greet.js:${TS_FINDING}`,
    ]);
    expect(results[0].warningCount).toBe(1);
  });

  it("gives way to the flags", () => {
    const workspace = Workspace.create({ ...FILES, "chanlint.config.json": CONFIG });
    expect(workspace.findings("--preset", "recommended", "--rule", "no-double-close=off")).toEqual([
      `app/main.go:${GO_FINDING}`,
    ]);
  });

  it("may be a list of ESLint's blocks, and is not looked for above the repository", () => {
    const workspace = Workspace.create({
      "chanlint.config.mjs": `export default [{ ignores: ["old/"] }];`,
      "main.go": FAULTY_GO,
      "old/.git": "",
      "old/main.go": FAULTY_GO,
    });
    expect(workspace.findings()).toEqual([`main.go:${GO_FINDING}`]);
    expect(new Workspace(workspace.path("old")).findings()).toEqual([`main.go:${GO_FINDING}`]);
  });

  it("may import the plugin and ESLint where the project has neither", () => {
    const config = `import chanlint from "eslint-plugin-chanlint";
      import { defineConfig } from "eslint/config";
      export default defineConfig(chanlint.configs.strict);`;
    const workspace = Workspace.create({ "relay.go": UNDIRECTED_GO, "eslint.config.mjs": config });
    expect(workspace.findings("--config", "eslint.config.mjs")).toEqual([
      expect.stringContaining("prefer-directional"),
    ]);
  });

  it.each([
    ["{", "cannot use chanlint.config.json: Expected property name"],
    [Buffer.from(`{ "exclude": ["größe"] }`, "latin1"), "it is not encoded as UTF-8"],
    [`{ "ignore": [] }`, 'the config has an unknown key "ignore"; choose from preset, exclude,'],
    [`{ "preset": "all" }`, "preset must be recommended or strict"],
    [`{ "exclude": "gen" }`, "exclude must be a list of patterns"],
    [`{ "overrides": [{ "rules": {} }] }`, "overrides[0].files must be a list of patterns"],
    [`{ "settings": { "autofix": true } }`, 'settings has an unknown key "autofix"; choose from chanlint'],
    [`{ "rules": { "no-such": "error" } }`, 'Could not find "no-such"'],
  ])("%s is refused in one line", (text, cause) => {
    const { status, stderr } = Workspace.create({ "main.go": FAULTY_GO, "chanlint.config.json": text }).chanlint();
    expect(stderr).toMatch(/^chanlint: cannot use chanlint\.config\.json: .*\n$/);
    expect(stderr).toContain(cause);
    expect(status).toBe(2);
  });

  it("must be the only one in its folder", () => {
    expect(Workspace.create({ "chanlint.config.json": "{}", "chanlint.config.js": "" }).chanlint()).toMatchObject({
      status: 2,
      stderr: "chanlint: keep one config of chanlint.config.js and chanlint.config.json\n",
    });
  });
});
