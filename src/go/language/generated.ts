/** Space and comments. In Go the package clause ends them. */
const headerPart = /\s+|\/\/.*|\/\*[^]*?\*\//gy;
const marker = /^\/\/ Code generated .* DO NOT EDIT\.$/;

/** Follows Go's convention: a `// Code generated ... DO NOT EDIT.` line before the first code. */
export function isGenerated(text: string): boolean {
  for (const [part] of text.matchAll(headerPart)) {
    if (marker.test(part)) return true;
  }
  return false;
}
