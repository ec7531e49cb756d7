import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";

export const run = promisify(execFile);

export const fileNameOf = (index: number): string => `program${index}.go`;

/** Runs `work` in a scratch Go module that holds the sources. */
export async function inModule<Result>(
  sources: readonly string[],
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(path.join(tmpdir(), "chanlint-oracle-"));
  try {
    writeFileSync(path.join(folder, "go.mod"), "module generated\n\ngo 1.22\n");
    sources.forEach((source, index) => writeFileSync(path.join(folder, fileNameOf(index)), source));
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function formatAll(sources: readonly string[]): Promise<string[]> {
  return inModule(sources, async (cwd) => {
    await run("gofmt", ["-w", "."], { cwd });
    return sources.map((_, index) => readFileSync(path.join(cwd, fileNameOf(index)), "utf8"));
  });
}

/** Lets many programs share one package, and so one build, by numbering their top-level names. */
export function asBatchMember(source: string, index: number): string {
  const names = Array.from(source.matchAll(/^(?:func|type|var) (\w+)/gm), ([, name]) => name);
  return source
    .replace(/^package \w+/, "package main")
    .replace(new RegExp(`\\b(?:${names.join("|")})\\b`, "g"), `$&_${index}`);
}

/** What `go vet` says of each source, compile errors included. */
export function vetAll(sources: readonly string[]): Promise<string[][]> {
  return inModule(sources.map(asBatchMember), async (cwd) => {
    const { stderr } = await run("go", ["vet", "."], { cwd }).catch((failure: { stderr: string }) => failure);
    const complaints = sources.map((): string[] => []);
    for (const [, index, text] of stderr.matchAll(/program(\d+)\.go:\d+:\d+: (.*)/g))
      complaints[Number(index)].push(text);
    if (stderr !== "" && complaints.flat().length === 0) throw new Error(`go vet failed:\n${stderr}`);
    return complaints;
  });
}
