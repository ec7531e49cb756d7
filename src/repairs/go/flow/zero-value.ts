import type { Expr } from "../../../go/syntax/ast.js";
import { unparen, walk } from "../../../go/syntax/walk.js";
import { type FileScope, typeDenotedBy, underlying, zeroConstant } from "../../../go/types/index.js";

/** Common types of the standard library, whose source we do not read. */
const WELL_KNOWN = new Map(
  Object.entries({
    nil: `context.Context context.CancelFunc io.Reader io.Writer io.Closer io.ReadCloser io.WriteCloser io/fs.FileInfo
          net.Addr net.Conn net.IP net.Listener net/http.Handler net/http.Header os.FileInfo reflect.Type unsafe.Pointer`,
    "0": "time.Duration io/fs.FileMode os.FileMode",
    "{}": "time.Time reflect.Value",
  }).flatMap(([zero, names]) => names.split(/\s+/).map((name) => [name, zero])),
);

/** The literal for the zero value of a type. Absent when the type is a parameter, or is declared out of sight. */
export function zeroLiteral(scope: FileScope, typeExpr: Expr): string | undefined {
  const expr = unparen(typeExpr);
  const zero = zeroOf(scope, expr);
  return zero === "{}" ? `${scope.file.source.text.slice(expr.start, expr.end)}{}` : zero;
}

function zeroOf(scope: FileScope, expr: Expr): string | undefined {
  const qualifier = expr.type === "SelectorExpr" ? scope.referentOf(expr.x) : undefined;
  if (expr.type === "SelectorExpr" && qualifier?.kind === "import") {
    return WELL_KNOWN.get(`${qualifier.path}.${expr.sel.name}`);
  }
  const declared = typeDenotedBy(scope, expr);
  if (declared.kind === "parameter") return undefined;
  const { kind } = underlying(declared);
  if (kind === "struct" || kind === "array") return "{}";
  const zero = zeroConstant(declared);
  return zero && (zero.constant === null ? "nil" : JSON.stringify(zero.constant));
}

/** Whether a type, written again at an offset, means the same. In `func(url string) url.URL` it would not. */
export function isSpellableAt(scope: FileScope, typeExpr: Expr, offset: number): boolean {
  let spellable = true;
  walk(typeExpr, (node) => {
    const entity = node.type === "Ident" ? scope.entityOf(node) : undefined;
    if (entity) spellable &&= scope.lookupAt(entity.name, offset) === entity;
  });
  return spellable;
}
