import path from "node:path";
import { parseArgs } from "node:util";
import { cloneOf, filesAt, writeBlobs } from "../clones.js";
import { channelFindings } from "../findings.js";
import { checkNames, folderArgument, PRESETS, readTable, runScript } from "../script.js";

const REPOSITORY = "timmyyuan/gobench";
const COMMIT = "2e91eb1";

const HELP = `Usage: npm run kernels -- [--preset strict] CLONES

Lints the GoBench kernels that bench/kernels/goker.tsv lists, and counts those with a finding on a faulty line.
CLONES is a folder that holds a clone of ${REPOSITORY}.`;

const OPTIONS = {
  preset: { type: "string", default: "recommended" },
  help: { type: "boolean", short: "h" },
};

await runScript((scratch) => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(HELP);
  if (positionals.length !== 1) throw new Error(HELP);
  checkNames("preset", [values.preset], PRESETS);

  const clone = cloneOf(folderArgument(positionals[0]), REPOSITORY);
  const blobs = filesAt(clone, COMMIT);
  const kernels = readTable(new URL("goker.tsv", import.meta.url)).map(([source, lines, gcatch, goat], index) => {
    if (!blobs.has(source)) throw new Error(`${source} is not in ${REPOSITORY} at ${COMMIT}`);
    // A folder and a name of its own, so that neither its neighbours nor its name can help.
    return {
      source,
      copy: path.join(`k${index}`, "kernel_test.go"),
      lines: lines.split(",").map(Number),
      gcatch,
      goat,
    };
  });
  const copies = kernels.map(({ source, copy }) => [copy, blobs.get(source)]);
  writeBlobs(clone, copies, scratch);

  const findings = channelFindings(scratch, ["."], values.preset);
  const missed = kernels.filter(
    ({ copy, lines }) => !findings.some(({ file, line }) => file === copy && lines.includes(line)),
  );
  for (const { source, lines } of missed) console.log(`missed  ${source}:${lines}`);
  const hitsOf = (tool) => kernels.filter((kernel) => kernel[tool] === "hit").length;
  const found = kernels.length - missed.length;
  console.log(`found ${found} of ${kernels.length} (GCatch ${hitsOf("gcatch")}, Goat ${hitsOf("goat")})`);
});
