import { Linter } from "eslint";
import { expect } from "vitest";
import { programOf } from "../../src/roots/typescript/index.js";
import { type Options, parsingFor } from "../support/snippets.js";

export function lower(code: string, { path = "route.ts", settings = {}, espree = false }: Options = {}) {
  let program: ReturnType<typeof programOf>;
  let failure: unknown;
  const create = ({ sourceCode }) => {
    try {
      program = programOf(sourceCode, path, settings);
    } catch (error) {
      failure = error;
    }
    return {};
  };
  const config = {
    files: ["**/*.*"],
    ...parsingFor({ espree }),
    plugins: { test: { rules: { lower: { create } } } },
    rules: { "test/lower": "error" as const },
  };
  expect(new Linter().verify(code, config, path.split("/").at(-1))).toEqual([]);
  if (failure) throw failure;
  return program;
}
