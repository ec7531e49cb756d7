import { createRequire } from "node:module";
import { join } from "node:path";

const MANIFEST = join("node_modules", "eslint", "package.json");

/** Version 8 has no plugin languages, and until 9.15 a rule got no default options. */
function isTooOld(version: string): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major < 9 || (major === 9 && minor < 15);
}

/**
 * An old ESLint would fail on the presets with a message about an unknown key. It gives a plugin no way to ask for its
 * version, but has loaded its own `package.json` by the time that it reads a config.
 */
export function refuseOldESLint(): void {
  const loaded = Object.entries(createRequire(import.meta.url).cache).filter(([path]) => path.endsWith(MANIFEST));
  const versions = loaded.map(([, module]) => (module?.exports as { version: string }).version);
  if (versions.length === 0 || !versions.every(isTooOld)) return;
  throw new Error(
    `eslint-plugin-chanlint needs ESLint 9.39 or 10, and this is ESLint ${versions.join(" and ")}. Take it out of your ` +
      "ESLint config and run `npx chanlint`, which brings an ESLint of its own and needs no config.",
  );
}
