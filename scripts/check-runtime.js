// Type-checks runtime/js. Its `$fields` can be kept on values of any type and read as 0 until they are set, so the
// compiler cannot tell a misspelt one. Each must therefore be both set and read somewhere in the folder.
import path from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const root = fileURLToPath(new URL("..", import.meta.url));
const folder = path.resolve(process.argv[2] ?? path.join(root, "runtime/js"));
const PROPERTY_DOES_NOT_EXIST = [2339, 2551];

const { config } = ts.readConfigFile(path.join(root, "tsconfig.runtime.json"), ts.sys.readFile);
const { fileNames, options } = ts.parseJsonConfigFileContent({ ...config, include: ["."] }, ts.sys, folder);
const program = ts.createProgram(fileNames, options);

const uses = { set: new Map(), read: new Map() };
function visit(node) {
  if (ts.isIdentifier(node) && node.text.startsWith("$"))
    for (const use of usesAt(node)) uses[use].set(node.text, node);
  ts.forEachChild(node, visit);
}

function usesAt({ parent }) {
  if (ts.isBindingElement(parent)) return ["read"];
  if (!ts.isPropertyAccessExpression(parent)) return ["set"];
  const outer = parent.parent;
  const operator = ts.isBinaryExpression(outer) && outer.left === parent ? outer.operatorToken.kind : undefined;
  if (operator === ts.SyntaxKind.EqualsToken) return ["set"];
  const updates =
    (operator >= ts.SyntaxKind.FirstAssignment && operator <= ts.SyntaxKind.LastAssignment) ||
    outer.operator === ts.SyntaxKind.PlusPlusToken ||
    outer.operator === ts.SyntaxKind.MinusMinusToken;
  if (!updates) return ["read"];
  return ts.isExpressionStatement(outer.parent) ? ["set"] : ["set", "read"];
}

function unmatched(use, other) {
  return [...uses[use]]
    .filter(([name]) => !uses[other].has(name))
    .map(([name, node]) => ({
      file: node.getSourceFile(),
      start: node.getStart(),
      length: name.length,
      category: ts.DiagnosticCategory.Error,
      code: 0,
      messageText: `'${name}' is ${use} here and never ${other}.`,
    }));
}

const isAboutOwnField = ({ code, file, start }) => PROPERTY_DOES_NOT_EXIST.includes(code) && file.text[start] === "$";
const compiled = ts.getPreEmitDiagnostics(program).filter((diagnostic) => !isAboutOwnField(diagnostic));
for (const name of fileNames) visit(program.getSourceFile(name));
const diagnostics = [...compiled, ...unmatched("read", "set"), ...unmatched("set", "read")];

const host = { getCanonicalFileName: (name) => name, getCurrentDirectory: () => root, getNewLine: () => "\n" };
process.stdout.write(ts.formatDiagnostics(diagnostics, host));
process.exitCode = diagnostics.length > 0 ? 1 : 0;
