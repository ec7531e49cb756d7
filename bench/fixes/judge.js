import { existsSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { filesAt, writeBlobs } from "../clones.js";
import { channelFindings } from "../findings.js";

const SOURCE = /(\.(go|[cm]?[jt]sx?)|(^|\/)(go\.mod|go\.work|package\.json|tsconfig[^/]*\.json))$/;
const FOREIGN = /(^|\/)(vendor|node_modules|testdata)\//;

function sourcesAt(clone, commit) {
  return new Map([...filesAt(clone, commit)].filter(([file]) => SOURCE.test(file) && !FOREIGN.test(file)));
}

/** Turns a folder that holds the files `from` into one that holds the files `to`. */
function checkOut(clone, folder, from, to) {
  for (const file of from.keys()) if (!to.has(file)) rmSync(path.join(folder, file), { force: true });
  const changed = [...to].filter(([file, blob]) => from.get(file) !== blob);
  writeBlobs(clone, changed, folder);
}

/** A fix moves lines, so a finding is known again by its `key`, which has the text of its line. */
function lint(folder, files, preset) {
  const present = files.filter((file) => existsSync(path.join(folder, file)));
  return (present.length === 0 ? [] : channelFindings(folder, present, preset)).map((finding) => {
    const text = readFileSync(path.join(folder, finding.file), "utf8").split("\n")[finding.line - 1];
    return { ...finding, key: `${finding.file} ${finding.rule} ${text.trim()}` };
  });
}

/**
 * A bug is `found` when a channel rule reports in one of its places, and that report is gone after the fix. It `stays`
 * when the report is still there. Leaves the sources from before the fix in `folder`.
 */
export function judge({ commit, places }, clone, folder, preset) {
  const files = [...new Set(places.map(({ file }) => file))];
  const faulty = sourcesAt(clone, `${commit}^`);
  const absent = files.find((file) => !faulty.has(file));
  if (absent) throw new Error(`${absent} is not in the parent of ${commit}`);

  checkOut(clone, folder, new Map(), faulty);
  const before = lint(folder, files, preset);
  const inPlace = before.filter(({ file, line }) =>
    places.some((place) => path.normalize(place.file) === file && place.first <= line && line <= place.last),
  );
  if (inPlace.length === 0) return { verdict: "missed", detail: "" };

  const fixed = sourcesAt(clone, commit);
  checkOut(clone, folder, faulty, fixed);
  const after = lint(folder, files, preset);
  checkOut(clone, folder, fixed, faulty);

  const count = (findings, key) => findings.filter((finding) => finding.key === key).length;
  const gone = inPlace.find(({ key }) => count(after, key) < count(before, key));
  const { file, line, rule } = gone ?? inPlace[0];
  return { verdict: gone ? "found" : "stays", detail: `${file}:${line} ${rule}` };
}
