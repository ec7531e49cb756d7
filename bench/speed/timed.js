// Jobs that are timed inside a running process. Usage: timed.js JOB CONFIG ARGUMENTS. Prints seconds.
import { readFileSync } from "node:fs";
import path from "node:path";
import { ESLint } from "eslint";
import { median } from "./measure.js";

const WARM_UP_EDITS = 5;
const EDITS = 15;

async function secondsFor(lint) {
  const start = performance.now();
  const results = await lint();
  const seconds = (performance.now() - start) / 1000;
  const skipped = results.flatMap(({ messages }) => messages).find(({ ruleId }) => ruleId === null);
  if (skipped) throw new Error(skipped.message);
  return seconds;
}

const JOBS = {
  /** Each edit is a new statement in the file's first function, so no cached result can answer. */
  async edit(eslint, filePath) {
    const text = readFileSync(filePath, "utf8");
    const times = [];
    for (let edit = 0; edit < WARM_UP_EDITS + EDITS; edit++) {
      const edited = text.replace(/^(?:func|export function) .*\{\n/m, `$&println(${edit});\n`);
      if (edited === text) throw new Error(`${filePath} has no function to edit`);
      times.push(await secondsFor(() => eslint.lintText(edited, { filePath })));
    }
    return median(times.slice(WARM_UP_EDITS));
  },

  async folder(eslint, folder, warmUpFolder) {
    await eslint.lintFiles([warmUpFolder]);
    return secondsFor(() => eslint.lintFiles([folder]));
  },
};

const [job, overrideConfigFile, ...paths] = process.argv.slice(2);
const eslint = new ESLint({ cwd: path.dirname(paths[0]), overrideConfigFile, allowInlineConfig: false });
console.log(await JOBS[job](eslint, ...paths));
