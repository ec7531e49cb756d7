import { readFileSync, statSync } from "node:fs";
import type { TSESTree } from "@typescript-eslint/utils";
import { noteInput } from "../../model/inputs.js";
import { Names } from "../source/names.js";
import { type Parsed, parseScript } from "../source/parser.js";
import { linkParents } from "../source/tree.js";

export interface Source {
  readonly path: string;
  readonly text: string;
  readonly program: TSESTree.Program;
  readonly names: Names;
}

/** Enough for the files that an editor has open, and for the helpers that a project's streams go through. */
const MOST_REMEMBERED = 200;

const buffers = new Map<string, { readonly text: string; readonly savedAt: number | undefined }>();
const parsed = new Map<string, { readonly text: string; readonly source: Source | undefined }>();

function remember<Value>(cache: Map<string, Value>, path: string, value: Value): Value {
  cache.delete(path);
  cache.set(path, value);
  const [oldest] = cache.keys();
  if (cache.size > MOST_REMEMBERED && oldest !== undefined) cache.delete(oldest);
  return value;
}

function savedAt(path: string): number | undefined {
  try {
    return statSync(path).mtimeMs;
  } catch {
    return undefined;
  }
}

/** Notes the text that a file is being linted with. It stands for the file until the file is next saved. */
export function noteBuffer(path: string, text: string): void {
  remember(buffers, path, { text, savedAt: savedAt(path) });
}

/** Absent when the file cannot be read. */
export function textAt(path: string): string | undefined {
  noteInput("file", path);
  const buffer = buffers.get(path);
  if (buffer && buffer.savedAt === savedAt(path)) return buffer.text;
  try {
    return readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  } catch {
    return undefined;
  }
}

/** Absent for a file with a syntax error, which counts as unseen code and is reported when it is linted itself. */
export function sourceAt(path: string, text: string): Source | undefined {
  const known = parsed.get(path);
  return known?.text === text ? known.source : remember(parsed, path, { text, source: parse(path, text) }).source;
}

function parse(path: string, text: string): Source | undefined {
  let result: Parsed;
  try {
    result = parseScript(text, { filePath: path, sourceType: "module", lib: [] });
  } catch (error) {
    // A broken installation must not pass for a file with a syntax error.
    if (error instanceof Error && "code" in error) throw error;
    return undefined;
  }
  linkParents(result.ast);
  return { path, text, program: result.ast, names: new Names(result.scopeManager.scopes) };
}
