import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { configFor, verify } from "../../checks/lint.js";
import { GOROOT } from "./goroot.js";

/** Some packagings of Go leave out its tests. Debian has them in golang-1.19-src. */
const PLACES = [GOROOT, "/usr/share/go-1.19"].map((root) => join(root, "test", "return.go"));

test("no-missing-return agrees with every label in the compiler's own test", () => {
  const path = PLACES.find((place) => existsSync(place));
  if (!path) throw new Error(`There is no ${PLACES.join(" or ")}.`);
  const text = readFileSync(path, "utf8");
  const labelled = text.split("\n").flatMap((line, i) => (line.includes('// ERROR "missing return"') ? i + 1 : []));
  expect(labelled.length).toBeGreaterThan(200);
  expect(verify(text, path, configFor("no-missing-return", path)).map(({ line }) => line)).toEqual(labelled);
});
