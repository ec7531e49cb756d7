import fs from "node:fs";
import { describe, expect, test } from "vitest";
import chanlint from "../../src/index.js";
import { lintFiles, ruleOf } from "../support/cases.js";

const EXAMPLE = /^(Faulty|Correct)\b.*:\n\n```(\w+)\n([^]*?)^```/gm;

describe.each(Object.entries(chanlint.rules))("%s", (name, { meta }) => {
  const page = fs.readFileSync(new URL(meta?.docs?.url ?? ""), "utf8");
  const examples = Array.from(page.matchAll(EXAMPLE), ([, label, language, code]) => ({ label, language, code }));

  test("has a faulty and a correct example in each of its languages", () => {
    const languages = meta?.languages?.includes("js/js") ? ["go", "script"] : ["go"];
    const found = examples.map(({ label, language }) => `${label} ${language === "go" ? "go" : "script"}`);
    expect(new Set(found)).toEqual(new Set(languages.flatMap((kind) => [`Faulty ${kind}`, `Correct ${kind}`])));
  });

  test.each(examples)("$label $language example", ({ label, language, code }) => {
    const reports = lintFiles({ [`example.${language}`]: code }, chanlint.configs.strict);
    expect(reports.map(ruleOf)).toEqual(label === "Faulty" ? [name] : []);
    for (const { suggestions } of reports) expect(suggestions?.length).toBeGreaterThan(0);
  });
});
