import type { TSESLint } from "@typescript-eslint/utils";
import type * as ESLint from "eslint";
import { parse, resolve } from "node:path";
import { suspectsOf } from "../checks/index.js";
import { Facts } from "../facts/index.js";
import { Slice } from "../facts/slice.js";
import { applyEdits } from "../model/repair.js";
import { noteBuffer } from "../typescript/modules/sources.js";
import { typescriptRepairs } from "../repairs/typescript/index.js";
import type { Unit } from "../repairs/unit.js";
import { EMPTY_SCRIPT, programOf, type ScriptProgram } from "../roots/typescript/index.js";
import { mayHaveChannel } from "../typescript/libraries/mentions.js";
import { analyse, listingOf, type Plan } from "./analyse.js";
import { compare } from "./compare.js";
import { seenFrom, staysIn } from "./importer.js";
import { hostOf } from "./host.js";
import { timed } from "./observer.js";

type Context = Pick<ESLint.Rule.RuleContext, "cwd" | "filename" | "settings" | "languageOptions">;

function pathOf({ cwd, filename }: Context): string {
  return resolve(cwd, filename);
}

/** With type information the parser would put a candidate's text into the project that other rules share. */
const WITHOUT_TYPES = { project: false, projectService: false, programs: null };

/** Every rule asks about each file in turn. Settings are part of the question, since they can describe channels. */
let latest:
  { readonly path: string; readonly text: string; readonly settings: unknown; readonly answer: boolean } | undefined;

export function mayHaveChannels(context: Context, { text }: TSESLint.SourceCode): boolean {
  const [{ settings }, path] = [context, pathOf(context)];
  if (latest?.text !== text || latest.settings !== settings || latest.path !== path) {
    latest = { path, text, settings, answer: mayHaveChannel(text, settings) };
    noteBuffer(path, text);
  }
  return latest.answer;
}

/** Absent when the module has no channel. */
export function typescriptUnit(context: Context, sourceCode: TSESLint.SourceCode): Unit | undefined {
  const { settings } = context;
  const path = pathOf(context);
  const program = timed("lower", () => programOf(sourceCode, path, settings));
  if (!program) return undefined;
  const plan = timed("lower", () => planScript(program));
  const file = { path, text: sourceCode.text };
  return {
    listing: () => listingOf(plan),
    analysis: timed("explore", () => seenFrom(path, analyse(plan))),
    *candidates(finding, reading) {
      if (!staysIn(path, finding)) return;
      for (const repair of typescriptRepairs({ finding, reading, sourceCode, path, settings })) {
        yield { ...repair, file };
      }
    },
    compare(candidate, finding) {
      const edited = parseLike(context, sourceCode, applyEdits(file.text, candidate.edits));
      if (!edited) return undefined;
      // A stream that is filled and closed in one go is not lowered, and a repair may make it such a one.
      const revised = programOf(edited, path, settings) ?? EMPTY_SCRIPT;
      return compare(plan, planScript(revised), candidate, finding);
    },
  };
}

export function planScript(program: ScriptProgram): Plan {
  const facts = new Facts(program);
  const { roots, selecting } = program;
  const slices = roots.map((root) => new Slice(facts, { root, subjects: [] }));
  return { facts, slices, selecting, suspects: suspectsOf(facts, selecting, []) };
}

/** Parses a text as the linted file was parsed, with parents and scopes. Absent if it has a syntax error. */
function parseLike(context: Context, linted: TSESLint.SourceCode, text: string): TSESLint.SourceCode | undefined {
  const { Linter } = hostOf(linted);
  const { parserOptions, ...languageOptions } = context.languageOptions;
  const path = pathOf(context);
  let parsed: unknown;
  const capture: ESLint.Rule.RuleModule = {
    create({ sourceCode }) {
      parsed = sourceCode;
      return {};
    },
  };
  const config: ESLint.Linter.Config = {
    // Any file. ESLint does not count a plain "**/*" as a match.
    files: ["**/?*"],
    languageOptions: { ...languageOptions, parserOptions: { ...parserOptions, ...WITHOUT_TYPES } },
    plugins: { repair: { rules: { capture } } },
    rules: { "repair/capture": "error" },
  };
  const { dir, base } = parse(path);
  new Linter({ cwd: dir }).verify(text, config, { filename: base, allowInlineConfig: false });
  return parsed as TSESLint.SourceCode | undefined;
}
