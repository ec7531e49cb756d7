import { mkdtempSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

export const PRESETS = { recommended: true, strict: true };

/** Runs a script with a scratch folder, and ends with status 2 and the reason if it throws. */
export async function runScript(main) {
  const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), "chanlint-bench-")));
  try {
    await main(scratch);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 2;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** npm runs scripts in the project's root, but a path is meant from where npm was started. */
export function folderArgument(given) {
  const folder = path.resolve(process.env.INIT_CWD ?? ".", given);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${given} is not a folder`);
  return realpathSync(folder);
}

export function countArgument(flag, given) {
  if (!/^[1-9]\d*$/.test(given)) throw new Error(`--${flag} takes a positive number, not "${given}"`);
  return Number(given);
}

export function checkNames(what, given, table) {
  const unknown = given.find((name) => !Object.hasOwn(table, name));
  if (unknown !== undefined)
    throw new Error(`unknown ${what} "${unknown}"; choose from ${Object.keys(table).join(", ")}`);
  return given.length > 0 ? given : Object.keys(table);
}

/** The rows of a tab-separated file, without its heading. */
export function readTable(file) {
  const [, ...rows] = readFileSync(file, "utf8").trimEnd().split("\n");
  return rows.map((row) => row.split("\t"));
}
