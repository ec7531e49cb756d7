import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ts from "typescript";
import { CASES } from "../support/cases.js";

export interface Execution {
  typeErrors: string[];
  faults: { symptom: "hangs" | "throws" | "loses data" | "leaks" | "spins"; detail: string }[];
  /** What its top level logs. */
  output: string[];
}

const here = import.meta.dirname;

/** Type-checks the programs in one batch and runs them in one process. The keys are file names. */
export function executeAll(programs: Map<string, string>): Map<string, Execution> {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "chanlint-programs-")));
  try {
    fs.symlinkSync(path.join(here, "../../node_modules"), path.join(folder, "node_modules"), "junction");
    fs.writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }');
    const support = ["backend.ts", "js-csp.d.ts"].map((name) => {
      fs.copyFileSync(path.join(CASES, name), path.join(folder, name));
      return name;
    });
    fs.mkdirSync(path.join(folder, "programs"));
    const files = [...programs].map(([name, text], index) => {
      const file = `programs/${index}${path.extname(name)}`;
      fs.writeFileSync(path.join(folder, file), text);
      return { name, file, compiled: `programs/${index}.js` };
    });

    const outDir = path.join(folder, "out");
    const typeErrorsOf = compile(
      [...support, ...files.map(({ file }) => file)].map((file) => path.join(folder, file)),
      { rootDir: folder, outDir, typeRoots: [path.join(folder, "node_modules/@types")] },
    );
    const report = path.join(folder, "report.json");
    const compiled = files.map((file) => file.compiled);
    execFileSync(process.execPath, [path.join(here, "runner.js"), outDir, report, ...compiled], { timeout: 600_000 });
    const runs = JSON.parse(fs.readFileSync(report, "utf8"));
    return new Map(
      files.map(({ name, file, compiled }) => [
        name,
        { ...runs[compiled], typeErrors: typeErrorsOf(path.join(folder, file)) },
      ]),
    );
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

function compile(files: string[], places: ts.CompilerOptions): (file: string) => string[] {
  const program = ts.createProgram(files, {
    ...places,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    types: ["node"],
    strict: true,
    noUnusedLocals: true,
    allowJs: true,
    skipLibCheck: true,
  });
  program.emit();
  const errors = new Map(
    files.map((file) => {
      const source = program.getSourceFile(file);
      const diagnostics = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
      return [file, diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))];
    }),
  );
  return (file) => errors.get(file);
}
