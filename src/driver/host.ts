/** The ESLint that runs the plugin. It may not be the copy that this package depends on for its command. */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type * as ESLint from "eslint";

const MANIFEST = join("node_modules", "eslint", "package.json");
const load = createRequire(import.meta.url);

/** ESLint gives a plugin no way to ask for it, but has loaded its own `package.json` before it reads a config. */
function loadedManifests(): string[] {
  return Object.keys(load.cache).filter((path) => path.endsWith(MANIFEST));
}

/** The exports of one of ESLint's own modules, from each copy that has loaded it. */
export function loadedInternals(name: string): unknown[] {
  return loadedManifests().flatMap((manifest): unknown => load.cache[join(dirname(manifest), name)]?.exports ?? []);
}

/** The copy that made a script's source code object. The project's parsers may work with no other. */
export function hostOf(sourceCode: object): typeof ESLint {
  const copies = loadedManifests().map((manifest) => createRequire(manifest)("eslint") as typeof ESLint);
  return copies.find(({ SourceCode }) => sourceCode instanceof SourceCode) ?? (load("eslint") as typeof ESLint);
}

/** An old ESLint would fail on the presets with a message about an unknown key. */
export function refuseOldESLint(): void {
  const versions = loadedManifests().map((manifest) => (load(manifest) as { version: string }).version);
  if (versions.length === 0 || !versions.every(isTooOld)) return;
  throw new Error(
    `eslint-plugin-chanlint needs ESLint 9.39 or 10, and this is ESLint ${versions.join(" and ")}. Take it out of ` +
      "your ESLint config and run `npx chanlint`, which brings an ESLint of its own and needs no config.",
  );
}

/** Version 8 has no plugin languages, and until 9.15 a rule got no default options. */
function isTooOld(version: string): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major < 9 || (major === 9 && minor < 15);
}
