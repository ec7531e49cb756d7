import { analyse } from "../../src/driver/analyse.js";
import { planPackage } from "../../src/driver/go.js";
import type { GoPackage } from "../../src/go/packages/index.js";
import { parse } from "../../src/go/syntax/parse.js";
import { positionOf } from "../../src/model/place.js";

const IMPORTS = `import ("context"; "errors"; "fmt"; "io"; "iter"; "log"; "os"; "os/signal"; "runtime"; "sync"; \
"sync/atomic"; "testing"; "time"; "example.com/other"; "golang.org/x/sync/errgroup"; \
"github.com/stretchr/testify/require")`;

/** Adds a package clause and the usual imports, on the first line. */
export function goFile(code: string, name = "sample"): string {
  return `package ${name}; ${IMPORTS}; ${code}`;
}

/** A package of the given files, each completed by `goFile`. */
export function packageOf(sources: string | Record<string, string>, overrides: Partial<GoPackage> = {}): GoPackage {
  const name = overrides.name ?? "sample";
  const files = Object.entries(typeof sources === "string" ? { "sample.go": sources } : sources).map(([path, code]) => {
    const text = goFile(code, name);
    return { source: { path, text }, tree: parse(text), isTest: path.endsWith("_test.go") };
  });
  return { name, files, goVersion: undefined, incomplete: false, ...overrides };
}

/** Each finding as "kind: the line it is on". */
export function findingsIn(pkg: GoPackage, { certain = true } = {}): string[] {
  const program = planPackage(pkg);
  return (program ? analyse(program).findings : [])
    .filter((finding) => finding.certain === certain)
    .map(({ readings: [{ kind, at }] }) => {
      const line = at.site.file.text.split("\n")[positionOf(at.site).line - 1];
      return `${kind}: ${line.trim()}`;
    });
}
