import typescriptParser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { expect, it } from "vitest";
import { analyse } from "../../src/driver/analyse.js";
import { positionOf } from "../../src/model/place.js";
import { lowerModule } from "../../src/typescript/lower/index.js";

export interface Options {
  path?: string;
  settings?: object;
  /** ESLint's default parser, in place of typescript-eslint's. */
  espree?: boolean;
}

export function lower(code: string, { path = "route.ts", settings = {}, espree = false }: Options = {}) {
  let program: ReturnType<typeof lowerModule>;
  let failure: unknown;
  const create = ({ sourceCode }) => {
    try {
      program = lowerModule(sourceCode, path, settings);
    } catch (error) {
      failure = error;
    }
    return {};
  };
  const config = {
    files: ["**/*.*"],
    languageOptions: espree ? { parserOptions: { ecmaFeatures: { jsx: true } } } : { parser: typescriptParser },
    plugins: { test: { rules: { lower: { create } } } },
    rules: { "test/lower": "error" as const },
  };
  expect(new Linter().verify(code, config, path.split("/").at(-1))).toEqual([]);
  if (failure) throw failure;
  return program;
}

/** Compares the findings, merely possible ones too, with the `// want kind` marks on the lines of the code. */
export function expectMarks(code: string, options?: Options) {
  const program = lower(code, options);
  const found = (program ? analyse(program).findings : []).map(
    ({ readings: [{ kind, at }], certain }) => `${positionOf(at.site).line}: ${certain ? "" : "possibly "}${kind}`,
  );
  const wanted = code
    .split("\n")
    .flatMap((line, index) =>
      (/\/\/ want (.+)/.exec(line)?.[1].split(", ") ?? []).map((kind) => `${index + 1}: ${kind}`),
    );
  expect(found.sort()).toEqual(wanted.sort());
}

export function check(title: string, code: string, options?: Options) {
  it(title, () => expectMarks(code, options));
}

/** A faulty program, and its correct twins: each is the same program with one text replaced and no marks. */
export function twins(title: string, code: string, repairs: Record<string, [string, string]>, options?: Options) {
  it(title, () => {
    expect(code).toContain("// want");
    expectMarks(code, options);
  });
  for (const [name, [from, to]] of Object.entries(repairs)) {
    it(`${title}: silent ${name}`, () => {
      expect(code).toContain(from);
      expectMarks(code.replace(from, to).replace(/\/\/ want .+/g, ""), options);
    });
  }
}
