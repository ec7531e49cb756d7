import type { SourceFile } from "../../model/place.js";
import type { GoFile, GoPackage } from "../packages/package.js";
import { summarize } from "./summary.js";

/**
 * The files that were edited, if the edits stayed inside the bodies of functions, so that the code of the
 * other files lowers as it did. `undefined` after any other change.
 */
export function editedBodies(before: GoPackage, after: GoPackage): SourceFile[] | undefined {
  const isAlike =
    before.files.length === after.files.length &&
    before.goVersion === after.goVersion &&
    before.incomplete === after.incomplete;
  if (!isAlike) return undefined;
  const edited: SourceFile[] = [];
  for (const [index, file] of before.files.entries()) {
    const other = after.files[index];
    if (other === file) continue;
    if (other?.source.path !== file.source.path || outlineOf(other) !== outlineOf(file)) return undefined;
    edited.push(other.source);
  }
  return edited;
}

/** All that other files can learn of this one without reading a body. Roots and made-up callers follow the summaries. */
function outlineOf(file: GoFile): string {
  const { assigned, declarations } = summarize(file);
  const heads = file.tree.decls.map((decl) =>
    file.source.text.slice(decl.start, decl.type === "FuncDecl" ? decl.typeExpr.end : decl.end),
  );
  const uses = [...declarations.values()].map(({ closes, sends, receives, makes, spawns }) => [
    closes,
    sends,
    receives,
    makes,
    spawns,
  ]);
  return JSON.stringify([heads, [...assigned].sort(), uses]);
}
