import { mkdirSync, rmSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { cloneOf } from "../clones.js";
import { checkNames, folderArgument, PRESETS, readTable, runScript } from "../script.js";
import { judge } from "./judge.js";

const TABLES = { go: new URL("go.tsv", import.meta.url), ts: new URL("ts.tsv", import.meta.url) };

const HELP = `Usage: npm run fixes -- [options] CLONES

Lints each bug that the tables in bench/fixes list, before and after the commit that fixed it. CLONES is a folder that
holds a clone of each repository, named NAME or OWNER+NAME.

Options
  --table NAME   ${Object.keys(TABLES).join(" or ")} (default: both)
  --only TEXT    only the rows that contain the text
  --preset NAME  recommended (default) or strict
  --keep FOLDER  leave the sources from before each fix there, to study`;

const OPTIONS = {
  table: { type: "string", multiple: true, default: [] },
  only: { type: "string", default: "" },
  preset: { type: "string", default: "recommended" },
  keep: { type: "string" },
  help: { type: "boolean", short: "h" },
};

function bugOf([repository, commit, where, harm, needs]) {
  const places = where.split(",").map((place) => {
    const [, file, first, last = first] = /^(.+):(\d+)(?:-(\d+))?$/.exec(place.trim());
    return { file, first: Number(first), last: Number(last) };
  });
  return { name: `${path.basename(repository)}-${commit.slice(0, 10)}`, repository, commit, places, harm, needs };
}

function printTotals(table, outcomes) {
  const count = (among, verdict) => among.filter((outcome) => outcome.verdict === verdict).length;
  const recall = (among) => `found ${count(among, "found")} of ${among.length}`;
  const rest = `${count(outcomes, "stays")} still reported after the fix; ${count(outcomes, "error")} errors`;
  console.log(`\n${table}: ${recall(outcomes)}; ${rest}`);
  for (const needs of [...new Set(outcomes.map((outcome) => outcome.needs))].sort()) {
    console.log(`  needs ${needs.padEnd(11)} ${recall(outcomes.filter((outcome) => outcome.needs === needs))}`);
  }
}

await runScript((scratch) => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(HELP);
  if (positionals.length !== 1) throw new Error(HELP);
  checkNames("preset", [values.preset], PRESETS);
  const clones = folderArgument(positionals[0]);
  const kept = values.keep === undefined ? undefined : folderArgument(values.keep);

  /** One row that cannot be judged does not stop the others. */
  const outcomeOf = (bug) => {
    const folder = path.join(kept ?? scratch, bug.name);
    try {
      mkdirSync(folder);
      return judge(bug, cloneOf(clones, bug.repository), folder, values.preset);
    } catch (error) {
      process.exitCode = 2;
      return { verdict: "error", detail: error.message.split("\n")[0] };
    } finally {
      if (!kept) rmSync(folder, { recursive: true, force: true });
    }
  };

  const tables = checkNames("table", values.table, TABLES)
    .map((table) => [table, readTable(TABLES[table]).filter((row) => row.join("\t").includes(values.only))])
    .filter(([, rows]) => rows.length > 0);
  if (tables.length === 0) throw new Error(`no row contains "${values.only}"`);
  for (const [table, rows] of tables) {
    const outcomes = rows.map(bugOf).map((bug) => {
      const { verdict, detail } = outcomeOf(bug);
      console.log(verdict.padEnd(7), bug.name.padEnd(30), bug.harm.padEnd(17), bug.needs.padEnd(11), detail);
      return { verdict, needs: bug.needs };
    });
    printTotals(table, outcomes);
  }
});
