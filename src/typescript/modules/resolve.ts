import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as TypeScript from "typescript";
import { type Input, noteInput } from "../../model/inputs.js";

const load = createRequire(import.meta.url);

/**
 * The source file of the project that an import names: by a relative path, a `paths` entry of the nearest tsconfig.json,
 * or a workspace package that is linked into node_modules. Absent for a dependency, and for a file with only types.
 */
export function resolveImport(specifier: string, importer: string): string | undefined {
  if (specifier.startsWith("node:") || !path.isAbsolute(importer)) return undefined;
  const ts = load("typescript") as typeof TypeScript;
  const options: TypeScript.CompilerOptions = {
    ...(specifier.startsWith(".") ? {} : optionsFor(ts, importer)),
    allowJs: true,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const found = ts.resolveModuleName(specifier, importer, options, diskOf(ts)).resolvedModule?.resolvedFileName;
  if (found === undefined || /\.(?:d\.[cm]?ts|json)$/.test(found)) return undefined;
  return realpathSync(found).split(path.sep).includes("node_modules") ? undefined : path.resolve(found);
}

function optionsFor(ts: typeof TypeScript, importer: string): TypeScript.CompilerOptions {
  const disk = diskOf(ts);
  const file = ts.findConfigFile(path.dirname(importer), (each) => disk.fileExists(each));
  if (file === undefined) return {};
  // A broken tsconfig.json is the compiler's to report. Listing the project's files would be slow, and is not needed.
  const host = { ...disk, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  return ts.getParsedCommandLineOfConfigFile(file, undefined, host)?.options ?? {};
}

/** The compiler's view of the disk, with a note of all that it looks at. */
function diskOf({ sys }: typeof TypeScript): TypeScript.System {
  const noting =
    <Answer>(kind: Input["kind"], look: (entry: string) => Answer) =>
    (entry: string): Answer => {
      noteInput(kind, entry);
      return look(entry);
    };
  return {
    ...sys,
    readFile: noting("file", (file) => sys.readFile(file)),
    fileExists: noting("entry", (file) => sys.fileExists(file)),
    directoryExists: noting("entry", (folder) => sys.directoryExists(folder)),
    realpath: noting("entry", (entry) => sys.realpath?.(entry) ?? entry),
  };
}
