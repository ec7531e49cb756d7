import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { ESLint } from "eslint";
import { isGo, searchPaths } from "../../dist/cli/search.js";
import { isGenerated } from "../../dist/go/language/generated.js";
import { GoSyntaxError, parse } from "../../dist/go/syntax/parse.js";
import chanlint from "../../dist/index.js";
import { positionOf, textOf } from "../../dist/model/place.js";
import { applyEdits } from "../../dist/model/repair.js";
import { checkNames, countArgument, folderArgument, runScript } from "../script.js";
import { BREAKS } from "./breaks.js";

const HELP = `Usage: npm run recall -- [options] FOLDER

Makes one small break at a time in a copy of a Go folder, and counts the breaks that bring a new finding in their
package. Some breaks are harmless, such as deleting a close that nothing waits for, so no linter should reach 100%.

Options
  --kind NAME    ${Object.keys(BREAKS).join(", ")}; may be repeated (default: all)
  --sample N     try at most N breaks of each kind (default: all)
  --seed TEXT    picks the sample (default 1)
  --preset NAME  recommended (default) or strict
  --misses       list the breaks that brought nothing`;

const OPTIONS = {
  kind: { type: "string", multiple: true, default: [] },
  sample: { type: "string" },
  seed: { type: "string", default: "1" },
  preset: { type: "string", default: "recommended" },
  misses: { type: "boolean" },
  help: { type: "boolean", short: "h" },
};

/** Copies the Go files that the command would check, and the `go.mod` files that give their language version. */
function copyGoFiles(folder, copy) {
  const sources = searchPaths([folder])
    .batches.flat()
    .map((target) => target.path)
    .filter(isGo);
  if (sources.length === 0) throw new Error(`${folder} holds no Go files`);
  return sources.map((source) => {
    const name = path.relative(folder, source);
    const file = { name, path: path.join(copy, name), text: readFileSync(source, "utf8").replace(/^\uFEFF/, "") };
    mkdirSync(path.dirname(file.path), { recursive: true });
    writeFileSync(file.path, file.text);
    const module = moduleFileAbove(source);
    if (module) writeFileSync(path.join(path.dirname(file.path), "go.mod"), readFileSync(module));
    return file;
  });
}

function moduleFileAbove(entry) {
  const folder = path.dirname(entry);
  if (folder === entry) return undefined;
  const module = path.join(folder, "go.mod");
  return existsSync(module) ? module : moduleFileAbove(folder);
}

function breaksOf(file, kinds) {
  if (isGenerated(file.text)) return [];
  try {
    const tree = parse(file.text);
    const spelling = ({ start, end }) => textOf({ file, start, end });
    return kinds.flatMap((kind) =>
      BREAKS[kind](tree, spelling)
        .filter((edit) => !spelling(edit).includes("\n"))
        .map((edit) => ({ kind, file, edit })),
    );
  } catch (error) {
    if (!(error instanceof GoSyntaxError)) throw error;
    console.error(`Skipped ${file.name}: ${error.message}`);
    return [];
  }
}

function sample(breaks, size, seed) {
  const rank = ({ file, edit }) =>
    createHash("sha1").update(`${seed}/${file.name}/${edit.start}`).digest().readUInt32LE();
  const ranked = breaks.map((item) => ({ item, rank: rank(item) })).sort((a, b) => a.rank - b.rank);
  return ranked.slice(0, size).map(({ item }) => item);
}

class Trial {
  #findingsBefore = new Map();

  constructor(eslint) {
    this.eslint = eslint;
  }

  async isReported({ file, edit }) {
    const folder = path.dirname(file.path);
    if (!this.#findingsBefore.has(folder)) this.#findingsBefore.set(folder, new Set(await this.#findingsIn(folder)));
    writeFileSync(file.path, applyEdits(file.text, [edit]));
    const after = await this.#findingsIn(folder);
    writeFileSync(file.path, file.text);
    return after.some((finding) => !this.#findingsBefore.get(folder).has(finding));
  }

  async #findingsIn(folder) {
    const files = readdirSync(folder)
      .filter(isGo)
      .map((name) => path.join(folder, name));
    return (await this.eslint.lintFiles(files)).flatMap(({ filePath, messages }) =>
      messages.filter(isChannelFinding).map(({ ruleId, line }) => `${filePath}:${line} ${ruleId}`),
    );
  }
}

/** A break can also leave a parameter one-way, which is no sign that the break was seen. */
function isChannelFinding({ ruleId }) {
  return ruleId?.startsWith("chanlint/") && ruleId !== "chanlint/prefer-directional-channel";
}

await runScript(async (scratch) => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(HELP);
  if (positionals.length !== 1) throw new Error("give one Go folder; see --help");
  const kinds = checkNames("kind", values.kind, BREAKS);
  const [preset] = checkNames("preset", [values.preset], chanlint.configs);
  const size = values.sample === undefined ? Infinity : countArgument("sample", values.sample);

  const all = copyGoFiles(folderArgument(positionals[0]), scratch).flatMap((file) => breaksOf(file, kinds));
  const ofKind = (breaks, kind) => breaks.filter((item) => item.kind === kind);
  const chosen = new Set(kinds.flatMap((kind) => sample(ofKind(all, kind), size, values.seed)));
  const trial = new Trial(new ESLint({ cwd: scratch, overrideConfigFile: true, baseConfig: chanlint.configs[preset] }));
  const reported = [];
  // In the order of the files, so that a package stays in the linter's caches.
  for (const item of all.filter((candidate) => chosen.has(candidate))) {
    const { kind, file, edit } = item;
    if (await trial.isReported(item)) reported.push(item);
    else if (values.misses)
      console.log(`${kind} ${file.name}:${positionOf({ file, ...edit }).line} ${textOf({ file, ...edit })}`);
  }

  const rowOf = (kind) => {
    const [possible, tried, found] = [all, [...chosen], reported].map((breaks) => ofKind(breaks, kind).length);
    return [kind, { possible, tried, reported: found, percent: tried > 0 ? Math.round((100 * found) / tried) : null }];
  };
  console.table(Object.fromEntries(kinds.map(rowOf)));
});
