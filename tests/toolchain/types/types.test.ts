import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { Expr } from "../../../src/go/syntax/ast.js";
import { parse } from "../../../src/go/syntax/parse.js";
import { walk } from "../../../src/go/syntax/walk.js";
import { constantOf, packageScopeOf, typeOf, underlying, type FileScope } from "../../../src/go/types/index.js";
import { positionOf } from "../../../src/model/place.js";

interface Fact {
  kind?: string;
  declared?: string;
  number?: number;
}

const KINDS = { channel: "Chan", function: "Signature" };

/** What we say of an expression, in the terms of describe.go. What we do not know is left out. */
function ourFact(scope: FileScope, expr: Expr): Fact {
  const { kind } = underlying(typeOf(scope, expr));
  const entity = expr.type === "Ident" ? scope.entityOf(expr) : undefined;
  const place = entity && "ident" in entity ? { file: entity.scope.file.source, ...entity.ident } : undefined;
  const value = constantOf(scope, expr);
  return {
    kind: kind === "unknown" || kind === "foreign" ? undefined : (KINDS[kind] ?? kind[0].toUpperCase() + kind.slice(1)),
    declared: place ? `${place.file.path}:${positionOf(place).line}` : "elsewhere",
    number: typeof value === "number" ? value : undefined,
  };
}

function byteOffsets(text: string): number[] {
  const offsets = [0];
  for (const character of text) {
    const end = offsets.at(-1) + Buffer.byteLength(character);
    offsets.push(...Array(character.length).fill(end));
  }
  return offsets;
}

test.each(["net/http", "go/types", "database/sql", "slices", "text/template"])(
  "what we know of the names, types and constants of %s is what go/types says",
  (name) => {
    const options = { cwd: import.meta.dirname, encoding: "utf8", maxBuffer: 1 << 28 } as const;
    const facts: Record<string, Record<string, Fact>> = JSON.parse(
      execFileSync("go", ["run", "describe.go", name], options),
    );
    const files = Object.keys(facts).map((path) => {
      const text = readFileSync(path, "utf8");
      return { source: { path, text }, tree: parse(text), isTest: false };
    });
    const pkg = packageScopeOf({ name, files, goVersion: undefined, incomplete: false });
    const differences = [];
    let [known, total] = [0, 0];
    for (const scope of pkg.files) {
      const { path, text } = scope.file.source;
      const bytes = byteOffsets(text);
      walk(scope.file.tree, (node) => {
        const theirs = facts[path][`${bytes[node.start]}:${bytes[node.end]}`];
        if (!theirs || /Stmt$|^Field/.test(node.type)) return;
        const ours = ourFact(scope, node as Expr);
        total++;
        if (ours.kind) known++;
        // `v, ok := x` makes a tuple of x for them.
        const keys = theirs.kind === "Tuple" ? [] : ["kind", "declared", "number"];
        for (const key of keys) {
          if (ours[key] === undefined || theirs[key] === undefined || ours[key] === theirs[key]) continue;
          differences.push(
            `${path}:${positionOf({ file: scope.file.source, ...node }).line}: ${text.slice(node.start, node.end)}: ${ours[key]}, not ${theirs[key]}`,
          );
        }
      });
    }
    expect(differences).toEqual([]);
    expect(known / total).toBeGreaterThan(0.5);
  },
);
