import fs from "node:fs";
import { styleText } from "node:util";
import type { Revision } from "./repair.js";
import { displayPath, isInside, relativePath } from "./text.js";

export interface Patch {
  /** The path that was checked. */
  readonly path: string;
  /** Where that leads. `git apply` refuses a whole patch if one of its names is a link or goes through one. */
  readonly realPath: string;
  readonly text: string;
}

/** In the form that `git apply` and `patch -p1` take. */
export async function patchOf({ source, text }: Revision): Promise<Patch> {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  const realPath = fs.existsSync(source.path) ? fs.realpathSync(source.path) : source.path;
  const name = relativePath(realPath);
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, source.text, text, undefined, undefined, options);
  return { path: source.path, realPath, text: patch };
}

/** One patch that applies as a whole: each file is changed once, however many names it has. */
export function joinPatches(patches: readonly Patch[], note: (message: string) => void): string {
  const byFile = new Map<string, string>();
  for (const { path, realPath, text } of patches) {
    if (isInside(process.cwd(), path) && !isInside(process.cwd(), realPath)) {
      note(`left ${displayPath(path)} out of the patch: it is a link to ${realPath}, outside the current folder`);
    } else if (path === realPath || !byFile.has(realPath)) {
      byFile.set(realPath, text);
    }
  }
  return [...byFile.values()].join("");
}

/** In the colours of `git diff`. */
export function paintPatch(patch: string): string {
  return patch.replace(/^(?:(--- "?a\/.*|\+\+\+ "?b\/.*)|[-+@].*)/gm, (line, header: string | undefined) =>
    styleText(header ? "bold" : line.startsWith("+") ? "green" : line.startsWith("-") ? "red" : "cyan", line),
  );
}
