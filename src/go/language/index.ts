import { resolve } from "node:path";
import type { Language } from "@eslint/core";
import { positionOf } from "../../model/place.js";
import { type GoFile, openFile } from "../packages/index.js";
import type { File, Span } from "../syntax/ast.js";
import { GoSyntaxError } from "../syntax/parse.js";
import { visitorKeys } from "../syntax/walk.js";
import { type GoLanguageOptions, GoSourceCode } from "./source-code.js";

export { type GoLanguageOptions, GoSourceCode };

export const goLanguage: Language<{
  LangOptions: GoLanguageOptions;
  Code: GoSourceCode;
  RootNode: File;
  Node: Span;
}> = {
  fileType: "text",
  lineStart: 1,
  // As in JavaScript, so that rules treat the two alike.
  columnStart: 0,
  nodeTypeKey: "type",
  visitorKeys: Object.fromEntries(Object.entries(visitorKeys).map(([type, keys]) => [type, [...keys]])),

  validateLanguageOptions({ rootOnly }) {
    if (!["boolean", "undefined"].includes(typeof rootOnly)) throw new TypeError("rootOnly must be true or false.");
  },

  parse({ path, body }) {
    const text = typeof body === "string" ? body : new TextDecoder().decode(body);
    try {
      const file = openFile(resolve(path), text);
      return { ok: true, ast: file.tree, file };
    } catch (error) {
      if (!(error instanceof GoSyntaxError)) throw error;
      const position = positionOf({ file: { path, text }, start: error.offset, end: error.offset });
      return { ok: false, errors: [{ message: error.message, ...position }] };
    }
  },

  createSourceCode(_file, parsed, { languageOptions }) {
    return new GoSourceCode(parsed.file as GoFile, languageOptions);
  },
};
