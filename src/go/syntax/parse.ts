import type { Decl, File } from "./ast.js";
import { parseFuncDecl, parseGenDecl } from "./declarations.js";
import { GoSyntaxError } from "./error.js";
import { Parser } from "./parser.js";

export { GoSyntaxError };

export const MAX_FILE_BYTES = 16 * 1024 * 1024;

/** Parses a Go file, or throws a `GoSyntaxError` for its first error. */
export function parse(text: string): File {
  refuseUnreadable(text);
  const p = new Parser(text);
  const packageKeyword = p.expect("package");
  const name = p.ident();
  p.terminator();

  const decls: Decl[] = [];
  while (p.at("import")) {
    decls.push(parseGenDecl(p, "import"));
    p.terminator();
  }
  const imports = decls
    .flatMap((decl) => (decl.type === "GenDecl" ? decl.specs : []))
    .filter((spec) => spec.type === "ImportSpec");
  while (!p.at("EOF")) {
    decls.push(parseDecl(p));
    p.terminator();
  }
  const { comments } = p;
  const functions = [...decls.filter((decl) => decl.type === "FuncDecl"), ...p.funcLits].sort(
    (a, b) => a.start - b.start,
  );
  return {
    type: "File",
    start: 0,
    end: text.length,
    package: packageKeyword,
    name,
    decls,
    imports,
    functions,
    comments,
  };
}

function parseDecl(p: Parser): Decl {
  const { token } = p;
  if (token === "func") return parseFuncDecl(p);
  if (token === "var" || token === "const" || token === "type") return parseGenDecl(p, token);
  if (token === "import") throw new GoSyntaxError("Imports must come before other declarations.", p.start);
  throw p.expected("a declaration");
}

function refuseUnreadable(text: string): void {
  // No UTF-16 unit takes more than three bytes, so most files need not be measured.
  if (text.length * 3 > MAX_FILE_BYTES && Buffer.byteLength(text) > MAX_FILE_BYTES) {
    throw new GoSyntaxError("The file is larger than 16 MiB, which is too large to lint.", 0);
  }
  const nul = text.indexOf("\0");
  if (nul < 0) return;
  // Read as UTF-8, a UTF-16 byte-order mark is two replacement characters, and ASCII has a NUL in every other place.
  if (text.startsWith("\uFFFD\uFFFD") || (nul < 2 && text[nul + 1] !== "\0" && text[nul + 2] === "\0")) {
    throw new GoSyntaxError("The file is encoded as UTF-16, but Go source must be UTF-8.", 0);
  }
  throw new GoSyntaxError("The file contains a NUL character, which Go source may not.", nul);
}
