import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as TypeScript from "typescript";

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
  const found = ts.resolveModuleName(specifier, importer, options, ts.sys).resolvedModule?.resolvedFileName;
  if (found === undefined || /\.(?:d\.[cm]?ts|json)$/.test(found)) return undefined;
  return realpathSync(found).split(path.sep).includes("node_modules") ? undefined : path.resolve(found);
}

function optionsFor(ts: typeof TypeScript, importer: string): TypeScript.CompilerOptions {
  const exists = (file: string): boolean => ts.sys.fileExists(file);
  const file = ts.findConfigFile(path.dirname(importer), exists);
  if (file === undefined) return {};
  // A broken tsconfig.json is the compiler's to report. Listing the project's files would be slow, and is not needed.
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  return ts.getParsedCommandLineOfConfigFile(file, undefined, host)?.options ?? {};
}
