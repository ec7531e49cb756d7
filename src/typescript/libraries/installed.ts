import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { noteInput } from "../../model/inputs.js";

/** The major version of a package as a file would import it, or as the nearest `package.json` asks for it. */
export function majorVersionOf(packageName: string, importer: string): number | undefined {
  const manifests = [
    [path.join("node_modules", packageName, "package.json"), "version"],
    ["package.json", packageName],
  ] as const;
  for (let folder = path.dirname(path.resolve(importer)); ; folder = path.dirname(folder)) {
    for (const [name, key] of manifests) {
      const file = path.join(folder, name);
      noteInput("file", file);
      // A pattern, not `JSON.parse`: a manifest that is being edited must not stop the linter.
      const major = existsSync(file) && new RegExp(`"${key}"\\s*:\\s*"[^"\\d]*(\\d+)`).exec(readFileSync(file, "utf8"));
      if (major) return Number(major[1]);
    }
    if (folder === path.dirname(folder)) return undefined;
  }
}
